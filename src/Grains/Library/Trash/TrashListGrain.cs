using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Trash;

/// <summary>What is in the trash, and what deleting would put there. It changes no file, so any silo can answer.</summary>
[Alias("trash-list")]
internal interface ITrashListGrain : IGrainWithStringKey
{
    /// <summary>The latest first.</summary>
    [Alias("list")]
    Task<TrashView> ListAsync(Window window);

    [Alias("plan")]
    Task<List<Deletion>> PlanAsync(List<string> items);

    /// <summary>The items of a channel, series, album or folder that have a file, in the order of their paths.</summary>
    [Alias("items-of")]
    Task<List<string>> ListItemsAsync(string library, string parent);

    /// <summary>Where an item lies, and how many items lie there; null if there is no such item.</summary>
    [Alias("family")]
    Task<ItemFamily?> FindFamilyAsync(string item);

    /// <summary>How many purged downloads of a source are not fetched again.</summary>
    [Alias("count-barred")]
    Task<int> CountBarredAsync(string source);

    /// <summary>Lets the source's next full check fetch those again.</summary>
    [Alias("allow-again"), Repeatable]
    Task AllowAgainAsync(string source);

    /// <summary>Makes every entry due to be purged.</summary>
    [Alias("expire-all"), Repeatable]
    Task ExpireAllAsync();
}

/// <param name="Size">Of all entries.</param>
[GenerateSerializer, Immutable, Alias("trash-view")]
internal sealed record TrashView(Paged<TrashEntry> Entries, long Size);

[GenerateSerializer, Immutable, Alias("item-family")]
internal sealed record ItemFamily(string Library, string Parent, int Items);

[GrainType("trash-list"), StatelessWorker(2)]
internal sealed class TrashListGrain(Sql sql, DeletionPlanner planner, TimeProvider time) : Grain, ITrashListGrain
{
    private const string IsBarred =
        """
        state = 'deleted' AND (source = @source OR item_id IN (SELECT item_id FROM source_items WHERE source = @source))
            AND item_id NOT IN (SELECT unnest(items) FROM trash)
        """;

    public async Task<TrashView> ListAsync(Window window)
    {
        var entries = await sql.PageAsync<TrashEntry>(
            "SELECT * FROM trash ORDER BY deleted_at DESC, id LIMIT @Limit OFFSET @Offset; SELECT count(*) FROM trash", window);
        return new TrashView(entries, await sql.FirstAsync<long>("SELECT coalesce(sum(size), 0)::bigint FROM trash"));
    }

    public Task<List<Deletion>> PlanAsync(List<string> items) => Task.Run(() => planner.PlanAsync(items, Deleter.Admin));

    public Task<List<string>> ListItemsAsync(string library, string parent) => sql.ListAsync<string>(
        """
        SELECT i.id FROM items i JOIN files f ON f.item_id = i.id AND f.state = 'present'
        WHERE i.library = @library AND i.parent = @parent GROUP BY i.id ORDER BY min(f.path), i.id
        """,
        new { library, parent });

    public Task<ItemFamily?> FindFamilyAsync(string item) => sql.FirstAsync<ItemFamily>(
        """
        SELECT library, parent, (
            SELECT count(*)::integer FROM items i WHERE (i.library, i.parent) = (own.library, own.parent)
                AND EXISTS (SELECT FROM files WHERE item_id = i.id AND state = 'present')) AS items
        FROM items own WHERE id = @item
        """,
        new { item });

    public Task<int> CountBarredAsync(string source) =>
        sql.FirstAsync<int>($"SELECT count(DISTINCT item_id) FROM files WHERE {IsBarred}", new { source });

    public Task AllowAgainAsync(string source) => sql.ExecuteAsync($"UPDATE files SET state = 'hidden' WHERE {IsBarred}", new { source });

    public Task ExpireAllAsync() =>
        sql.ExecuteAsync("UPDATE trash SET purge_at = @now WHERE state = 'kept'", new { now = time.GetUtcNow().UtcDateTime });
}
