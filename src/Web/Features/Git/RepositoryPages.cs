using Lada.Grains.Features.Git;
using Lada.Grains.Features.Git.Reading;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Git;

/// <param name="Html">Null unless it is shown as Markdown.</param>
internal sealed record FileView(Spot Spot, FileContent Content, string? Html);

internal sealed record TreeView(Spot Spot, Commit? Commit, List<TreeItem> Items, Paging Paging, FileView? Readme);

internal sealed record LogView(Spot Spot, List<Commit> Commits, int Page, bool HasMore);

internal sealed record RefsView(Repository Repository, string Kind, List<GitRef> Refs, Paging Paging);

internal static class RepositoryPages
{
    private const int ItemsPerPage = 1_000;
    private const int CommitsPerPage = 50;
    private const int RefsPerPage = 200;

    private static readonly Notice Empty = new("branch", "No commits", "This repository is empty.") { IsWholePage = false };

    public static void MapRepositoryPages(this RouteGroupBuilder one)
    {
        one.MapMethods("", Verbs.Read, async Task<IResult> (HttpRequest request) =>
            await request.HttpContext.RepositoryAsync() is var repository && repository.Refs.Default is null
                ? Show(repository, null, "files", Empty.ToSlice())
                : await ShowItemAsync(repository.SpotAt(""), request.HttpContext));
        one.MapMethods("/tree/{**address}", Verbs.Read, ItemAsync);
        one.MapMethods("/blob/{**address}", Verbs.Read, ItemAsync);
        one.MapMethods("/log/{**address}", Verbs.Read, LogAsync);
        one.MapMethods("/commit/{id}", Verbs.Read, CommitAsync);
        one.MapMethods("/refs", Verbs.Read, RefsAsync);
    }

    /// <param name="spot">The tabs Files and Commits stay on its revision; null for the default branch.</param>
    private static Page Show(Repository repository, string? title, string tab, RazorSlice body, Spot? spot = null)
    {
        var heading = Formats.Facts(title is null or "" ? null : FileNames.Display(title), repository.Place.Title);
        var frame = new Features_Git_Frame { Model = (repository, spot, tab, body) };
        return new Page(heading, frame) { Script = "git.js", Styles = ["git.css"] };
    }

    // A link in a README does not say whether it leads to a file or a folder.
    private static async Task<IResult> ItemAsync(string? address, HttpContext http) =>
        await ShowItemAsync(await http.SpotAsync(address), http);

    private static async Task<IResult> ShowItemAsync(Spot spot, HttpContext http)
    {
        var item = await spot.ItemAsync();
        RazorSlice body = item.Kind == ItemKind.Folder
            ? new Features_Git_TreePage { Model = await TreeAsync(spot, item, http.Request.PageWindow(ItemsPerPage)) }
            : new Features_Git_FilePage { Model = await FileAsync(spot, item, isPlain: http.Request.Query.ContainsKey("plain")) };
        return Show(spot.Repository, spot.Path, "files", body, spot);
    }

    private static async Task<TreeView> TreeAsync(Spot spot, TreeItem folder, Window window)
    {
        var (log, listing) = (spot.Repository.LogAsync(spot.Commit), spot.Repository.ListAsync(folder.Id));
        var items = await listing;
        var readme = window.Offset == 0 && FileContent.ReadmeAmong(items) is { } file
            ? await FileAsync(spot with { Path = ArchivePath.Join(spot.Path, file.Name) }, file, isPlain: false)
            : null;
        return new TreeView(spot, (await log).FirstOrDefault(), window.Over(items).Items, Paging.Of(items.Count, window), readme);
    }

    private static async Task<FileView> FileAsync(Spot spot, TreeItem file, bool isPlain)
    {
        var content = await FileContent.ReadAsync(spot.Repository, file);
        var html = content is { IsMarkdown: true, Text: { } text } && !isPlain
            ? MarkdownPage.Render(text, ArchivePath.Parent(spot.Path), (path, isPicture) => spot.Url(isPicture ? "raw" : "blob", path))
            : null;
        return new FileView(spot, content, html);
    }

    private static async Task<IResult> LogAsync(string? address, HttpContext http)
    {
        var (spot, window) = (await http.SpotAsync(address), http.Request.PageWindow(CommitsPerPage));
        var commits = await spot.Repository.LogAsync(spot.Commit, spot.Path, window.Offset, window.Limit + 1);
        var view = new LogView(spot, [.. commits.Take(window.Limit)], (window.Offset / window.Limit) + 1, commits.Count > window.Limit);
        return commits is []
            ? Failure.NotFound("There are no commits here.")
            : Show(spot.Repository, "Commits", "log", new Features_Git_LogPage { Model = view }, spot);
    }

    private static async Task<IResult> CommitAsync(string id, HttpContext http)
    {
        var spot = await http.SpotAsync(id);
        var commit = await spot.CommitAsync();
        var top = new Spot(spot.Repository, new Revision(commit.Id, commit.Id), "");
        var model = (top, commit, await spot.Repository.DiffAsync(commit));
        return Show(spot.Repository, commit.Subject, "log", new Features_Git_CommitPage { Model = model });
    }

    private static async Task<IResult> RefsAsync(string? kind, HttpContext http)
    {
        var (repository, window) = (await http.RepositoryAsync(), http.Request.PageWindow(RefsPerPage));
        var (title, refs) = (kind ??= "branches") switch
        {
            "branches" => ("Branches", repository.Refs.Branches),
            "tags" => ("Tags", repository.Refs.Tags),
            "kept" => ("Kept", repository.Refs.Kept),
            _ => throw new BadHttpRequestException("kind must be one of: branches, tags, kept."),
        };
        var view = new RefsView(repository, kind, window.Over(refs).Items, Paging.Of(refs.Count, window));
        return Show(repository, title, kind, new Features_Git_RefsPage { Model = view });
    }
}
