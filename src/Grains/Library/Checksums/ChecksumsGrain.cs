using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Checksums;

/// <summary>What the checksums say, for admins.</summary>
[Alias("checksums")]
internal interface IChecksumsGrain : IGrainWithStringKey
{
    [Alias("totals")]
    Task<ChecksumTotals> GetTotalsAsync();

    [Alias("count-damaged")]
    Task<int> CountDamagedAsync();

    [Alias("damaged")]
    Task<Paged<DamagedFile>> ListDamagedAsync(Window window);

    /// <returns>Why not, or null if it was done.</returns>
    [Alias("accept")]
    Task<string?> AcceptAsync(string path);

    /// <summary>The next lines of a manifest, in the order of their paths. Empty at its end.</summary>
    [Alias("manifest")]
    Task<List<ManifestLine>> ListManifestAsync(string root, string afterPath);

    /// <summary>Those that waste the most come first.</summary>
    [Alias("duplicates")]
    Task<Duplicates> ListDuplicatesAsync(Window window);

    [Alias("copy-problems")]
    Task<Paged<CopyProblem>> ListCopyProblemsAsync(Window window);
}

/// <param name="Waiting">Those that are new or changed, and have not been read yet.</param>
[GenerateSerializer, Immutable, Alias("checksum-totals")]
internal sealed record ChecksumTotals(int Files, long Bytes, int Waiting, int Damaged);

/// <param name="Item">Null for a file that is no item's.</param>
/// <param name="HasChecksum">False if it has never been seen whole, so that no copy can be told to be right.</param>
[GenerateSerializer, Immutable, Alias("damaged-file")]
internal sealed record DamagedFile(
    string Path, string Reason, DateTime FoundAt, string? Item, bool HasChecksum, bool IsMadeByLada, bool IsReadable);

[GenerateSerializer, Immutable, Alias("manifest-line")]
internal sealed record ManifestLine(string Path, string Sha256);

/// <param name="Wasted">By all of them, and not only by this page.</param>
[GenerateSerializer, Immutable, Alias("duplicates")]
internal sealed record Duplicates(Paged<DuplicateSet> Sets, long Wasted);

[GenerateSerializer, Immutable, Alias("duplicate-set")]
internal sealed record DuplicateSet(string Sha256, long Size, long Wasted, List<DuplicateFile> Files);

/// <param name="Item">Null for a file that is no item's.</param>
/// <param name="IsWholeItem">Its item has no other file, so that deleting the item deletes only this copy.</param>
[GenerateSerializer, Immutable, Alias("duplicate-file")]
internal sealed record DuplicateFile(string Path, string? Item, bool IsWholeItem);

[GenerateSerializer, Immutable, Alias("copy-problem")]
internal sealed record CopyProblem(string Path, string Reason);

[GrainType("checksums"), StatelessWorker(2)]
internal sealed class ChecksumsGrain(Sql sql, ChecksumStore store) : Grain, IChecksumsGrain
{
    private const int ManifestLinesAtOnce = 5_000;

    private const string ItemOfC = "(SELECT min(item_id) FROM files WHERE path = c.path AND state = 'present')";

    private const string IsWhole = "is_listed AND sha256 IS NOT NULL AND damage = 0 AND NOT is_due";

    // The links of one file share an inode.
    private const string Sets =
        $"""
        SELECT sha256, size, size * (count(DISTINCT inode) - 1) AS wasted FROM checksums
        WHERE {IsWhole} AND size > 0 GROUP BY sha256, size HAVING count(DISTINCT inode) > 1
        """;

    public async Task<ChecksumTotals> GetTotalsAsync() => (await sql.FirstAsync<ChecksumTotals>(
        """
        SELECT count(*)::integer AS files, coalesce(sum(listed_size), 0)::bigint AS bytes,
            count(*) FILTER (WHERE is_due)::integer AS waiting, count(*) FILTER (WHERE damage <> 0)::integer AS damaged
        FROM checksums WHERE is_listed
        """))!;

    public Task<int> CountDamagedAsync() => store.CountDamagedAsync();

    public Task<Paged<DamagedFile>> ListDamagedAsync(Window window) => sql.PageAsync<DamagedFile>(
        $"""
        SELECT path, reason, damaged_at AS found_at, {ItemOfC} AS item, sha256 IS NOT NULL AS has_checksum, is_made_by_lada,
            found IS NOT NULL AS is_readable
        FROM checksums c WHERE {Checksum.IsDamaged} ORDER BY path LIMIT @Limit OFFSET @Offset;
        SELECT count(*) FROM checksums WHERE {Checksum.IsDamaged}
        """,
        window);

    public async Task<string?> AcceptAsync(string path)
    {
        var known = await store.GetAsync(path);
        if (known is null || known.Damage == Damage.None)
        {
            return "This file is not listed as damaged.";
        }

        if (known.Found is null)
        {
            return "This file cannot be read, so there is nothing to accept. Mend the cause and verify again, or repair or delete it.";
        }

        await store.AcceptAsync(known);
        return null;
    }

    public Task<List<ManifestLine>> ListManifestAsync(string root, string afterPath) => sql.ListAsync<ManifestLine>(
        $"""
        SELECT path, sha256 FROM checksums WHERE {Checksum.IsInManifest} AND path > @afterPath AND path ^@ @prefix
        ORDER BY path LIMIT {ManifestLinesAtOnce}
        """,
        new { afterPath, prefix = ArchivePath.Join(root, "") });

    public async Task<Duplicates> ListDuplicatesAsync(Window window)
    {
        var all = await sql.ListAsync<(string Sha256, long Size, long Wasted)>($"{Sets} ORDER BY wasted DESC, sha256");
        var page = window.Over(all);
        var rows = await sql.ListAsync<(string Sha256, string Path, string? Item, bool IsWholeItem)>(
            $"""
            SELECT sha256, path, item, (SELECT count(*) = 1 FROM files WHERE item_id = item AND state = 'present')
            FROM (SELECT sha256, path, {ItemOfC} AS item FROM checksums c WHERE {IsWhole} AND sha256 = ANY(@checksums)) copies
            ORDER BY path
            """,
            new { checksums = page.Items.ConvertAll(set => set.Sha256) });
        var files = rows.ToLookup(row => row.Sha256, row => new DuplicateFile(row.Path, row.Item, row.IsWholeItem));
        var sets = page.Items.ConvertAll(set => new DuplicateSet(set.Sha256, set.Size, set.Wasted, [.. files[set.Sha256]]));
        return new Duplicates(new Paged<DuplicateSet>(sets, page.Total), all.Sum(set => set.Wasted));
    }

    public Task<Paged<CopyProblem>> ListCopyProblemsAsync(Window window) => sql.PageAsync<CopyProblem>(
        "SELECT path, reason FROM copy_problems ORDER BY path LIMIT @Limit OFFSET @Offset; SELECT count(*) FROM copy_problems", window);
}
