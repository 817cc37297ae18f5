using Dapper;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Checksums;

/// <summary>For a feature whose files are no items, and should have checksums too.</summary>
internal interface IChecksummedFiles
{
    /// <summary>One of <see cref="Libraries.LibraryKinds"/>.</summary>
    string LibraryKind { get; }

    bool Includes(string name);
}

/// <summary>Keeps the table checksums in step with the files that the library has.</summary>
internal sealed class ChecksumListing(IEnumerable<IChecksummedFiles> others, ArchiveFiles archive, Sql sql, DatabaseAddress address)
{
    // A file can be so badly damaged that a scan no longer takes it for an item, and only reports it.
    private const string Unreadable =
        """
        FROM checksums WHERE sha256 IS NOT NULL AND path IN (SELECT path FROM scan_problems)
            AND NOT EXISTS (SELECT FROM files WHERE path = checksums.path AND state = 'present')
        """;

    // The tracks of a cue sheet share a path. A piece has no time in the library, so it takes that of the first.
    private const string ListWanted =
        $"""
        CREATE TEMPORARY TABLE wanted ON COMMIT DROP AS SELECT DISTINCT ON (path) * FROM (
            SELECT path, id AS identity, size, modified_ticks AS ticks, is_made_by_lada, source FROM files WHERE state = 'present'
            UNION ALL
            SELECT piece.path, f.id || substring(piece.path FROM '/[^/]*$'), piece.size, f.modified_ticks, false, NULL
            FROM files f, {Checksum.PiecesOfF} WHERE f.state = 'present' AND {Checksum.HasPiecesF}
            UNION ALL
            SELECT path, identity, size, 0, false, NULL {Unreadable}
            UNION ALL
            SELECT *, false, NULL FROM json_to_recordset(@others::json) AS other (path text, identity text, size bigint, ticks bigint)
        ) listed ORDER BY path, ticks = 0, identity;
        ANALYZE wanted
        """;

    // A scan goes by content, so it can take a file that was damaged on its way for a new one, or mix up two equal ones.
    private const string FollowByName =
        """
        WITH arrived AS (
            SELECT substring(path FROM '[^/]*$') AS name, size, ticks, min(path) AS path, min(identity) AS identity FROM wanted w
            WHERE NOT EXISTS (SELECT FROM checksums WHERE path = w.path) GROUP BY 1, 2, 3 HAVING count(*) = 1
        ), departed AS (
            SELECT substring(path FROM '[^/]*$') AS name, size, modified_ticks AS ticks, min(path) AS path FROM checksums c
            WHERE sha256 IS NOT NULL AND is_listed AND NOT EXISTS (SELECT FROM wanted WHERE path = c.path) AND NOT path ^@ ANY(@unseen)
            GROUP BY 1, 2, 3 HAVING count(*) = 1
        )
        UPDATE checksums c SET path = arrived.path, identity = arrived.identity
        FROM departed JOIN arrived USING (name, size, ticks) WHERE c.path = departed.path
        """;

    // Files can swap their names, so a row first takes its new path with a slash in front, which no other path has.
    // A download that has its own checksum already keeps that.
    private const string FollowByIdentity =
        """
        UPDATE checksums c SET path = '/' || moved.new_path FROM (
            SELECT DISTINCT ON (w.path) known.path, w.path AS new_path FROM checksums known JOIN wanted w USING (identity)
            WHERE w.path <> known.path AND w.size IN (known.size, known.listed_size) AND NOT EXISTS (
                SELECT FROM checksums own WHERE own.path = w.path AND own.sha256 IS NOT NULL
                    AND coalesce(own.identity = w.identity, true))
            ORDER BY w.path, known.is_listed DESC
        ) moved WHERE c.path = moved.path;
        DELETE FROM checksums WHERE path IN (SELECT substr(path, 2) FROM checksums WHERE path >= '/' AND path < '0');
        UPDATE checksums SET path = substr(path, 2) WHERE path >= '/' AND path < '0'
        """;

