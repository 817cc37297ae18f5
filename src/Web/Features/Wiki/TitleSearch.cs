using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Wiki;

internal sealed record TitleSearchView(Book Book, string Text, List<Article> Articles);

/// <summary>Answers the search box of a book that has no full-text index, where Kiwix only says "Not Found".</summary>
internal static class TitleSearch
{
    public const int MostArticles = 50;

    /// <returns>Null for a search that Kiwix answers itself.</returns>
    public static async Task<Page?> AnswerAsync(HttpContext http, KiwixLibrary library, KiwixClient kiwix)
    {
        var request = http.Request;
        var name = request.Text("content") ?? request.Text("books.name") ?? "";
        if (library.Server is not { } server || library.Find(name) is not { } book || request.Text("format") == "xml"
            || Query.SearchText(request.Text("pattern")) is not { } text)
        {
            return null;
        }

        List<Article> articles;
        try
        {
            if (await kiwix.CanSearchTextAsync(server, book, text))
            {
                return null;
            }

            articles = await kiwix.SuggestAsync(server, book, text, MostArticles);
        }
        catch (KiwixException)
        {
            // Forwarding the request restarts Kiwix, or says why it does not answer.
            return null;
        }

        if (book.HasViewer)
        {
            // The page opens in the viewer's frame, where a book's scripts can reach it.
            KiwixRelay.ConfineLikeABook(http.Response);
        }

        var body = new Features_Wiki_TitleSearchPage { Model = new TitleSearchView(book, text, articles) };
        return new Page($"{text} · {book.Title}", body) { Styles = WikiSection.Styles, HasShell = !book.HasViewer };
    }
}
