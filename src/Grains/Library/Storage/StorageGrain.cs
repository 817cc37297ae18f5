using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Storage;

/// <param name="Bytes">Null for a root that holds no items and has not been measured.</param>
/// <param name="Growth">Null if it has too little history.</param>
[GenerateSerializer, Immutable, Alias("root-size")]
internal sealed record RootSize(string Path, long? Bytes, Growth? Growth);

/// <summary>Says what takes the space, whoever asks. It reads only the database, so no disk can hold it up.</summary>
[Alias("storage")]
internal interface IStorageGrain : IGrainWithStringKey
{
    /// <summary>Every root of the layout.</summary>
    [Alias("roots")]
    Task<List<RootSize>> ListRootsAsync();

    /// <summary>The channels, podcasts and series, the largest first.</summary>
    [Alias("largest")]
    Task<Paged<ParentSize>> ListLargestAsync(Window window);
}

[GrainType("storage"), StatelessWorker(2)]
internal sealed class StorageGrain(Sql sql, ArchiveFiles archive, IEnumerable<IParentTitles> titles) : Grain, IStorageGrain
{
    // "0" is the character after the slash.
    private const string InRoot = "path > root || '/' AND path < root || '0'";

    // A library's files are counted now. What holds no items, such as a mirror, has the size of its last daily measurement.
    public async Task<List<RootSize>> ListRootsAsync()
    {
        var layout = archive.Layout;
        var scanned = layout.Libraries.Where(library => library.Kind != LibraryKinds.Wikis).Select(library => library.Root).ToArray();
        var counted = await CountAsync(scanned);
        var history = await ReadHistoryAsync();
        var sizes = new List<RootSize>();
        foreach (var root in layout.Roots)
        {
            var samples = history[root.Path].ToList();
            long? measured = samples.Count > 0 ? samples[^1].Bytes : null;
            sizes.Add(new RootSize(root.Path, counted.TryGetValue(root.Path, out var bytes) ? bytes : measured, Growth.Of(samples)));
        }

        return sizes;
    }

    public async Task<Paged<ParentSize>> ListLargestAsync(Window window)
    {
        var all = await sql.ListAsync<ParentSize>(
            $"""
            SELECT library, parent, parent AS title, count(DISTINCT id)::integer AS items, sum(bytes)::bigint AS bytes
            FROM ({FileSizes.Where("library = ANY(@libraries)")}) AS sized JOIN items ON id = item_id
            GROUP BY library, parent ORDER BY bytes DESC, library, parent
            """,
            new { libraries = titles.SelectMany(feature => feature.Libraries).ToArray() });
        var page = window.Over(all);
        return page with { Items = await titles.AddToAsync(page.Items) };
    }

    private async Task<Dictionary<string, long>> CountAsync(string[] roots)
    {
        var sizes = await sql.ListAsync<(string Root, long Bytes)>(
            $"""
            SELECT root, (SELECT coalesce(sum(bytes), 0)::bigint FROM ({FileSizes.Where(InRoot)}) AS sized)
            FROM unnest(@roots) AS roots (root)
            """,
            new { roots });
        return sizes.ToDictionary();
    }

    private async Task<ILookup<string, SizeSample>> ReadHistoryAsync()
    {
        var rows = await sql.ListAsync<(string Root, int Day, long Bytes)>(
            "SELECT root, day - date '0001-01-01', bytes FROM stats_sizes WHERE day >= current_date - @DaysLookedBack ORDER BY day",
            new { Growth.DaysLookedBack });
        return rows.ToLookup(row => row.Root, row => new SizeSample(DateOnly.FromDayNumber(row.Day), row.Bytes));
    }
}
