using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Libraries;

/// <summary>Says how much the libraries hold, whoever asks.</summary>
[Alias("library-contents")]
internal interface ILibraryContentsGrain : IGrainWithStringKey
{
    /// <summary>By the libraries' roots. Extras are not counted.</summary>
    [Alias("count")]
    Task<Dictionary<string, int>> CountItemsAsync();

    /// <summary>The roots of those that have something to list. The empty root stands for videos in no library.</summary>
    [Alias("filled")]
    Task<List<string>> ListFilledAsync();
}

[GrainType("library-contents"), StatelessWorker(2)]
internal sealed class LibraryContentsGrain(Sql sql, ArchiveFiles archive) : Grain, ILibraryContentsGrain
{
    // "0" is the character after the slash.
    private const string InRoot = "path > root || '/' AND path < root || '0'";

    private string[] Roots => [.. archive.Layout.Libraries.Select(library => library.Root)];

    public async Task<Dictionary<string, int>> CountItemsAsync()
    {
        var counts = await sql.ListAsync<(string Root, int Items)>(
            $"""
            SELECT root, (
                SELECT count(DISTINCT item_id)::integer FROM files
                WHERE {InRoot} AND state = 'present' AND slot NOT LIKE '{Extras.SlotStart}%')
            FROM unnest(@Roots) AS roots (root)
            """,
            new { Roots });
        return counts.ToDictionary();
    }

    // The orders have PostgreSQL use an index, whatever its statistics say.
    public Task<List<string>> ListFilledAsync() => sql.ListAsync<string>(
        $"""
        SELECT root FROM unnest(@Roots) AS roots (root),
            LATERAL (SELECT FROM files WHERE {InRoot} AND {FileRow.IsListed} ORDER BY path LIMIT 1) AS first
        UNION ALL
        (SELECT '' FROM files WHERE library = '{LibraryKinds.Youtube}' AND {FileRow.IsListed} ORDER BY parent, slot LIMIT 1)
        """,
        new { Roots });
}
