using System.Globalization;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Silo.Database;

/// <summary>Clears up after a Lada that was killed, or a machine that lost its power.</summary>
internal static class PostgresLeftovers
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static async Task ClearAsync(string folder, CancellationToken cancel)
    {
        var pidFile = Path.Join(folder, "postmaster.pid");
        if (ReadPid(pidFile) is { } pid && IsServerOf(pid, folder))
        {
            // It was told to stop when its Lada died, and is usually doing so.
            _ = Libc.Signal(pid, Libc.Interrupt);
            for (var deadline = DateTime.UtcNow + Patience;
                IsServerOf(pid, folder);
                await Task.Delay(TimeSpan.FromMilliseconds(50), cancel))
            {
                if (DateTime.UtcNow > deadline)
                {
                    throw new OperatorException($"A PostgreSQL server (process {pid}) still runs in {folder}, and does not stop.");
                }
            }
        }

        // PostgreSQL would believe these if the number in them now belongs to another process. Its own check of
        // the folder's shared memory still keeps a second server out.
        File.Delete(pidFile);
        File.Delete(Path.Join(folder, ".s.PGSQL.5432.lock"));
    }

    private static int? ReadPid(string pidFile)
    {
        try
        {
            return int.TryParse(File.ReadLines(pidFile).FirstOrDefault(), CultureInfo.InvariantCulture, out var pid) && pid > 1
                ? pid
                : null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private static bool IsServerOf(int pid, string folder)
    {
        try
        {
            var isPostgres = File.ReadAllText($"/proc/{pid}/cmdline")
                .Split('\0')[0]
                .EndsWith("/postgres", StringComparison.Ordinal);
            return isPostgres
                && Disk.Stat($"/proc/{pid}/cwd") is { } workingFolder
                && workingFolder.Identity == Disk.Stat(folder)?.Identity;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
