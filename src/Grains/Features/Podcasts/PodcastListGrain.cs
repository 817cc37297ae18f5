using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Podcasts;

[Alias("podcast-list")]
internal interface IPodcastListGrain : IGrainWithStringKey
{
    /// <summary>By title.</summary>
    /// <param name="search">Null for all.</param>
    [Alias("list")]
    Task<List<PodcastCard>> ListAsync(string? search);

    /// <param name="id">One of its sources', or its folder's.</param>
    [Alias("find")]
    Task<PodcastCard?> FindAsync(string id);

    /// <summary>The episodes whose titles have all the words, as the folders and ids to ask for.</summary>
    [Alias("search")]
    Task<List<(string Folder, string Id)>> SearchEpisodesAsync(string search, int most);
}

[GrainType("podcast-list"), StatelessWorker(1), Reentrant]
internal sealed class PodcastListGrain(Sql sql) : Grain, IPodcastListGrain
{
    private const string Cards =
        $"""
        SELECT folder, p.sources, p.head, coalesce(files, 0)::integer, coalesce(updated, 0), any_file, f.path, f.stamp, m.names
        FROM podcasts p
        FULL JOIN (
            SELECT parent AS folder, count(*) AS files, max(modified_ticks) AS updated, min(path) AS any_file
            FROM files WHERE {PodcastFolders.Libraries} AND state = 'present' GROUP BY 1) c USING (folder)
        LEFT JOIN folder_pictures f USING (folder)
        LEFT JOIN podcast_pictures m USING (folder)
        """;

    private readonly Cache<string, List<PodcastCard>> kept = new(limit: 1);

    public async Task<List<PodcastCard>> ListAsync(string? search)
    {
        var revision = await sql.FirstAsync<long>(
            $"SELECT coalesce(sum(revision), 0)::bigint FROM parent_revisions WHERE {PodcastFolders.Libraries}");
        var visibility = Visibility.Current;
        var all = await kept.GetAsync("all", revision, LoadAsync);
        var cards = visibility.IsLimited ? all.FindAll(card => visibility.Allows(card.Folder)) : all;
        if (search is null)
        {
            return cards;
        }

        var terms = SearchWords.ToTerms(search);
        return cards.FindAll(card => SearchWords.Match(SearchWords.Of(card.Title, card.Head.Author), terms));
    }

    public async Task<PodcastCard?> FindAsync(string id) =>
        (await ListAsync(null)).Find(card => card.Sources.Contains(id) || PodcastFolders.IdOf(card.Folder) == id);

    public async Task<List<(string Folder, string Id)>> SearchEpisodesAsync(string search, int most) =>
        SearchWords.ToTsQuery(SearchWords.ToTerms(search)) is not [_, ..] query ? [] : await sql.ListAsync<(string, string)>(
            $"""
            SELECT parent, id FROM files
            WHERE {PodcastFolders.Libraries} AND state = 'present' AND {Visibility.Current.Condition("path")} AND id IN (
                SELECT id FROM files WHERE {PodcastFolders.Libraries} AND (reading::json ->> 'words')::tsvector @@ @query::tsquery
                UNION SELECT file FROM podcast_entries e JOIN entry_files f ON f.entry = e.id WHERE words @@ @query::tsquery)
            ORDER BY modified_ticks DESC LIMIT @most
            """,
            new { query, most, Visibility.Current.Visible });

    private async Task<List<PodcastCard>> LoadAsync()
    {
        var rows = await sql.ListAsync<(
            string Folder,
            string[]? Sources,
            string? Head,
            int Files,
            long Ticks,
            string? AnyFile,
            string? Path,
            string? Stamp,
            string[]? Names)>(Cards);
        var cards = rows.Select(row =>
        {
            var head = row.Head is null ? new FeedHead() : Sql.FromJson<FeedHead>(row.Head);
            var mirrored = head.Cover is not null && ShowNotes.NameOf(head.Cover) is var name
                ? Array.Find(row.Names ?? [], file => file.StartsWith(name, StringComparison.Ordinal))
                : null;
            var cover = mirrored is not null ? new PictureFile($"{row.Folder}/{ShowNotes.PictureFolder}/{mirrored}", "")
                : row.Path is null ? null
                : new PictureFile(row.Path, row.Stamp!);
            return new PodcastCard(
                row.Folder, row.Sources ?? [], head, row.Files, new DateTime(row.Ticks, DateTimeKind.Utc), cover, row.AnyFile);
        });
        return
        [
            .. cards
                .OrderBy(card => Folding.SortKey(card.Title), StringComparer.Ordinal)
                .ThenBy(card => card.Folder, StringComparer.Ordinal),
        ];
    }
}
