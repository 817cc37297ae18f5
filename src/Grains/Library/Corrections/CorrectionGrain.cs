using Dapper;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Npgsql;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Corrections;

/// <summary>Keeps what admins say about items. It is for admins alone, and so shows every library.</summary>
[Alias("corrections")]
internal interface ICorrectionGrain : IGrainWithStringKey
{
    /// <param name="work">An item's id, or what <see cref="Correction.WorkOf"/> gives.</param>
    [Alias("get")]
    Task<Correction> GetAsync(string work);

    /// <summary>What TMDB has taken the work for; null if nothing.</summary>
    [Alias("match")]
    Task<WorkMetadata?> GetMatchAsync(string work);

    /// <returns>Why nothing was changed, or null.</returns>
    [Alias("correct")]
    Task<string?> CorrectAsync(Item item, CorrectionChange change);
}

[GrainType("corrections"), StatelessWorker(4)]
internal sealed class CorrectionGrain(Sql sql, ScanBreaks breaks, IFactLookups lookups) : Grain, ICorrectionGrain
{
    private const string RaiseRevision =
        $"WITH changed AS (SELECT library, parent FROM files WHERE item_id = @Id) {ParentRevisions.RaiseChanged}";

    public async Task<Correction> GetAsync(string work) =>
        CorrectionTable.Parse(await sql.FirstAsync<string>(CorrectionTable.SelectOne, new { work }));

    public async Task<WorkMetadata?> GetMatchAsync(string work) =>
        FetchedFacts.Parse(await sql.FirstAsync<string>(FetchedFacts.SelectOne, new { work }));

    public async Task<string?> CorrectAsync(Item item, CorrectionChange change)
    {
        // These kinds are sorted and searched in tables of their own, which only a scan writes.
        if (item.Kind is ItemKinds.Video or ItemKinds.Track or ItemKinds.Photo)
        {
            return item.Missing
                ? "Its file is missing. Correct it once the file is back."
                : await breaks.RunAsync(pause => CorrectAndReadAgainAsync(pause, item, change));
        }

        await sql.InTransactionAsync(database => WriteAsync(database, item, change));
        await lookups.QueueAsync();
        return null;
    }

    private static async Task<string?> CorrectAndReadAgainAsync(ScanBreak pause, Item item, CorrectionChange change)
    {
        var files = await pause.Database.QueryAsync<string>("SELECT id FROM files WHERE item_id = @Id", new { item.Id });
        return await pause.ChangeAndReadAgainAsync(files.AsList(), () => WriteAsync(pause.Database, item, change));
    }

    private static async Task WriteAsync(NpgsqlConnection database, Item item, CorrectionChange change)
    {
        await CorrectionTable.WriteAsync(database, item.Id, change);
        await database.ExecuteAsync(RaiseRevision, new { item.Id });
    }
}
