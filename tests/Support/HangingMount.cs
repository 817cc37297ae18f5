using System.Diagnostics;

namespace Lada.Tests.Support;

/// <summary>
/// A real FUSE mount that can be told to hang. Only what is started with <see cref="Inside"/> can see it.
/// </summary>
internal sealed class HangingMount : IDisposable
{
    private readonly Process server;

    private HangingMount(string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        server = Process.Start(start)!;
    }

    /// <summary>What to put before a command, so that it runs in the mount's namespace.</summary>
    public string[] Inside => ["nsenter", $"--mount=/proc/{server.Id}/ns/mnt"];

    public static async Task<bool> IsPossibleAsync()
    {
        const string Trial = "exec 3<>/dev/fuse && mount -t tmpfs trial /tmp";
        await using var trial = new LadaProcess(["unshare", "--mount", "sh", "-c", Trial]);
        return await trial.WaitForExitAsync() == 0;
    }

    /// <param name="beside">A mount whose namespace it joins; null makes a new one.</param>
    public static async Task<HangingMount> StartAsync(string source, string place, HangingMount? beside = null)
    {
        Directory.CreateDirectory(source);
        Directory.CreateDirectory(place);
        var script = Path.Join(Checkout.Root, "tests/Support/hanging_mount.py");
        var enclosure = beside?.Inside ?? ["unshare", "--mount"];
        var mount = new HangingMount([.. enclosure, "/usr/bin/python3", script, source, place]);
        try
        {
            await mount.ExpectAsync("mounted");
            return mount;
        }
        catch
        {
            mount.Dispose();
            throw;
        }
    }

    public Task HangAsync()
    {
        server.StandardInput.WriteLine("hang");
        return ExpectAsync("hung");
    }

    /// <summary>Has it hang at the next read of a file, and returns once the action has brought that about.</summary>
    public async Task HangOnReadAsync(string fileName, Func<Task> action)
    {
        await server.StandardInput.WriteLineAsync($"hang-on-read {fileName}");
        await ExpectAsync("ready");
        await action();
        await ExpectAsync("hung");
    }

    public void Resume() => server.StandardInput.WriteLine("resume");

    /// <summary>All who wait for the mount get an error, so nothing stays stuck.</summary>
    public void Dispose()
    {
        server.Kill();
        server.Dispose();
    }

    private async Task ExpectAsync(string word) =>
        Assert.Equal(word, await server.StandardOutput.ReadLineAsync().WaitAsync(Wait.Patience));
}
