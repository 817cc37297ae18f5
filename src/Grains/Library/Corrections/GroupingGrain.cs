using Dapper;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Npgsql;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Corrections;

/// <summary>Another item that an item could be joined with.</summary>
[GenerateSerializer, Immutable, Alias("partner")]
internal sealed record Partner(string Item, string Path);

/// <summary>
/// Splits and joins items as an admin says. Scans leave such items as they are. Each change answers why it was not made, or null.
/// </summary>
[Alias("grouping")]
internal interface IGroupingGrain : IGrainWithStringKey
{
    /// <summary>The item keeps its id and its name, and gets the other's files and marks.</summary>
    [Alias("join")]
    Task<string?> JoinAsync(string item, string other, Grouping grouping);

    /// <summary>The files with these paths become an item of their own.</summary>
    [Alias("split")]
    Task<string?> SplitAsync(string item, List<string> paths);

    /// <param name="grouping">Null undoes all splits and joins, and leaves the item to the names of its files.</param>
    [Alias("regroup")]
    Task<string?> RegroupAsync(string item, Grouping? grouping);

    [Alias("is-by-hand")]
    Task<bool> IsGroupedByHandAsync(string item);

    /// <summary>Items of its kind and parent: those with this text in their title or path, or else its neighbours on disk.</summary>
    [Alias("partners")]
    Task<List<Partner>> ListPartnersAsync(string item, string? search);
}

[GrainType("grouping"), StatelessWorker(4)]
internal sealed class GroupingGrain(Sql sql, ScanBreaks breaks) : Grain, IGroupingGrain
{
    private const string Gone = "It has just changed, or has no files. Look at it again.";

    private const string Partners =
        """
        WITH own AS (SELECT library, parent, path FROM files WHERE item_id = @item ORDER BY state <> 'present', path LIMIT 1),
        others AS (
            SELECT f.item_id, min(f.path) AS path FROM own JOIN files f USING (library, parent)
                JOIN items i ON i.id = f.item_id LEFT JOIN corrections c ON c.work = f.item_id
            WHERE f.state = 'present' AND f.item_id <> @item
                AND strpos(lower(concat_ws(' ', c.title, i.title, f.path) COLLATE "default"), lower(@search)) > 0
            GROUP BY 1
        )
        SELECT item_id AS item, path FROM (
            (SELECT others.* FROM others, own WHERE others.path < own.path ORDER BY others.path DESC LIMIT @most)
            UNION ALL
            (SELECT others.* FROM others, own WHERE others.path >= own.path ORDER BY others.path LIMIT @most)
        ) AS near ORDER BY path
        """;

    // The items of one split have one origin, and can be joined again only if all are left to their names.
    private const string GroupedWithIt =
        """
        SELECT f.id FROM items own, items kin JOIN files f ON f.item_id = kin.id
        WHERE own.id = @item AND coalesce(own.origin, own.id) IN (kin.id, kin.origin) AND f.chosen_part IS NOT NULL
        """;

    public Task<string?> JoinAsync(string item, string other, Grouping grouping) => breaks.InTransactionAsync(async database =>
    {
        var own = await ListFilesAsync(database, item);
        var others = await ListFilesAsync(database, other);
        if (own is [] || others is [])
        {
            return Gone;
        }

        await ChooseAsync(database, Groupings.Join(own, others, grouping));
        var rules = await RulesOfAsync(database, item);
        await new ItemRegrouping(database, rules).MergeAsync(new Merge(From: others[0], Into: own[0]), joinsNow: true);
        return null;
    });

    public Task<string?> SplitAsync(string item, List<string> paths) => breaks.InTransactionAsync(async database =>
    {
        var files = await ListFilesAsync(database, item);
        var leaving = files.FindAll(file => paths.Contains(file.Path));
        if (leaving is [] || leaving.Count == files.Count)
        {
            return Gone;
        }

        var rules = await RulesOfAsync(database, item);
        await ChooseAsync(database, Groupings.SetApart(leaving, rules.Kind));
        await ChooseAsync(database, Groupings.SetApart([.. files.Except(leaving)], rules.Kind));
        await new ItemRegrouping(database, rules).SplitAsync(new Split(leaving, leaving.Min(file => file.JoinedAt)));
        return null;
    });

    public Task<string?> RegroupAsync(string item, Grouping? grouping) => grouping is null
        ? breaks.RunAsync(pause => LeaveToNamesAsync(pause, item))
        : breaks.InTransactionAsync(database => RegroupAsync(database, item, grouping.Value));

    public Task<bool> IsGroupedByHandAsync(string item) =>
        sql.FirstAsync<bool>("SELECT true FROM files WHERE item_id = @item AND chosen_part IS NOT NULL", new { item });

    public Task<List<Partner>> ListPartnersAsync(string item, string? search) =>
        sql.ListAsync<Partner>(Partners, new { item, search = search ?? "", most = search is null ? 2 : 10 });

    private static async Task<string?> RegroupAsync(NpgsqlConnection database, string item, Grouping grouping)
    {
        var files = await ListFilesAsync(database, item);
        if (files is [])
        {
            return Gone;
        }

        var rules = await RulesOfAsync(database, item);
        await ChooseAsync(database, Groupings.Regroup(files, grouping));
        await FileTable.SumUpItemsAsync(database, rules, [item]);
        await database.ExecuteAsync(ParentRevisions.Raise, new { library = rules.Name, parents = new[] { files[0].Parent } });
        return null;
    }

    private static async Task<string?> LeaveToNamesAsync(ScanBreak pause, string item)
    {
        var files = (await pause.Database.QueryAsync<string>(GroupedWithIt, new { item })).AsList();
        const string Release = "UPDATE files SET chosen_part = NULL, is_attached = false WHERE id = ANY(@files)";
        return await pause.ChangeAndReadAgainAsync(files, () => pause.Database.ExecuteAsync(Release, new { files }), regroups: true);
    }

    private static async Task<List<KnownFile>> ListFilesAsync(NpgsqlConnection database, string item) =>
    [
        .. await database.QueryAsync<KnownFile>(
            $"{KnownFile.Select} WHERE item_id = @item AND {FileRow.IsListed} ORDER BY state <> 'present', id <> item_id, part, path",
            new { item }),
    ];

    private static async Task<LibraryRules> RulesOfAsync(NpgsqlConnection database, string item)
    {
        var (library, kind) = await database.QuerySingleAsync<(string, string)>(
            "SELECT library, kind FROM items WHERE id = @item", new { item });
        return new LibraryRules(library, kind);
    }

    private static Task<int> ChooseAsync(NpgsqlConnection database, List<KnownFile> files) => database.ExecuteAsync(
        """
        UPDATE files f SET part = chosen.part, chosen_part = chosen.part, is_attached = chosen.is_attached
        FROM unnest(@ids, @parts, @attached) AS chosen (id, part, is_attached) WHERE f.id = chosen.id
        """,
        new
        {
            ids = files.ConvertAll(file => file.Id),
            parts = files.ConvertAll(file => file.Part),
            attached = files.ConvertAll(file => file.IsAttached),
        });
}
