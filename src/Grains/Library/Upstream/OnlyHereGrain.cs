using Lada.Grains.Library.Items;
using Lada.Grains.Library.Storage;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Upstream;

/// <param name="Parent">With the count and the size of what is only here of it.</param>
[GenerateSerializer, Immutable, Alias("only-here-item")]
internal sealed record OnlyHereItem(string Id, string Kind, string Title, long Bytes, ParentSize Parent);

/// <param name="Items">By parent, and the parent with the most bytes first.</param>
/// <param name="Bytes">Of all pages.</param>
/// <param name="StillUpstream">How many items their sites have shown lately.</param>
/// <param name="Unknown">How many videos, episodes and lectures are not known either way.</param>
[GenerateSerializer, Immutable, Alias("only-here-list")]
internal sealed record OnlyHereList(Paged<OnlyHereItem> Items, long Bytes, int StillUpstream, int Unknown);

/// <param name="Parent">That of its item.</param>
/// <param name="Companions">Its further pieces and its subtitles, which may lie in other folders.</param>
[GenerateSerializer, Immutable, Alias("only-here-file")]
internal sealed record OnlyHereFile(string Path, string Parent, List<string> Companions);

/// <summary>Lists the items that are gone from their sites and have a file here, whoever asks.</summary>
[Alias("only-here")]
internal interface IOnlyHereGrain : IGrainWithStringKey
{
    [Alias("list")]
    Task<OnlyHereList> ListAsync(Window window);

    [Alias("files")]
    Task<List<OnlyHereFile>> ListFilesAsync();
}

[GrainType("only-here"), StatelessWorker(2)]
internal sealed class OnlyHereGrain(Sql sql, IEnumerable<IParentTitles> titles) : Grain, IOnlyHereGrain
{
    private static readonly string IsGone = UpstreamSql.IsOnlyHere("files.item_id");

    private static readonly string Gone =
        $"""
        SELECT id, library, parent, title, sum(bytes)::bigint AS bytes
        FROM ({FileSizes.Where(IsGone)}) AS sized JOIN items ON id = item_id GROUP BY id
        """;

    private static readonly string Page =
        $"""
        SELECT id, bytes, library, parent,
            (count(*) OVER family)::integer AS parent_items, (sum(bytes) OVER family)::bigint AS parent_bytes
        FROM ({Gone}) AS gone WINDOW family AS (PARTITION BY library, parent)
        ORDER BY parent_bytes DESC, library, parent, title, id LIMIT @Limit OFFSET @Offset;
        SELECT count(*)::integer, coalesce(sum(bytes), 0)::bigint FROM ({Gone}) AS gone;
        WITH others AS (
            SELECT id FROM items i
            WHERE kind IN ('{ItemKinds.Video}', '{ItemKinds.PodcastEpisode}', '{ItemKinds.Lecture}')
                AND NOT {UpstreamSql.IsOnlyHere("i.id")}
                AND EXISTS (SELECT FROM files WHERE item_id = i.id AND state = 'present'))
        SELECT count(*)::integer, (SELECT count(*)::integer FROM others WHERE {UpstreamSql.IsStillUpstream("others.id")}) FROM others
        """;

    public async Task<OnlyHereList> ListAsync(Window window)
    {
        var (rows, gone, others) = await sql.ReadAsync(Page, window, async results => (
            await results.ListAsync<Row>(),
            await results.ReadFirstAsync<(int Count, long Bytes)>(),
            await results.ReadFirstAsync<(int Count, int StillUpstream)>()));
        var items = new Paged<OnlyHereItem>(await DescribeAsync(rows), gone.Count);
        return new OnlyHereList(items, gone.Bytes, others.StillUpstream, Unknown: others.Count - others.StillUpstream);
    }

    public async Task<List<OnlyHereFile>> ListFilesAsync()
    {
        var rows = await sql.ListAsync<(string Path, string Parent, string Contents)>(
            $"SELECT path, i.parent, contents FROM files JOIN items i ON i.id = item_id WHERE state = 'present' AND {IsGone}");
        return rows.ConvertAll(row => new OnlyHereFile(row.Path, row.Parent, CompanionsIn(Sql.FromJson<MediaContents>(row.Contents))));
    }

    private static List<string> CompanionsIn(MediaContents contents) =>
    [
        .. contents.Pieces.Select(piece => piece.Path),
        .. contents.Subtitles.Concat(contents.PictureSubtitles).Select(subtitle => subtitle.Path),
    ];

    private async Task<List<OnlyHereItem>> DescribeAsync(List<Row> rows)
    {
        var items = await GrainFactory.Get<IItemGrain>().GetManyAsync(Profiles.Current, rows.ConvertAll(row => row.Id));
        var byId = items.ToDictionary(item => item.Id);
        var parents = await titles.AddToAsync(
            rows.ConvertAll(row => new ParentSize(row.Library, row.Parent, Title: row.Parent, row.ParentItems, row.ParentBytes)));
        var described = new List<OnlyHereItem>();
        foreach (var (row, parent) in rows.Zip(parents))
        {
            // An item can have been deleted since the first query.
            if (byId.TryGetValue(row.Id, out var item))
            {
                described.Add(new OnlyHereItem(item.Id, item.Kind, item.Title, row.Bytes, parent));
            }
        }

        return described;
    }

    private sealed record Row(string Id, long Bytes, string Library, string Parent, int ParentItems, long ParentBytes);
}
