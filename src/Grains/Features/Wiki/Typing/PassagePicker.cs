using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Typing;

/// <param name="Source">The title of the book or the article.</param>
/// <param name="Url">Where it is read in Kiwix.</param>
internal sealed record Passage(string Text, string Language, string Source, string Url);

/// <summary>Draws pages from the library until one has a passage of about the wanted length.</summary>
internal sealed partial class PassagePicker(KiwixClient kiwix)
{
    public const string Gutenberg = "gutenberg";

    private const int DrawsPerKind = 20;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    private readonly Cache<Guid, ILookup<string, string>> listedWorks = new(limit: 16);

    /// <summary>From Project Gutenberg, if one of the books is; null if nothing was found.</summary>
    /// <exception cref="KiwixException">Kiwix does not answer.</exception>
    public async Task<Passage?> PickAsync(Uri server, IEnumerable<Book> books, string language, int length)
    {
        foreach (var kind in books.GroupBy(book => book.Project == Gutenberg).OrderByDescending(kind => kind.Key))
        {
            if (await DrawAsync(server, [.. kind], language, length) is { } passage)
            {
                return passage;
            }
        }

        return null;
    }

    private async Task<Passage?> DrawAsync(Uri server, List<Book> books, string language, int length)
    {
        using var patience = new CancellationTokenSource(Patience);
        Passage? best = null;
        for (var draw = 0; draw < DrawsPerKind && !patience.IsCancellationRequested && Miss(best) > Passages.Tolerance; draw++)
        {
            var book = books[Random.Shared.Next(books.Count)];
            if (await RandomPathAsync(server, book, language) is { } path && await ReadAsync(book, path) is { } passage)
            {
                best = Miss(passage) < Miss(best) ? passage : best;
            }
        }

        // Kiwix draws from all entries of a book that lists no articles, so in a small one every draw can miss.
        foreach (var book in books.TakeWhile(_ => best is null && !patience.IsCancellationRequested))
        {
            best = await ReadAsync(book, Cover().Replace(await kiwix.MainPageAsync(server, book), ""));
        }

        return best;

        async Task<Passage?> ReadAsync(Book book, string path) =>
            await kiwix.ReadAsync(server, book, path, "text/html") is { } html
            && PageProse.Read(html) is var page
            && (book.Languages.Count == 1 || page.Language == language)
            && Passages.Pick(page.Paragraphs, language, length, Random.Shared) is { } text
                ? new Passage(text, language, page.Title ?? book.Title, book.UrlOf(path))
                : null;

        double Miss(Passage? passage) => passage is null ? double.MaxValue : Passages.Miss(passage.Text.Length, length);
    }

    private async Task<string?> RandomPathAsync(Uri server, Book book, string language)
    {
        if (book.Project != Gutenberg)
        {
            return await kiwix.RandomAsync(server, book);
        }

        var works = await listedWorks.GetAsync(
            book.Id, async () => ReadWorks(await kiwix.ReadAsync(server, book, "books.json", "application/json")));

        // In older files a work is TITLE.NUMBER, and a draw gives its cover page just as often.
        return works[language].ToList() is [_, ..] paths ? paths[Random.Shared.Next(paths.Count)]
            : await kiwix.RandomAsync(server, book) is { } path ? Cover().Replace(path, "")
            : null;
    }

    private static ILookup<string, string> ReadWorks(byte[]? json)
    {
        List<Work?> works;
        try
        {
            works = (json is null ? null : JsonSerializer.Deserialize<WorkList>(json, JsonSerializerOptions.Web)?.Books) ?? [];
        }
        catch (JsonException)
        {
            works = [];
        }

        return works
            .Where(work => work is { Title: not null, Languages: [_] } && work.AvailableFormats?.Contains("html") != false)
            .ToLookup(work => Languages.CodeOf(work!.Languages![0]) ?? "", work => $"{work!.Title!.Trim().Replace('/', '-')}.{work.Id}");
    }

    [GeneratedRegex(@"_cover(?=\.\d+(\.html)?\z)")]
    private static partial Regex Cover();

    private sealed record WorkList(List<Work?>? Books);

    private sealed record Work(JsonElement Id, string? Title, List<string>? Languages, List<string>? AvailableFormats);
}
