using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Roots;

internal sealed record FolderView(string Path, List<FolderEntry> Entries, int Total, bool MayPlay, Paging Paging)
{
    /// <summary>The names on this page that are not served, by the reason.</summary>
    public required ILookup<string, string> Withheld { get; init; }

    /// <summary>The names of the roots on this page whose disks have hung.</summary>
    public required HashSet<string> NotAnswering { get; init; }

    public required bool IsGitFolder { get; init; }
}

/// <summary>The page for one folder of the archive.</summary>
internal static class FolderListing
{
    private const int EntriesPerPage = 1_000;

    public static async Task<IResult> ServeAsync(ArchiveFiles archive, string path, HttpRequest request)
    {
        var disk = archive.Disks.Of(path);
        if (await disk.RunAsync(() => archive.List(path) ?? (path.Length == 0 ? [] : null)) is not { } entries)
        {
            return await disk.RunAsync(() => archive.WhyWithheld(path)) is { } reason
                ? Failure.NotFound(reason) with { Heading = "Lada does not serve this" }
                : Failure.NotFound(
                    "The archive has no such file. Hidden files and unfinished downloads are never served.");
        }

        if (request.Path.StartsWithSegments(DataUrls.Prefix) && !request.Path.Value!.EndsWith('/'))
        {
            return Results.Redirect(DataUrls.Folder(path) + request.QueryString);
        }

        // From this disk's thread, the roots below are waited for only briefly.
        var window = request.PageWindow(EntriesPerPage);
        var playlists = request.HttpContext.RequestServices.GetRequiredService<FolderPlaylists>();
        var view = await disk.RunAsync(() => Describe(archive, playlists, path, entries, window));
        return new Page(
            path.Length == 0 ? "Files" : FileNames.Display(ArchivePath.Name(path)),
            new Library_Roots_FolderPage { Model = view });
    }

    private static FolderView Describe(
        ArchiveFiles archive, FolderPlaylists playlists, string path, List<FolderEntry> entries, Window window)
    {
        var onPage = FolderPlaylists.InNaturalOrder(entries)
            .Skip(window.Offset)
            .Take(window.Limit)
            .Select(entry => (Entry: entry, Reason: WhyNotListed(archive, ArchivePath.Join(path, entry.Name))))
            .ToList();
        var shown = onPage.Where(one => one.Reason is null).Select(one => one.Entry).ToList();
        var mayPlay = entries.Exists(entry => entry.Kind != EntryKind.Folder && MediaTypes.IsPlayable(entry.Name))
            || (entries.Exists(entry => entry.Kind == EntryKind.Folder) && playlists.SeemsPlayable(path));
        return new FolderView(path, shown, entries.Count, mayPlay, Paging.Of(entries.Count, window))
        {
            Withheld = onPage.Where(one => one.Reason is not null).ToLookup(one => one.Reason!, one => one.Entry.Name),
            NotAnswering = [.. shown.Where(HasHung).Select(entry => entry.Name)],
            IsGitFolder = archive.Locate(path) is { } folder && Withholding.IsGitFolder(folder.RealPath),
        };

        bool HasHung(FolderEntry entry) => entry.Kind == EntryKind.Folder
            && archive.Disks.Of(ArchivePath.Join(path, entry.Name)).State == DiskState.NotAnswering;
    }

    private static string? WhyNotListed(ArchiveFiles archive, string path)
    {
        try
        {
            return archive.WhyNotListed(path);
        }
        catch (DiskNotAnsweringException)
        {
            // It is another root, and is checked when it is opened.
            return null;
        }
    }
}
