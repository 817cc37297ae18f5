using Dapper;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.UserState;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>
/// Carries out what <see cref="ItemGrouping"/> decides for one library, at the end of a scan. Each step is a transaction of its
/// own, so a scan can die between any two.
/// </summary>
internal sealed class ItemRegrouping(NpgsqlConnection database, LibraryRules rules)
{
    private const string WithSeveralFiles =
        $"""
        {KnownFile.Select} WHERE f.state = 'present' AND f.item_id = ANY(ARRAY(
            SELECT item_id FROM files WHERE library = @library AND state = 'present' GROUP BY 1 HAVING count(*) > 1))
        """;

    private const string SharedSlots =
        $"""
        SELECT parent, slot FROM files WHERE library = @library AND {FileRow.IsListed}
        GROUP BY 1, 2 HAVING min(item_id) <> max(item_id)
        """;

    private const string InSlot = $"{KnownFile.Select} WHERE (library, parent, slot) = (@library, @parent, @slot) AND {FileRow.IsListed}";

    private const string LostWithCopies =
        $"""
        SELECT id FROM files lost WHERE library = @library AND state IN ('missing', 'hidden') AND fingerprint <> 0
            AND EXISTS (SELECT FROM files WHERE fingerprint = lost.fingerprint AND {FileTable.IsInLibrary} AND state = 'present')
        ORDER BY path
        """;

    private const string LostAndCopies =
        $"""
        {KnownFile.Select} WHERE id = @id AND NOT EXISTS (SELECT FROM files WHERE item_id = f.item_id AND state = 'present');
        {KnownFile.Select} WHERE fingerprint = (SELECT fingerprint FROM files WHERE id = @id)
            AND {FileTable.IsInLibrary} AND state = 'present' ORDER BY path
        """;

    // A part of a movie stays missing until that part, or the whole, is there again.
    private const string MarkReplaced =
        $"""
        WITH changed AS (
            UPDATE files lost SET state = 'replaced' WHERE library = @library AND state = 'missing' AND EXISTS (
                SELECT FROM files WHERE item_id = lost.item_id AND state = 'present' AND (lost.part IN (0, part) OR part = 0))
            RETURNING library, parent
        )
        {ParentRevisions.RaiseChanged}
        """;

    private readonly string library = rules.Name;

    public async Task RunAsync()
    {
        await SeparateAsync();
        if (rules.Versions != VersionRule.Never)
        {
            await JoinAsync();
        }

        await InheritAsync();
        await database.ExecuteAsync(MarkReplaced, new { library });
    }

    /// <summary>Runs inside the caller's transaction.</summary>
    public async Task SplitAsync(Split split)
    {
        var first = split.Files[0];

        // A file that has been an item by itself before gets that id back.
        var isOwnIdFree = await database.ExecuteScalarAsync<bool>(
            "SELECT NOT EXISTS (SELECT FROM items WHERE id = @Id AND merged_into IS DISTINCT FROM @ItemId)", first);
        var item = isOwnIdFree ? first.Id : FileTable.RandomId();
        await database.ExecuteAsync(
            "UPDATE files SET item_id = @item WHERE id = ANY(@files)", new { item, files = split.Files.ConvertAll(file => file.Id) });
        await FileTable.SumUpItemsAsync(database, rules, [first.ItemId, item]);
        await database.ExecuteAsync(
            "UPDATE items SET origin = @Origin WHERE id = @item; DELETE FROM item_tags WHERE item_id = @item", new { first.Origin, item });
        await ItemMarks.CopyAsync(database, first.ItemId, item, split.MarksSince);
        await database.ExecuteAsync(ParentRevisions.Raise, new { library, parents = new[] { first.Parent } });
    }

    /// <summary>Runs inside the caller's transaction.</summary>
    public async Task MergeAsync(Merge merge, bool joinsNow)
    {
        var from = merge.From.ItemId;
        var into = merge.Into.ItemId;
        await ItemMarks.MergeAsync(database, from, into);
        await database.ExecuteAsync(
            $"""
            WITH changed AS (
                UPDATE files SET item_id = @into, joined_at = CASE WHEN @joinsNow THEN clock_timestamp() ELSE joined_at END
                WHERE item_id = @from RETURNING library, parent
            )
            {ParentRevisions.RaiseChanged}
            """,
            new { from, into, joinsNow });
        await FileTable.SumUpItemsAsync(database, rules, [into]);
        var (lost, heir) = merge.From.State == FileState.Present ? (merge.Into, merge.From) : (merge.From, merge.Into);
        await FileTable.NoteMovesAsync(database, library, [(lost.Parent, heir.Parent)]);
    }

    private async Task SeparateAsync()
    {
        var files = await database.QueryAsync<KnownFile>(WithSeveralFiles, new { library });
        foreach (var split in files.GroupBy(file => file.ItemId).SelectMany(item => ItemGrouping.Separate(rules, item)))
        {
            await using var transaction = await database.BeginTransactionAsync();
            await SplitAsync(split);
            await transaction.CommitAsync();
        }
    }

    private async Task JoinAsync()
    {
        foreach (var (parent, slot) in await database.QueryAsync<(string, string)>(SharedSlots, new { library }))
        {
            var arguments = new { library, parent, slot };
            while (ItemGrouping.Join(rules, [.. await database.QueryAsync<KnownFile>(InSlot, arguments)]) is { } merge)
            {
                // Should the name prove wrong, the files that join now take none of the earlier marks away with them.
                await MergeAsOneWorkAsync(merge, joinsNow: merge.From.Origin != merge.Into.Origin);
            }
        }
    }

    private async Task InheritAsync()
    {
        foreach (var id in await database.QueryAsync<string>(LostWithCopies, new { library }))
        {
            if (await FindInheritanceAsync(id) is { } merge)
            {
                await MergeAsOneWorkAsync(merge, joinsNow: false);
            }
        }
    }

    private async Task<Merge?> FindInheritanceAsync(string id)
    {
        await using var results = await database.QueryMultipleAsync(LostAndCopies, new { library, id });
        var lost = await results.ReadFirstOrDefaultAsync<KnownFile>();
        return lost is null ? null : ItemGrouping.Inherit(lost, await results.ReadAsync<KnownFile>());
    }

    private async Task MergeAsOneWorkAsync(Merge merge, bool joinsNow)
    {
        await using var transaction = await database.BeginTransactionAsync();
        await MergeAsync(merge, joinsNow);
        await CorrectionTable.CarryOverAsync(database, merge.From.ItemId, merge.Into.ItemId);
        await transaction.CommitAsync();
    }
}
