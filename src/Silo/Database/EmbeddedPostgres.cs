using System.Diagnostics;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Win32.SafeHandles;
using Npgsql;

namespace Lada.Silo.Database;

/// <summary>
/// Lada's own PostgreSQL. It listens only on a socket inside its 0700 folder, which is all the login that it needs.
/// The caller holds the data folder's lock.
/// </summary>
internal sealed class EmbeddedPostgres : IAsyncDisposable
{
    private const string User = "lada";
    private const long LargestLog = 4 << 20;

    private static readonly string[] Options =
    [
        "-D", PostgresLauncher.Folder, "-k", PostgresLauncher.Folder,
        "--listen_addresses=", "--port=5432", "--log_checkpoints=off",

        // Nothing replicates this server, and filling each new log file with zeros would double what a scan writes.
        "--wal_level=minimal", "--max_wal_senders=0", "--wal_init_zero=off",

        // Containers give /dev/shm only 64 MB, and a household's queries gain nothing from parallel workers.
        "--max_parallel_workers_per_gather=0", "--max_parallel_maintenance_workers=0",
    ];

    private readonly string folder;
    private readonly string logFile;
    private readonly PostgresLauncher launcher;
    private readonly Lock gate = new();
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private SafeFileHandle? socketFolder;
    private Process? server;
    private bool hasAnswered;
    private bool isStopping;

    private EmbeddedPostgres(string folder, PostgresPrograms programs)
    {
        this.folder = folder;
        logFile = folder + ".log";
        launcher = new PostgresLauncher(programs, logFile);
    }

    public string ConnectionString => $"Host=/proc/self/fd/{socketFolder?.DangerousGetHandle()};Username={User};Database=postgres";

    public static string FolderIn(string stateFolder) => Path.Join(stateFolder, "postgres");

    public static async Task<EmbeddedPostgres> StartAsync(string stateFolder, string? programsFolder, CancellationToken cancel)
    {
        var folder = FolderIn(stateFolder);
        var postgres = new EmbeddedPostgres(folder, await PostgresPrograms.ChooseAsync(folder, programsFolder));
        try
        {
            await postgres.OpenAsync(cancel);
            return postgres;
        }
        catch
        {
            await postgres.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        lock (gate)
        {
            isStopping = true;
            if (server is { HasExited: false })
            {
                _ = Libc.Signal(server.Id, Libc.Interrupt);
            }
        }

        if (socketFolder is not null)
        {
            await ended.Task;
            socketFolder.Dispose();
        }
    }

    private async Task OpenAsync(CancellationToken cancel)
    {
        if (File.Exists(logFile) && new FileInfo(logFile).Length > LargestLog)
        {
            File.Move(logFile, logFile + ".1", overwrite: true);
        }

        if (!Path.Exists(folder) || (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            await CreateAsync();
        }

        // A copy or a restore tends to lose the owner and the mode that PostgreSQL insists on.
        socketFolder = Disk.OpenRead(folder);
        try
        {
            await launcher.PrepareAsync(folder);
            File.SetUnixFileMode(folder, WholeFile.Private | UnixFileMode.UserExecute);
            await PostgresLeftovers.ClearAsync(folder, cancel);
        }
        catch
        {
            ended.SetResult();
            throw;
        }

        new Thread(Supervise) { IsBackground = true, Name = "PostgreSQL" }.Start();
        await WaitUntilAnsweringAsync(cancel);
    }

    // Made under another name, so that a start that is cut short leaves no half of a database.
    private async Task CreateAsync()
    {
        var target = Disk.RealPath(folder) ?? folder;
        var unfinished = target + ".unfinished";
        if (Directory.Exists(unfinished))
        {
            Directory.Delete(unfinished, recursive: true);
        }

        Directory.CreateDirectory(unfinished, WholeFile.Private | UnixFileMode.UserExecute);
        await launcher.PrepareAsync(unfinished);
        var succeeded = await Task.Factory.StartNew(
            () =>
            {
                using var initdb = launcher.Start(
                    unfinished,
                    "initdb",
                    "-D",
                    PostgresLauncher.Folder,
                    "-U",
                    User,
                    "--auth=trust",
                    "--encoding=UTF8",
                    "--locale=C",
                    "--data-checksums");
                initdb.WaitForExit();
                return initdb.ExitCode == 0;
            },
            TaskCreationOptions.LongRunning);
        if (!succeeded)
        {
            Directory.Delete(unfinished, recursive: true);
            throw Failure("could not make its database");
        }

        if (Directory.Exists(target))
        {
            Directory.Delete(target);
        }

        Directory.Move(unfinished, target);
    }

    // On a thread of its own for all its life, because the server stops when the thread that started it ends.
    private void Supervise()
    {
        do
        {
            lock (gate)
            {
                if (isStopping)
                {
                    break;
                }

                server?.Dispose();
                server = launcher.Start(folder, "postgres", Options);
            }

            server.WaitForExit();
        }
        while (ShouldRestart());
        ended.SetResult();
    }

    private bool ShouldRestart()
    {
        lock (gate)
        {
            // The workers of a server that was killed hold on to its memory for a moment.
            if (isStopping || !(hasAnswered || LastComplaint().Contains("shared memory block", StringComparison.Ordinal)))
            {
                return false;
            }
        }

        Console.Error.WriteLine($"lada: PostgreSQL has stopped, and is being started again; see {logFile}.");
        Thread.Sleep(TimeSpan.FromSeconds(1));
        return true;
    }

    // With no deadline: after a power cut, recovery takes as long as it takes.
    private async Task WaitUntilAnsweringAsync(CancellationToken cancel)
    {
        while (!ended.Task.IsCompleted)
        {
            try
            {
                await using var connection = new NpgsqlConnection(ConnectionStrings.Tune(ConnectionString + ";Pooling=false"));
                await connection.OpenAsync(cancel);
                lock (gate)
                {
                    hasAnswered = true;
                }

                return;
            }
            catch (NpgsqlException failure) when (failure is not PostgresException { IsTransient: false })
            {
                await Task.Delay(TimeSpan.FromMilliseconds(25), cancel);
            }
        }

        throw Failure("did not start");
    }

    private OperatorException Failure(string what) => new($"PostgreSQL {what}: {LastComplaint()} (see {logFile}).");

    private string LastComplaint()
    {
        var lines = File.Exists(logFile) ? File.ReadLines(logFile).TakeLast(8).Where(line => line.Length > 0).ToList() : [];
        string[] marks = ["FATAL:", "PANIC:", "error:"];
        var complaint = lines.FindLast(line => marks.Any(line.Contains)) ?? lines.LastOrDefault() ?? "it gave no reason";
        return complaint.Replace(PostgresLauncher.Folder, folder, StringComparison.Ordinal).Trim();
    }
}
