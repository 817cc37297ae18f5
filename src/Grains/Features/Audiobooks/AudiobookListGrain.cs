using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Search;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Audiobooks;

[Alias("audiobook-list")]
internal interface IAudiobookListGrain : IGrainWithStringKey
{
    [Alias("list")]
    Task<Paged<Audiobook>> ListAsync(AudiobookQuery query, Window window);

    /// <summary>Null if there is no such book.</summary>
    [Alias("get")]
    Task<AudiobookView?> GetAsync(string id);
}

/// <summary>Keeps the books in memory, each with only its first file.</summary>
[GrainType("audiobook-list"), StatelessWorker(1), Reentrant]
internal sealed class AudiobookListGrain(Sql sql, UserStateStore states) : Grain, IAudiobookListGrain
{
    private const string Library = LibraryKinds.Audiobooks;

    private const string All =
        $"""
        {FileRow.Select} WHERE f.id IN (
            SELECT DISTINCT ON (item_id) id FROM files WHERE library = @Library AND {FileRow.IsListed}
            ORDER BY item_id, state <> 'present', part);
        SELECT item_id, sum(duration) FROM files WHERE library = @Library AND state = 'present' GROUP BY 1
        """;

    private readonly Cache<string, List<Audiobook>> kept = new(limit: 1);

    public async Task<Paged<Audiobook>> ListAsync(AudiobookQuery query, Window window)
    {
        var terms = query.Search is null ? null : SearchWords.ToTerms(query.Search);
        var books = (await ListVisibleAsync())
            .Where(book => terms is null || SearchWords.Match(WordsOf(book.Facts), terms))
            .Where(book => query.Author is null || query.Author.Equals(book.Facts.Author, StringComparison.OrdinalIgnoreCase))
            .Where(book => !(query.OnlyUnheard && book.State.Watched));
        var ordered = query.Order switch
        {
            AudiobookOrder.Title => books.OrderBy(book => Folding.SortKey(book.Title), StringComparer.Ordinal),
            AudiobookOrder.Added => books.OrderByDescending(book => book.First.Modified),
            _ => books,
        };
        return window.Over<Audiobook>([.. ordered]);
    }

    public async Task<AudiobookView?> GetAsync(string id)
    {
        var item = await sql.FirstAsync<string>("SELECT coalesce(merged_into, id) FROM items WHERE id = @id", new { id });
        if ((await ListVisibleAsync()).Find(book => book.Id == item) is not { } book)
        {
            return null;
        }

        var visibility = Visibility.Current;
        var ofBook = $"f.item_id = @item AND {FileRow.IsListed} AND {visibility.Condition("f.path")}";
        var (rows, chapters) = await sql.ReadAsync(
            $"{FileRow.Select} WHERE {ofBook} ORDER BY f.part, f.path; SELECT id, chapters FROM files f WHERE {ofBook}",
            new { item, visibility.Visible },
            async results => (await results.ListAsync<FileRow>(), await results.ListAsync<(string Id, string? Json)>()));
        var chaptersByFile = chapters.ToDictionary(file => file.Id, file => Sql.FromJson<List<Chapter>>(file.Json ?? "[]"));
        var present = rows
            .Where(row => !row.Missing)
            .Select(row => (Sql.FromJson<BookFile>(row.Reading), row.Duration, chaptersByFile.GetValueOrDefault(row.Id, [])));
        return new AudiobookView(book, rows.ConvertAll(row => row.ToFile()), BookChapters.Of([.. present]));
    }

    private static Audiobook BookOf(FileRow first, double duration)
    {
        var file = first.ToFile();
        var corrected = new BookFacts
        {
            Title = file.Correction.Title,
            Year = file.Correction.Year,
            Description = file.Correction.Plot,
        };
        var scanned = Sql.FromJson<BookFile>(first.Reading).Book;
        return new Audiobook(first.ItemId, corrected.Or(scanned), file, duration);
    }

    private static string WordsOf(BookFacts facts) => SearchWords.Of(facts.Title, facts.Author, facts.Narrator, facts.Series);

    private static string ShelfKeyOf(Audiobook book)
    {
        var facts = book.Facts;
        string?[] names = [facts.Author, facts.Series ?? book.Title, facts.NumberInSeries, book.Title];
        return string.Join('\0', names.Select(name => Folding.SortKey(name ?? "")));
    }

    private async Task<List<Audiobook>> ListVisibleAsync()
    {
        var revision = await sql.FirstAsync<long>(ParentRevisions.Read, new { Library, parent = "" });
        var visibility = Visibility.Current;
        var books = (await kept.GetAsync("all", revision, LoadAsync)).FindAll(book => visibility.Allows(book.First.Path));
        var byItem = books is [] ? [] : await states.GetOfKindAsync(Profiles.Current, ItemKinds.Audiobook);
        return books.ConvertAll(book => book with { State = byItem.GetValueOrDefault(book.Id, ItemState.Untouched) });
    }

    private Task<List<Audiobook>> LoadAsync() => sql.ReadAsync(All, new { Library }, async results =>
    {
        var firsts = await results.ListAsync<FileRow>();
        var lengths = (await results.ListAsync<(string Item, double Duration)>()).ToDictionary();
        var books = firsts.Select(row => BookOf(row, lengths.GetValueOrDefault(row.ItemId)));
        return books.OrderBy(ShelfKeyOf, StringComparer.Ordinal).ThenBy(book => book.Id, StringComparer.Ordinal).ToList();
    });
}
