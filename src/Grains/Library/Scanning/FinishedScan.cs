using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Scanning;

/// <summary>
/// Notes that the whole archive has been scanned into this database. After a restore, the tables do not say what is there.
/// </summary>
internal sealed class FinishedScan(Sql sql) : IScanStep
{
    public const string Exists = "SELECT EXISTS (TABLE finished_scan)";

    public string Name => "finished";

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        await sql.ExecuteAsync("INSERT INTO finished_scan DEFAULT VALUES ON CONFLICT DO NOTHING");
        return new StepOutcome();
    }
}
