using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Transfers;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Feeds;

/// <summary>The arguments of an entry's download. Stored as JSON.</summary>
/// <param name="Extension">The one to use unless the content tells another.</param>
internal sealed record WantedEntry(string Id, string Url, string Folder, string Stem, string Extension)
{
    /// <summary>One download for an entry, whatever its address is today.</summary>
    public JobRequest Request(string kind, string title, Priority priority) =>
        JobRequest.For(kind, Id, title, new Uri(Url), this, JobCategory.Transfer, priority);
}

/// <summary>Fetches an entry's file into its feed's folder.</summary>
internal sealed class EntryTransfer(
    HttpTransfer transfer,
    WorkFolders folders,
    ArchiveFiles archive,
    MountGuard mounts,
    MadeFiles made,
    FeedListings listings,
    Sql sql)
{
    // About half a minute, and about ten.
    private const int MostErrorAnswers = 5;
    private const int MostFailures = 10;

    /// <param name="holdsBack">The file is to be held back from now on.</param>
    public async Task<Outcome> RunAsync(Attempt attempt, bool holdsBack)
    {
        var wanted = attempt.Arguments<WantedEntry>();
        await mounts.RequireMountedAsync(wanted.Folder);
        if (!Ledger.IsIn(archive, wanted.Folder))
        {
            return new Outcome(OutcomeKind.Nothing, $"The folder {wanted.Folder} has been moved or removed");
        }

        if (await sql.FirstAsync<string>("SELECT file FROM entry_files WHERE entry = @Id", wanted) is not null)
        {
            return new Outcome(OutcomeKind.Nothing, "It is already in the archive");
        }

        var stem = ArchivePath.Join(wanted.Folder, wanted.Stem);
        var (parent, name) = (ArchivePath.Parent(stem), ArchivePath.Name(stem));
        var work = await folders.ClaimAsync(attempt, parent, wanted.Id);
        var real = Path.GetDirectoryName(work.Path)!;

        // It is there if an attempt was cut off after the rename.
        var file = FindFile(real, name);
        var isFetched = true;
        if (file is null)
        {
            attempt.WatchRoomIn(real);
            var fetched = await FetchAsync(attempt, new Uri(wanted.Url), work);
            file = name + ExtensionOf(fetched, wanted.Extension, attempt);

            // Before any scan can show the file.
            await sql.ExecuteAsync(
                """
                INSERT INTO entry_files VALUES (@Id, NULL, CASE WHEN @holdsBack THEN now() END)
                ON CONFLICT (entry) DO UPDATE SET held_since = excluded.held_since
                """,
                new { wanted.Id, holdsBack });
            isFetched = await made.PublishAsync(attempt, fetched, parent, Path.Join(real, file));
        }

        attempt.ScanAfterwards(parent);
        return isFetched ? new Outcome(OutcomeKind.Fetched, $"Saved as {ArchivePath.Join(parent, file)}") : Outcome.NameTaken;
    }

    /// <summary>Notes which file of the library the entry has become.</summary>
    public async Task LinkAsync(Attempt attempt)
    {
        var wanted = attempt.Arguments<WantedEntry>();
        var stem = ArchivePath.Join(wanted.Folder, wanted.Stem);
        var parent = ArchivePath.Parent(stem);
        if (FindFile(archive.Layout.FolderOf(parent), ArchivePath.Name(stem)) is not { } file)
        {
            return;
        }

        await sql.ExecuteAsync(
            """
            INSERT INTO entry_files SELECT @Id, id FROM files WHERE path = @path AND state = 'present' LIMIT 1
            ON CONFLICT (entry) DO UPDATE SET file = excluded.file
            """,
            new { wanted.Id, path = ArchivePath.Join(parent, file) });
        if (attempt.Job.Source is { } source)
        {
            await listings.NoteDownloadAsync(source, wanted.Id);
        }
    }

    private static string? FindFile(string realFolder, string name) => MediaTypes.PlayableExtensions
        .Select(extension => name + extension)
        .FirstOrDefault(file => File.Exists(Path.Join(realFolder, file)));

    private static string ExtensionOf(string path, string hint, Attempt attempt)
    {
        using var file = Disk.OpenRead(path);
        var start = Disk.Read(file, stackalloc byte[512]);
        if (!start.IsEmpty && !ContentSigns.IsText(start))
        {
            return ContentSigns.RecordingExtension(start, hint);
        }

        attempt.Folder!.Empty();
        attempt.Progress = default;
        var sent = start.IsEmpty ? "an empty file" : "a web page or a list";
        throw new FetchException(FailureKind.Permanent, $"The server has sent {sent} in place of the recording.")
        {
            IsWebPage = !start.IsEmpty,
        };
    }

    // Old feeds point to servers that are broken for good. Trying for ever would keep their syncs from ever ending.
    private async Task<string> FetchAsync(Attempt attempt, Uri url, WorkFolder work)
    {
        try
        {
            return await transfer.FetchAsync(attempt, url, work);
        }
        catch (FetchException failure) when (failure.Kind is FailureKind.Transient or FailureKind.Unreachable
            && attempt.Progress.Done <= attempt.Job.DoneBytes
            && attempt.Job.Failures + 1 >= (failure.Status is null ? MostFailures : MostErrorAnswers))
        {
            throw new FetchException(FailureKind.Permanent, $"{failure.Message} A later check tries again.");
        }
    }
}
