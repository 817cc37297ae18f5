using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Upstream;

/// <summary>Writes what sites have said about items. Files are deleted on the strength of it, so a doubt counts as "not known".</summary>
internal sealed class UpstreamStore(Sql sql)
{
    /// <summary>Two sources can list the same items in different orders, and would otherwise deadlock.</summary>
    public const string Lock = "SELECT pg_advisory_xact_lock(hashtext('upstream_items'))";

    /// <summary>A row "u" that was written this recently is not written again, so that an unchanged list costs no writes.</summary>
    public const string IsFresh = "u.checked_at > now() - interval '1 day'";

    /// <summary>
    /// The items @named are in a list. Lists also name what cannot be had, so this does not outweigh the site's own answer about one.
    /// </summary>
    public const string NoteNamed =
        $"""
        INSERT INTO upstream_items (item_id, is_gone, checked_at)
        SELECT DISTINCT item, false, now() FROM unnest(@named::text[]) AS item
        WHERE NOT EXISTS (SELECT FROM upstream_items u WHERE u.item_id = item AND (u.is_gone OR u.is_refused OR {IsFresh}))
        ON CONFLICT (item_id) DO UPDATE SET checked_at = excluded.checked_at
        """;

    /// <summary>The site says that it no longer has the items @gone.</summary>
    public const string NoteGone =
        $"""
        INSERT INTO upstream_items (item_id, is_gone, checked_at)
        SELECT DISTINCT item, true, now() FROM unnest(@gone::text[]) AS item
        WHERE NOT EXISTS (SELECT FROM upstream_items u WHERE u.item_id = item AND u.is_gone AND {IsFresh})
        ON CONFLICT (item_id) DO UPDATE SET is_gone = true, is_refused = false, checked_at = excluded.checked_at
        """;

    /// <summary>The site does not give out the items @refused. One that was gone stays so, as it still cannot be had.</summary>
    public const string NoteRefused =
        """
        INSERT INTO upstream_items (item_id, is_gone, checked_at, is_refused)
        SELECT DISTINCT item, false, 'epoch'::timestamptz, true FROM unnest(@refused::text[]) AS item
        WHERE NOT EXISTS (SELECT FROM upstream_items u WHERE u.item_id = item AND (u.is_gone OR u.is_refused))
        ON CONFLICT (item_id) DO UPDATE SET is_refused = true, checked_at = excluded.checked_at
        """;

    /// <summary>The site has just described it as something that anyone can download.</summary>
    public Task NoteAvailableAsync(string item) => sql.ExecuteAsync(
        $"""
        {Lock};
        INSERT INTO upstream_items (item_id, is_gone, checked_at) VALUES (@item, false, now())
        ON CONFLICT (item_id) DO UPDATE SET is_gone = false, is_refused = false, checked_at = excluded.checked_at
        """,
        new { item });

    public Task NoteGoneAsync(string item) => sql.ExecuteAsync($"{Lock}; {NoteGone}", new { gone = new[] { item } });

    public Task NoteRefusedAsync(string item) => sql.ExecuteAsync($"{Lock}; {NoteRefused}", new { refused = new[] { item } });

    public async Task<HashSet<string>> GoneAmongAsync(IEnumerable<string> items) =>
    [
        .. await sql.ListAsync<string>(
            "SELECT item_id FROM upstream_items WHERE is_gone AND item_id = ANY(@ids)", new { ids = items.ToArray() }),
    ];
}