    private const string Update =
        """
        UPDATE checksums c SET identity = w.identity, is_listed = true, listed_size = w.size, listed_ticks = w.ticks,
            is_due = c.is_due OR (w.size, w.ticks) NOT IN ((c.listed_size, c.listed_ticks), (c.size, c.modified_ticks))
        FROM wanted w WHERE w.path = c.path
            AND (c.identity, c.is_listed, c.listed_size, c.listed_ticks) IS DISTINCT FROM (w.identity, true, w.size, w.ticks);
        INSERT INTO checksums (path, identity, listed_size, listed_ticks, is_made_by_lada, source)
        SELECT * FROM wanted w WHERE NOT EXISTS (SELECT FROM checksums WHERE path = w.path) ON CONFLICT DO NOTHING;
        UPDATE checksums c SET is_listed = false
        WHERE is_listed AND NOT EXISTS (SELECT FROM wanted WHERE path = c.path) AND NOT path ^@ ANY(@unseen);
        DELETE FROM checksums WHERE NOT is_listed AND sha256 IS NULL;
        INSERT INTO checksum_listing (digest) VALUES (@digest) ON CONFLICT (is_only_row) DO UPDATE SET digest = excluded.digest
        """;

    /// <summary>True if the library has changed since the last <see cref="UpdateAsync"/>.</summary>
    public async Task<bool> IsOutdatedAsync()
    {
        var stored = await sql.FirstAsync<string>("SELECT digest FROM checksum_listing");
        var digest = await DigestAsync((await ListOthersAsync()).Files);
        return digest != (stored ?? DigestOf(files: "0", others: []));
    }

    public async Task UpdateAsync(CancellationToken cancel)
    {
        var found = await ListOthersAsync();
        var digest = await DigestAsync(found.Files);

        // For a million files this takes longer than a pooled connection allows.
        await using var database = await address.OpenAloneAsync(cancel);
        await using var transaction = await database.BeginTransactionAsync(cancel);
        await database.ExecuteAsync($"{ChecksumStore.Lock}; {ListWanted}", new { others = Sql.ToJson(found.Files) });
        var unseen = found.UnseenRoots.ConvertAll(root => $"{root}/");
        await database.ExecuteAsync(FollowByName, new { unseen });
        await database.ExecuteAsync(FollowByIdentity);
        await database.ExecuteAsync(Update, new { unseen, digest });
        await transaction.CommitAsync(cancel);
    }

    private static string DigestOf(string files, List<OtherFile> others) => Digest.Of($"{files} {Sql.ToJson(others)}");

    // A scan writes a file's row anew whenever it has read that file.
    private async Task<string> DigestAsync(List<OtherFile> found)
    {
        var files = await sql.FirstAsync<string>(
            $"SELECT concat_ws(' ', count(*), max(read_at), (SELECT nullif(count(*), 0) {Unreadable})) FROM files WHERE state = 'present'");
        return DigestOf(files!, found);
    }

    private Task<OtherFiles> ListOthersAsync() => Task.Run(() =>
    {
        var found = new OtherFiles([], []);
        foreach (var kind in others)
        {
            var roots = archive.Layout.RootsOf(kind.LibraryKind);
            var walk = new FolderWalk(archive);
            foreach (var folder in walk.Walk(roots))
            {
                found.Files.AddRange(folder.Files.Where(file => kind.Includes(file.Name)).Select(file => OtherFile.Of(folder.Path, file)));
            }

            found.UnseenRoots.AddRange(roots.Where(walk.WasBlindTo));
        }

        return found;
    });

    /// <param name="UnseenRoots">Their disks are away, so their files stay listed.</param>
    private sealed record OtherFiles(List<OtherFile> Files, List<string> UnseenRoots);

    private sealed record OtherFile(string Path, string Identity, long Size, long Ticks)
    {
        public static OtherFile Of(string folder, FolderEntry file) =>
            new(ArchivePath.Join(folder, file.Name), $"{file.Size} {file.Modified.Ticks}", file.Size, file.Modified.Ticks);
    }
}
