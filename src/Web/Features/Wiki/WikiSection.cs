using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Grains.Features.Wiki.Links;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Wiki;

/// <param name="Size">In bytes; null if a Kiwix elsewhere does not say.</param>
internal sealed record ApiBook(
    string Name, string Title, string? Summary, string? Project, List<string> Languages, DateTime? Date, long? Size, long Articles,
    string Url);

internal sealed class WikiSection(
    IGrainFactory grains, Librarian librarian, KiwixClient kiwix, Forwarder forwarder, ArchiveFiles archive)
    : Section("Kiwix", KiwixClient.Root, "book")
{
    private const int BooksSearched = 12;
    private const int ArticlesShown = 8;

    public static readonly string[] Styles = ["wiki.css"];

    // No other section needs its routes, and the links between languages belong to no library.
    public override bool GuardsOwnRoutes => false;

    public override Task<List<string>?> ListFilledPathsAsync() =>
        Task.FromResult<List<string>?>(librarian.Latest.Books.ConvertAll(book => book.Path ?? ZimFiles.Root));

    public override bool Holds(PathString path) =>
        base.Holds(path) || path.StartsWithSegments(LanguageRoutes.Home) || path.StartsWithSegments(TypingRoutes.Home);

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(Href).RequireAuthorization(Policies.Viewer);
        group.MapMethods("", Verbs.Read, async () =>
            new Page(Title, new Features_Wiki_LibraryPage { Model = await librarian.RefreshAsync() }) { Styles = Styles });
        group.MapMethods("/{**path}", Verbs.Read, ForwardAsync);
        routes.MapLanguages();
        routes.MapTyping();

        var api = routes.MapApi("Kiwix", Policies.Viewer);
        api.MapGet("/books", async ([AsParameters] ListRange range) =>
                range.ToWindow().Over((await librarian.RefreshAsync()).Books).ToApi(ToApi))
            .WithSummary("Lists the ZIM files that Kiwix serves.");
        api.MapGet("/books/problems", async ([AsParameters] ListRange range) =>
                range.ToWindow().Over((await librarian.RefreshAsync()).Problems).ToApi())
            .WithSummary("Lists the ZIM files that are left out, each with the reason.");
    }

    public override Task<RazorSlice?> OnStartPageAsync()
    {
        var largest = new Features_Wiki_Books { Model = [.. librarian.Latest.Books.OrderByDescending(book => book.Size).Take(3)] };
        return Task.FromResult<RazorSlice?>(largest.Model is [] ? null : Shelf.Of("To read", Href, "Library", largest));
    }

    public override async Task<SearchResults> SearchAsync(string query)
    {
        var library = librarian.HasBooksFor(Visibility.Current) ? await librarian.GetAsync() : KiwixLibrary.Empty;
        var books = library.Books.OrderByDescending(book => book.Articles).Take(BooksSearched);
        var found = await Task.WhenAll(books.Select(book => kiwix.SuggestAsync(library.Server!, book, query)));

        // Each book's best, then each one's second best.
        var best = found.SelectMany(list => list.Index()).OrderBy(one => one.Index).Select(one => one.Item).Take(ArticlesShown);
        return SearchResults.Of(best, article =>
            new SearchHit("article", article.Title, article.Book.UrlOf(article.Path), article) { Within = article.Book.Title });
    }

    public override RazorSlice ShowResults(string query, SearchResults results) =>
        Shelf.Of("Articles", Href, "Library", new Features_Wiki_Articles { Model = results.Cards<Article>() });

    public override async Task<RazorSlice?> OnAdminPageAsync()
    {
        var library = librarian.Latest;
        List<ImportedSite> imported = [];
        try
        {
            imported = await grains.Get<ILinkGrain>().ListSitesAsync().WaitAsync(TimeSpan.FromSeconds(3));
        }
        catch (TimeoutException)
        {
            // The links may have a database of their own, and the admin page must open without it.
            library = library with { Fault = "The database of the interlanguage links does not answer." };
        }

        return library is { Problems: [], Fault: null } && imported is []
            ? null
            : new Features_Wiki_AdminPanel { Model = (library, imported) };
    }

    private static ApiBook ToApi(Book book) =>
        new(book.Name, book.Title, book.Summary, book.Project, book.Languages, book.Date, book.Size, book.Articles, book.UrlOf());

    private async Task<IResult> ForwardAsync(string path, HttpContext http)
    {
        if (http.Request.Headers.ContainsKey("Service-Worker"))
        {
            // It could answer for a page itself, without the policies that confine the book.
            return new Failure(StatusCodes.Status403Forbidden, "A book may not install a service worker.");
        }

        var name = path.Split('/') is ["content" or "raw", var second, ..] ? second : path.Split('/')[0];
        var disk = archive.Disks.Of(librarian.Latest.Find(name)?.Path ?? ZimFiles.Root);
        disk.RequireAnswering();

        // A file that has just been put there is found by its first request.
        var library = await librarian.GetAsync();
        library = BookNames.IsReserved(name) || library.Find(name) is not null ? library : await librarian.RefreshAsync();
        if (path == "search" && await TitleSearch.AnswerAsync(http, library, kiwix) is { } titles)
        {
            return titles;
        }

        // kiwix-serve reads the disk itself. If it takes long, the probes find out for the requests that follow.
        var sending = SendAsync(http, library);
        _ = DiskWatch.UntilEndAsync(sending, () => disk.ProbeAsync());
        var fault = await sending;
        if (fault is not null && await librarian.RefreshAsync() is var next && next.Server != library.Server)
        {
            (library, fault) = (next, await SendAsync(http, next));
        }

        if (fault is not null)
        {
            disk.RequireAnswering();
        }

        return fault is null ? Results.Empty
            : library is { Server: null, Fault: null } ? Failure.NotFound("The library is empty. Put a .zim file into wikis/.")
            : new Failure(StatusCodes.Status502BadGateway, library.Fault ?? $"Kiwix does not answer: {fault}.");
    }

    private async Task<string?> SendAsync(HttpContext http, KiwixLibrary library) =>
        library.Server is null ? "It does not run" : await forwarder.SendAsync(http, library.Server, new KiwixRelay(library));
}
