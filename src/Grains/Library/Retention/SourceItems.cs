using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Retention;

/// <summary>For a kind of source that can have a retention rule.</summary>
internal interface IRetainedKind
{
    /// <summary>As <see cref="IRequestKind.Name"/>.</summary>
    string SourceKind { get; }

    /// <summary>When each of these items was published. One that it leaves out goes by its download.</summary>
    Task<Dictionary<string, DateTime>> ListDatesAsync(List<string> items);
}

/// <summary>For a feature that holds on to items, as hand-made playlists do.</summary>
internal interface IItemHolder
{
    /// <summary>Of every account.</summary>
    Task<List<string>> ListHeldItemsAsync();
}

/// <summary>What is known of an item that a source lists or has fetched.</summary>
internal sealed record SourceItem
{
    public string Id { get; init; } = "";

    public DateTime Downloaded { get; init; }

    public long Size { get; init; }

    /// <summary>Each of its files is as Lada has made it.</summary>
    public bool IsMadeByLada { get; init; }

    /// <summary>Those that its files were made for. Empty for a single download.</summary>
    public string[] Makers { get; init; } = [];

    /// <summary>Those that list it.</summary>
    public string[] Listers { get; init; } = [];

    public bool IsFavorite { get; init; }

    public bool IsUnderWay { get; init; }

    public bool IsRestored { get; init; }

    public bool IsStillUpstream { get; init; }
}

/// <summary>Reads a source's items that have a file.</summary>
internal sealed class SourceItems(IEnumerable<IRetainedKind> kinds, Sql sql, TimeProvider time)
{
    // The checksum's row vouches for the bytes: a scan does not notice every edit. A player that reports no position counts as
    // being at an item for a day.
    private static readonly string Select =
        $"""
        SELECT f.item_id AS id, min(f.joined_at) AS downloaded, sum(f.size)::bigint AS size,
            bool_and(f.is_made_by_lada AND EXISTS (SELECT FROM checksums c
                WHERE c.path = f.path AND c.is_made_by_lada AND c.damage = 0 AND (c.size, c.modified_ticks) = (f.size, f.modified_ticks)
            )) AS is_made_by_lada,
            array_remove(array_agg(DISTINCT f.source::text), NULL) AS makers,
            ARRAY(SELECT source::text FROM source_items WHERE item_id = f.item_id) AS listers,
            EXISTS (SELECT FROM user_state WHERE item_id = f.item_id AND favorite) AS is_favorite,
            EXISTS (SELECT FROM user_state WHERE item_id = f.item_id
                AND (position > 0 OR (played_at > @now - interval '1 day' AND ({FinishedAt} >= started_at) IS NOT TRUE))) AS is_under_way,
            EXISTS (SELECT FROM restored_items WHERE item_id = f.item_id) AS is_restored,
            {UpstreamSql.IsStillUpstream("f.item_id")} AS is_still_upstream
        FROM files f WHERE f.state = 'present' AND f.item_id IN (
            SELECT item_id FROM source_items WHERE source = @Id UNION SELECT item_id FROM files WHERE source = @Id)
        GROUP BY f.item_id
        """;

    // Handing a file to a player that reports nothing sets the tick too, but is no finish.
    private const string FinishedAt =
        """
        CASE WHEN NOT watched THEN NULL
            WHEN finished_at >= marked_at THEN finished_at
            WHEN started_at IS NULL OR marked_at > started_at THEN coalesce(marked_at, 'epoch') END
        """;

    public Task<List<SourceItem>> ListAsync(Source source) =>
        sql.ListAsync<SourceItem>(Select, new { source.Id, now = time.GetUtcNow().UtcDateTime });

    /// <summary>The ids of those that lie beyond the rule's limits, the oldest first.</summary>
    public async Task<List<string>> FindExpiredAsync(Source source, RetentionRule rule, List<SourceItem> items)
    {
        var ids = items.ConvertAll(item => item.Id);
        var dates = await kinds.First(kind => kind.SourceKind == source.Kind).ListDatesAsync(ids);
        var finishes = await sql.ListAsync<(string Item, string Profile, DateTime At)>(
            $"""
            SELECT item_id, profile, {FinishedAt} FROM user_state
            WHERE item_id = ANY(@ids) AND profile = ANY(@FinishedBy) AND {FinishedAt} IS NOT NULL
            """,
            new { ids, rule.FinishedBy });
        var finishesByItem = finishes.ToLookup(finish => finish.Item, finish => (finish.Profile, finish.At));
        var retained = items.Select(item => new RetainedItem(
            item.Id,
            Published: dates.GetValueOrDefault(item.Id, item.Downloaded),
            item.Downloaded,
            item.Size,
            FinishedAt: finishesByItem[item.Id].ToDictionary()));
        return RetentionLimits.FindExpired(rule, retained, time.GetUtcNow().UtcDateTime).ConvertAll(item => item.Id);
    }
}
