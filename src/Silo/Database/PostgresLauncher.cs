using System.Diagnostics;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;

namespace Lada.Silo.Database;

/// <summary>
/// Starts PostgreSQL's programs on a database folder, which they get as an open descriptor and know only as
/// /proc/self/fd/3. So it does not matter how long the folder's path is (a socket's may have 107 bytes), what
/// characters it holds, or that the user they run as could not reach it through a 0700 folder above.
/// </summary>
internal sealed class PostgresLauncher(PostgresPrograms programs, string logFile)
{
    public const string Folder = "/proc/self/fd/3";

    private const string Redirect = """exec 3<"$1" >>"$2" 2>&1 </dev/null; shift 2; cd /; exec "$@" """;

    private string[] changeUser = [];
    private string[] userOptions = [];

    /// <summary>PostgreSQL refuses root. So root runs it as the folder's owner, and gives a folder of its own away.</summary>
    public async Task PrepareAsync(string folder)
    {
        if (!Environment.IsPrivilegedProcess || Disk.Stat(folder) is not { } status)
        {
            return;
        }

        if (status.Owner == 0 && !await TryGiveAwayAsync(folder, "postgres:") && !await TryGiveAwayAsync(folder, "65534:65534"))
        {
            // In a container that has only root, a user namespace lends it another number.
            (changeUser, userOptions) = (["unshare", "--user", "--map-user=1000", "--map-group=1000"], []);
            return;
        }

        var owned = Disk.Stat(folder)!.Value;
        (changeUser, userOptions) = ([], [$"--reuid={owned.Owner}", $"--regid={owned.Group}", "--clear-groups"]);
    }

    /// <summary>The program is told to stop when the calling thread ends, and so also when Lada is killed.</summary>
    public Process Start(string folder, string program, params string[] arguments)
    {
        // In a session of its own, so that Ctrl+C reaches only Lada, which stops the silo first.
        string[] command =
        [
            "-c",
            Redirect,
            "sh",
            folder,
            logFile,
            "setsid",
            .. changeUser,
            "setpriv",
            .. userOptions,
            "--pdeathsig",
            "INT",
            Path.Join(programs.Folder, program),
            .. arguments,
        ];
        var start = new ProcessStartInfo("/bin/sh", command);

        // PGPORT and its kind would redirect the server, and Lada's secrets are none of its business.
        start.Environment.Clear();
        start.Environment["PATH"] = Environment.GetEnvironmentVariable("PATH");
        start.Environment["LC_ALL"] = "C";
        return Process.Start(start)!;
    }

    private static async Task<bool> TryGiveAwayAsync(string folder, string owner)
    {
        try
        {
            await ProgramRunner.RunAsync(
                "chown",
                ["-R", "-H", "--", owner, folder],
                TimeSpan.FromMinutes(5),
                CancellationToken.None);
            return true;
        }
        catch (ProgramFailedException)
        {
            return false;
        }
    }
}
