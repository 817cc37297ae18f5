using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Libraries.Finding;

/// <summary>Finds the media in the archive that belongs to no library, so that the admin page can name it.</summary>
internal sealed class StrayFolders(ArchiveFiles archive, Sql sql) : IScanStep
{
    // The other roots are libraries, or hold what their own sections show.
    private static readonly string[] Roots = ["", "video", "audio"];

    public string Name => "strays";

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        report(0, "Looking for media in no library");
        var layout = archive.Layout;
        var adopted = await ListAdoptedAsync(layout);
        var walk = new FolderWalk(archive);
        var proposals = new List<LibraryProposal>();
        foreach (var root in Roots.Where(root => layout.IsRoot(root) && !IsLibrarysFolder(layout, root)))
        {
            var census = new FolderCensus(layout.FolderOf(root));
            foreach (var folder in walk.Walk([root]).Where(folder => !adopted.Contains(folder.Path)))
            {
                cancel.ThrowIfCancellationRequested();
                census.Add(folder.Below, folder.Files);
            }

            proposals.AddRange(LibraryProposals.Below(census));
        }

        // What a silent disk holds is unknown, so the last findings stay.
        if (walk.HungRoots.Count > 0)
        {
            return new StepOutcome();
        }

        var unheeded = await StoreAsync(proposals);
        return new StepOutcome(unheeded == 0 ? null : $"Listed on /admin: {Prose.Count(unheeded, "folder")} with media in no library");
    }

    private static bool IsLibrarysFolder(ArchiveLayout layout, string root) =>
        layout.Libraries.Any(library => ArchivePath.IsWithin(layout.FolderOf(root), library.Folder));

    // The YouTube section takes what yt-dlp has filled anywhere in the archive.
    private async Task<HashSet<string>> ListAdoptedAsync(ArchiveLayout layout)
    {
        var folders = await sql.ListAsync<string>(
            """
            SELECT path FROM scanned_folders f WHERE scanner = @Youtube AND NOT (path || '/') ^@ ANY(@libraries)
                AND EXISTS (SELECT FROM scanned_items WHERE (scanner, folder) = (f.scanner, f.path))
            """,
            new { LibraryKinds.Youtube, libraries = layout.Libraries.Select(library => $"{library.Root}/").ToArray() });
        return [.. folders];
    }

    /// <returns>How many of them no admin has chosen to ignore.</returns>
    private Task<int> StoreAsync(List<LibraryProposal> proposals)
    {
        var storable = proposals.Select(proposal =>
            new { Folder = FileNames.Display(proposal.Folder), proposal.Kind, proposal.Summary, IsLoose = proposal.IsAlternative });
        return sql.FirstAsync<int>(
            """
            DELETE FROM stray_folders WHERE NOT is_ignored;
            INSERT INTO stray_folders
            SELECT folder, kind, summary, is_loose FROM json_populate_recordset(NULL::stray_folders, @rows::json)
            ON CONFLICT (folder) DO UPDATE SET kind = excluded.kind, summary = excluded.summary;
            SELECT count(*)::integer FROM stray_folders WHERE NOT is_ignored
            """,
            new { rows = Sql.ToJson(storable.DistinctBy(proposal => proposal.Folder)) });
    }
}
