using System.Diagnostics;
using Lada.Silo.Database;
using Npgsql;

namespace Lada.Tests.Platform.Cluster.Drill;

/// <summary>A PostgreSQL that listens on the network, syncs its writes, and can be crashed.</summary>
internal sealed class DatabaseServer(string folder, string address) : IAsyncDisposable
{
    private PostgresLauncher launcher = null!;
    private (int Id, Task Exit)? running;

    public string Connection => $"Host={address};Username=lada;Database=lada";

    public async Task CreateAsync()
    {
        launcher = new PostgresLauncher(await PostgresPrograms.ChooseAsync(folder, null), $"{folder}.log");
        await launcher.PrepareAsync(Directory.CreateDirectory(folder, (UnixFileMode)0b111_000_000).FullName);
        await (await RunAsync("initdb", "-D", PostgresLauncher.Folder, "-U", "lada", "--encoding=UTF8", "--locale=C", "--no-sync")).Exit;
        await File.AppendAllTextAsync(Path.Join(folder, "pg_hba.conf"), "host all all all trust\n");
        await StartAsync();
        await SharedPostgres.ExecuteAsync($"{Connection};Database=postgres", "CREATE DATABASE lada");
    }

    public async Task StartAsync()
    {
        running = await RunAsync("postgres", "-D", PostgresLauncher.Folder, "-k", "", "-h", address, "-c", "max_connections=300");
        await Wait.UntilAsync(AnswersAsync, "PostgreSQL answers");
    }

    /// <summary>With no checkpoint and no word to its clients, as after a power cut.</summary>
    public async Task CrashAsync()
    {
        if (running is var (id, exit))
        {
            await Shell.RunAsync("sh", "-c", "kill -QUIT $0", $"{id}");
            await exit;
            running = null;
        }
    }

    public async Task<long> CountAsync(string rows) =>
        (long)(await SharedPostgres.ExecuteAsync(Connection, $"SELECT count(*) FROM {rows}"))!;

    /// <summary>The rows that show why work is stuck: silos, reminders, holds, locks and unfinished jobs.</summary>
    public async Task<string> DescribeAsync()
    {
        if (!await AnswersAsync())
        {
            return "PostgreSQL does not answer.";
        }

        string[] queries =
        [
            "SELECT now()",
            "SELECT address, generation, status, alive_at FROM cluster_silos WHERE status <> 6",
            "SELECT grain_id, starts_at, version FROM grain_reminders",
            "SELECT host, failures, until, reason FROM download_holds",
            "SELECT application_name, granted FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE locktype = 'advisory'",
            "SELECT id, kind, state, lane, claim, due_at, summary, error FROM downloads WHERE state <> 2 ORDER BY number LIMIT 10",
        ];
        var lines = new List<string>();
        foreach (var query in queries)
        {
            var rows = await SharedPostgres.ExecuteAsync(Connection, $"SELECT string_agg(row::text, E'\\n') FROM ({query}) row");
            lines.Add($"{query}\n{rows}");
        }

        return string.Join('\n', lines);
    }

    public async ValueTask DisposeAsync() => await CrashAsync();

    // The program lives as long as the thread that has started it.
    private async Task<(int Id, Task Exit)> RunAsync(string program, params string[] arguments)
    {
        var started = new TaskCompletionSource<Process>(TaskCreationOptions.RunContinuationsAsynchronously);
        var exit = Task.Factory.StartNew(
            () =>
            {
                started.SetResult(launcher.Start(folder, program, arguments));
                started.Task.Result.WaitForExit();
            },
            TaskCreationOptions.LongRunning);
        return ((await started.Task).Id, exit);
    }

    private async Task<bool> AnswersAsync()
    {
        try
        {
            return await SharedPostgres.ExecuteAsync($"{Connection};Database=postgres", "SELECT true") is true;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }
}
