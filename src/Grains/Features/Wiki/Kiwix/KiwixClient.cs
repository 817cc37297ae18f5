using System.Net;
using System.Xml;
using Lada.Grains.Platform.Caching;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>
/// Asks a kiwix-serve, Lada's own or the one that an admin has named. It follows no redirect, so it reaches no other host.
/// </summary>
internal sealed class KiwixClient : IDisposable
{
    public const string Root = "/kiwix";

    private const int LargestEntry = 64 << 20;

    private readonly Cache<Guid, string> mainPages = new(limit: 1_000);
    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false, UseCookies = false })
    {
        Timeout = TimeSpan.FromSeconds(20),
        MaxResponseContentBufferSize = LargestEntry,
    };

    /// <exception cref="KiwixException">Here and below: it does not answer as Kiwix would.</exception>
    public async Task<List<Book>> ListAsync(Uri server)
    {
        using var answer = await AskAsync(server, HttpMethod.Get, "catalog/v2/entries?count=-1");
        try
        {
            return Catalog.Read(await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
        }
        catch (Exception failure) when (failure is XmlException or HttpRequestException)
        {
            throw new KiwixException(
                $"The server at {server.Authority} has no catalogue under {Root}. Start kiwix-serve with --urlRootLocation {Root}.");
        }
    }

    /// <summary>The entry's path, after a redirect; null if the book has no such entry.</summary>
    public async Task<string?> FindAsync(Uri server, Book book, string path)
    {
        using var answer = await AskAsync(server, HttpMethod.Head, Raw(book, path));
        return answer.StatusCode == HttpStatusCode.OK ? path : TargetOf(answer, book);
    }

    /// <summary>Its form shows how the book names its articles.</summary>
    public Task<string> MainPageAsync(Uri server, Book book) => mainPages.GetAsync(book.Id, async () =>
    {
        using var answer = await AskAsync(
            server, HttpMethod.Head, $"{(book.HasViewer ? "content/" : "")}{Uri.EscapeDataString(book.Name)}/");
        return TargetOf(answer, book) ?? "";
    });

    public async Task<string?> RandomAsync(Uri server, Book book)
    {
        using var answer = await AskAsync(server, HttpMethod.Get, $"random?content={Uri.EscapeDataString(book.Name)}");
        return TargetOf(answer, book);
    }

    /// <summary>False for a book with no full-text index. Kiwix answers 404 to any search in such a book.</summary>
    public async Task<bool> CanSearchTextAsync(Uri server, Book book, string text)
    {
        var query = $"content={Uri.EscapeDataString(book.Name)}&pattern={Uri.EscapeDataString(text)}&pageLength=1";
        using var answer = await AskAsync(server, HttpMethod.Head, $"search?{query}");
        return answer.StatusCode != HttpStatusCode.NotFound;
    }

    /// <summary>Articles by their titles, the best first.</summary>
    public async Task<List<Article>> SuggestAsync(Uri server, Book book, string text, int count = 10)
    {
        var query = $"content={Uri.EscapeDataString(book.Name)}&term={Uri.EscapeDataString(text)}&count={count}";
        using var answer = await AskAsync(server, HttpMethod.Get, $"suggest?{query}");
        var found = answer.IsSuccessStatusCode ? Article.Read(book, await answer.Content.ReadAsStringAsync()) : [];

        // A book with no index only compares the beginnings of titles, letter for letter.
        return found is [] && text is [var first, .. var rest] && char.ToUpperInvariant(first) is var capital && capital != first
            ? await SuggestAsync(server, book, capital + rest, count)
            : found;
    }

    /// <summary>Null unless the book has this entry, and of this media type.</summary>
    public async Task<byte[]?> ReadAsync(Uri server, Book book, string path, string type)
    {
        // A random entry may be a film.
        using var head = await AskAsync(server, HttpMethod.Head, Raw(book, path));
        if (!head.IsSuccessStatusCode || head.Content.Headers is { ContentLength: > LargestEntry }
            || head.Content.Headers.ContentType?.MediaType != type)
        {
            return null;
        }

        using var answer = await AskAsync(server, HttpMethod.Get, Raw(book, path));
        return answer.IsSuccessStatusCode ? await answer.Content.ReadAsByteArrayAsync() : null;
    }

    public void Dispose() => http.Dispose();

    // With its slashes escaped, so that a title such as "A/../B" is not taken for a way through folders.
    private static string Raw(Book book, string path) => $"raw/{Uri.EscapeDataString(book.Name)}/content/{Uri.EscapeDataString(path)}";

    private static string? TargetOf(HttpResponseMessage answer, Book book) =>
        answer.Headers.NonValidated.TryGetValues("Location", out var location)
        && location.ToString().Split('/', book.HasViewer ? 5 : 4) is [_, _, _, .., var path]
            ? Uri.UnescapeDataString(path)
            : null;

    private async Task<HttpResponseMessage> AskAsync(Uri server, HttpMethod method, string target)
    {
        try
        {
            using var request = new HttpRequestMessage(method, new Uri(server, $"{Root}/{target}"));
            return await http.SendAsync(request);
        }
        catch (Exception failure) when (failure is HttpRequestException or TaskCanceledException)
        {
            throw new KiwixException($"Kiwix at {server.Authority} does not answer: {failure.GetBaseException().Message.TrimEnd('.')}.");
        }
    }
}

internal sealed class KiwixException(string message) : Exception(message);
