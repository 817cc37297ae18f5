using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Lada.Tests.Support;

/// <summary>A real `lada` process.</summary>
internal sealed class LadaProcess : IAsyncDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();

    /// <param name="command">The program and its arguments.</param>
    public LadaProcess(IEnumerable<string> command, Dictionary<string, string>? environment = null, string? workingFolder = null)
    {
        var start = new ProcessStartInfo(command.First(), command.Skip(1))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = workingFolder ?? "/",
        };
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("LADA_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        Id = process.Id;
        process.OutputDataReceived += Collect;
        process.ErrorDataReceived += Collect;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>The published program where a run script has built it, otherwise the one beside the tests.</summary>
    public static string Program => Environment.GetEnvironmentVariable("TEST_LADA") ?? Path.Join(AppContext.BaseDirectory, "lada");

    public int Id { get; }

    public string Address { get; private set; } = "";

    public string Output
    {
        get
        {
            lock (output)
            {
                return output.ToString();
            }
        }
    }

    /// <summary>Settings that keep a Lada off every port that another might use, and off the internet.</summary>
    public static Dictionary<string, string> OwnPorts() => new()
    {
        ["LADA_SPONSORBLOCK_URL"] = "off",
        ["LADA_YTDLP"] = "yt-dlp",
        ["LADA_URLS"] = "http://127.0.0.1:0",
        ["LADA_SILO_PORT"] = FreePorts.Next().ToString(CultureInfo.InvariantCulture),
    };

    /// <summary>Settings for a Lada whose database outlasts it, so that a test can kill it and start the next one.</summary>
    public static Dictionary<string, string> SettingsFor(string database, string archive) => new(OwnPorts())
    {
        ["LADA_DATABASE"] = database,
        ["LADA_ADMIN_TOKEN"] = LadaClient.Token,
        ["LADA_ARCHIVE"] = Directory.CreateDirectory(archive).FullName,
    };

    public static Task<LadaProcess> ServeAsync(string data, Dictionary<string, string> environment, params string[] options) =>
        new LadaProcess([Program, "serve", "--data", data, .. options], environment).WaitUntilServingAsync();

    public static async Task<(int ExitCode, string Output)> RunAsync(
        Dictionary<string, string>? environment,
        params string[] arguments)
    {
        await using var lada = new LadaProcess([Program, .. arguments], environment);
        return (await lada.WaitForExitAsync(), lada.Output);
    }

    public async Task<LadaProcess> WaitUntilServingAsync(TimeSpan? patience = null)
    {
        const string Announcement = "Lada is running at ";
        try
        {
            await Wait.UntilAsync(
                () => Output.Contains(Announcement, StringComparison.Ordinal) || process.HasExited,
                "Lada starts",
                patience);
            Address = process.HasExited
                ? throw new InvalidOperationException("Lada ended.")
                : Output.Split(Announcement)[1].Split(' ')[0];
            return this;
        }
        catch (Exception failure)
        {
            await DisposeAsync();
            throw new InvalidOperationException($"Lada did not start:\n{Output}", failure);
        }
    }

    public async Task<int> WaitForExitAsync(TimeSpan? patience = null)
    {
        await process.WaitForExitAsync().WaitAsync(patience ?? Wait.Patience);
        return process.ExitCode;
    }

    public Task<int> StopAsync()
    {
        using var signal = Process.Start("/bin/sh", ["-c", "kill -TERM $0", $"{process.Id}"]);
        signal.WaitForExit();
        return WaitForExitAsync();
    }

    /// <summary>kill -9, of Lada alone.</summary>
    public Task KillAsync()
    {
        process.Kill();
        return WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            if (!process.HasExited)
            {
                await StopAsync();
            }
        }
        finally
        {
            process.Kill();
            process.Dispose();
        }
    }

    private void Collect(object sender, DataReceivedEventArgs line)
    {
        lock (output)
        {
            output.Append(line.Data is null ? "" : line.Data + "\n");
        }
    }
}
