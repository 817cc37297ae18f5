using Dapper;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Npgsql;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Series;

/// <summary>Corrects, splits and joins series and courses for an admin. A move answers why it was not made, or null.</summary>
[Alias("series-corrections")]
internal interface ISeriesCorrectionGrain : IGrainWithStringKey
{
    [Alias("correct")]
    Task CorrectAsync(SeriesTitle series, CorrectionChange change);

    /// <summary>Moves episodes to another series of the same shelf.</summary>
    /// <param name="items">Null for all. The address of the series then leads to the other one.</param>
    [Alias("move")]
    Task<string?> MoveAsync(SeriesTitle from, List<string>? items, string into);

    /// <summary>Moves episodes to a new series with this title.</summary>
    [Alias("split")]
    Task<string?> SplitAsync(SeriesTitle from, List<string> items, string title);

    /// <summary>Gives the episodes that were moved here back to the series that their folders name.</summary>
    [Alias("move-back")]
    Task<string?> MoveBackAsync(SeriesTitle series);
}

[GrainType("series-corrections"), StatelessWorker(4)]
internal sealed class SeriesCorrectionGrain(Sql sql, ScanBreaks breaks, IFactLookups lookups) : Grain, ISeriesCorrectionGrain
{
    private const string Move =
        """
        WITH moved AS (
            UPDATE files SET parent = @into, chosen_parent = @into
            WHERE library = @Shelf AND parent = @Id AND (@items::text[] IS NULL OR item_id = ANY(@items))
            RETURNING item_id
        ), about_former_series AS (
            DELETE FROM fetched_facts WHERE work IN (SELECT item_id FROM moved)
        )
        UPDATE items SET parent = @into WHERE id IN (SELECT item_id FROM moved)
        """;

    private const string Release =
        """
        WITH released AS (UPDATE files SET chosen_parent = NULL WHERE id = ANY(@files) RETURNING item_id)
        DELETE FROM fetched_facts WHERE work IN (SELECT item_id FROM released)
        """;

    public async Task CorrectAsync(SeriesTitle series, CorrectionChange change)
    {
        await sql.InTransactionAsync(async database =>
        {
            await CorrectionTable.WriteAsync(database, series.Work(), change);
            await RefreshAsync(database, series.Shelf, [series.Id]);
        });
        await lookups.QueueAsync();
    }

    public Task<string?> MoveAsync(SeriesTitle from, List<string>? items, string into) =>
        InTransactionAsync(database => MoveAsync(database, from, items, into));

    public Task<string?> SplitAsync(SeriesTitle from, List<string> items, string title) => InTransactionAsync(async database =>
    {
        var id = await SeriesStore.AddUnnamedAsync(database, new SeriesName(title, Year: null), from);
        var named = new CorrectionChange(new Correction { Title = title });
        await CorrectionTable.WriteAsync(database, Correction.WorkOf(from.Shelf, id), named);
        await MoveAsync(database, from, items, id);
    });

    public async Task<string?> MoveBackAsync(SeriesTitle series)
    {
        var refusal = await breaks.RunAsync(async pause =>
        {
            var files = (await pause.Database.QueryAsync<string>(
                "SELECT id FROM files WHERE chosen_parent = @Id", new { series.Id })).AsList();
            return await pause.ChangeAndReadAgainAsync(files, () => pause.Database.ExecuteAsync(Release, new { files }), regroups: true);
        });
        await lookups.QueueAsync();
        return refusal;
    }

    private static async Task MoveAsync(NpgsqlConnection database, SeriesTitle from, List<string>? items, string into)
    {
        await database.ExecuteAsync(Move, new { from.Shelf, from.Id, items, into });
        await FileTable.NoteMovesAsync(database, from.Shelf, [(from.Id, into)]);
        await RefreshAsync(database, from.Shelf, [from.Id, into]);
    }

    private static async Task RefreshAsync(NpgsqlConnection database, string shelf, List<string> ids)
    {
        await SeriesFacts.RefreshAsync(database, ids);
        await database.ExecuteAsync(ParentRevisions.Raise, new { library = shelf, parents = ids });
    }

    private async Task<string?> InTransactionAsync(Func<NpgsqlConnection, Task> change)
    {
        var refusal = await breaks.InTransactionAsync(async database =>
        {
            await change(database);
            return null;
        });
        await lookups.QueueAsync();
        return refusal;
    }
}
