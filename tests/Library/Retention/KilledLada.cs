using Npgsql;

namespace Lada.Tests.Library.Retention;

/// <summary>A Lada in a process of its own, which a test can kill at a chosen step of its work and start again.</summary>
internal sealed class KilledLada : IAsyncDisposable
{
    private const int Gate = 4711;

    private readonly TempFolder folder = new();
    private Dictionary<string, string> settings = [];
    private LadaProcess? process;

    public KilledLada() => Archive = new TestArchive(folder["archive"]);

    public TestArchive Archive { get; }

    public TempFolder Folder => folder;

    public string Database => settings["LADA_DATABASE"];

    public string Address => process!.Address;

    public LadaClient Admin { get; private set; } = null!;

    public async Task StartAsync()
    {
        if (settings.Count == 0)
        {
            settings = LadaProcess.SettingsFor(await SharedPostgres.CopyPreparedDatabaseAsync(), Archive.Root);
        }

        await StopAsync();
        process = await LadaProcess.ServeAsync(folder["data"], settings);
        Admin = new LadaClient(process.Address, LadaClient.Token);
    }

    /// <summary>Kills it when its work is about to write a row for which the trigger's condition holds.</summary>
    /// <param name="moment">As in "BEFORE UPDATE ON trash".</param>
    public async Task KillAtAsync(string moment, string condition, Func<Task> begin)
    {
        await using var holder = new NpgsqlConnection(Database);
        await holder.OpenAsync();
        await new NpgsqlCommand(
            $"""
            SELECT pg_advisory_lock({Gate});
            CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_advisory_xact_lock({Gate}); RETURN NEW; END $$;
            CREATE TRIGGER hold {moment} FOR EACH ROW WHEN ({condition}) EXECUTE FUNCTION hold()
            """,
            holder).ExecuteNonQueryAsync();
        await begin();
        const string Waiting = "FROM pg_stat_activity WHERE datname = current_database() AND pg_backend_pid() = ANY(pg_blocking_pids(pid))";
        await Wait.UntilAsync(
            async () => await new NpgsqlCommand($"SELECT pid {Waiting}", holder).ExecuteScalarAsync() is not null, moment);
        await process!.KillAsync();
        await new NpgsqlCommand(
            $"SELECT pg_terminate_backend(pid) {Waiting}; DROP FUNCTION hold CASCADE; SELECT pg_advisory_unlock({Gate})", holder)
            .ExecuteNonQueryAsync();
    }

    /// <summary>Kills it as soon as the condition holds. That must then go on holding, or it could be missed.</summary>
    public async Task KillWhenAsync(Func<bool> hasMoved, Func<Task> begin)
    {
        var killing = Task.Factory.StartNew(
            () =>
            {
                Assert.True(SpinWait.SpinUntil(hasMoved, Wait.Patience), "No file has moved.");
                return process!.KillAsync();
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

        // It may die before it has answered.
        await Task.WhenAny(begin());
        await killing.Unwrap();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await folder.DisposeAsync();
    }

    private async Task StopAsync()
    {
        if (process is not null)
        {
            Admin.Dispose();
            await process.KillAsync();
            await process.DisposeAsync();
        }
    }
}
