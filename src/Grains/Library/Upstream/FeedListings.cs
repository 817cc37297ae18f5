using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Upstream;

/// <summary>Records which of a folder's recordings their feed still lists, and which of them its source wants.</summary>
internal sealed class FeedListings(Sql sql)
{
    private const string FilesOfEntries = "entry_files link JOIN files f ON f.id = link.file";

    private const string NoteWanted =
        $"""
        INSERT INTO source_items SELECT DISTINCT @source, f.item_id FROM {FilesOfEntries} WHERE link.entry = ANY(@wanted)
        ON CONFLICT DO NOTHING
        """;

    // One item can have the files of several entries, such as a lecture's slides and its camera. It is gone if one of them is.
    // A podcast's grain keeps its episodes with their marks, so it is told when one of those changes.
    private const string NoteStates =
        $"""
        WITH said AS (
            SELECT f.item_id, coalesce(bool_or(has_left) FILTER (WHERE f.state = 'present'), bool_or(has_left)) AS is_gone
            FROM {FilesOfEntries} JOIN (
                SELECT unnest(@shown::text[]), false UNION ALL SELECT unnest(@departed::text[]), true
            ) AS entries (id, has_left) ON entries.id = link.entry
            GROUP BY f.item_id
        ), news AS (
            SELECT item_id, said.is_gone, said.is_gone <> coalesce(u.is_gone, false) AS changes_mark
            FROM said LEFT JOIN upstream_items u USING (item_id)
            WHERE u.is_gone IS DISTINCT FROM said.is_gone
                OR (NOT said.is_gone AND (NOT {UpstreamStore.IsFresh} OR u.feed IS DISTINCT FROM @source))
        ), written AS (
            INSERT INTO upstream_items (item_id, is_gone, checked_at, feed) SELECT item_id, is_gone, now(), @source FROM news
            ON CONFLICT (item_id) DO UPDATE SET is_gone = excluded.is_gone, checked_at = excluded.checked_at, feed = excluded.feed
        ), changed AS (
            SELECT library, parent FROM news JOIN items ON id = item_id WHERE changes_mark
        )
        {ParentRevisions.RaiseChanged}
        """;

    /// <summary>Call it once the entries are linked to their files.</summary>
    /// <param name="shown">The entries that the feed has just shown.</param>
    /// <param name="wanted">The listed entries that the source's rules want, with those that are here already.</param>
    public Task NoteAsync(string source, Ledger ledger, IEnumerable<Entry> shown, IEnumerable<Entry> wanted) => sql.ExecuteAsync(
        $"{UpstreamStore.Lock}; {NoteWanted}; {NoteStates}",
        new { source, shown = IdsOf(shown), wanted = IdsOf(wanted), departed = IdsOf(ledger.Entries.Where(entry => entry.HasLeftFeed)) });

    /// <summary>An item that is known to be gone stays so until a check, which sees all of its entries.</summary>
    public Task NoteDownloadAsync(string source, string entry) => sql.ExecuteAsync(
        $"""
        {UpstreamStore.Lock};
        {NoteWanted};
        INSERT INTO upstream_items AS known (item_id, is_gone, checked_at, feed)
        SELECT f.item_id, false, now(), @source FROM {FilesOfEntries} WHERE link.entry = ANY(@wanted)
        ON CONFLICT (item_id) DO UPDATE SET checked_at = excluded.checked_at, feed = excluded.feed WHERE NOT known.is_gone
        """,
        new { source, wanted = new[] { entry } });

    /// <summary>A feed that fails may have ended, so nothing counts as still in it until a check has worked again.</summary>
    public async Task<T> ForgetOnFailureAsync<T>(string source, Task<T> check)
    {
        try
        {
            return await check;
        }
        catch (FetchException)
        {
            await sql.ExecuteAsync(
                $"{UpstreamStore.Lock}; DELETE FROM upstream_items WHERE feed = @source AND NOT is_gone", new { source });
            throw;
        }
    }

    private static string[] IdsOf(IEnumerable<Entry> entries) => [.. entries.Select(entry => entry.Id)];
}
