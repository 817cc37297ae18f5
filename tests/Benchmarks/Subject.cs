using System.Globalization;
using System.Text.Json;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>The Lada under measurement, with its embedded PostgreSQL.</summary>
internal sealed class Subject(LadaProcess process, string data) : IAsyncDisposable
{
    public LadaClient Admin { get; } = new(process.Address, LadaClient.Token);

    public LadaClient Viewer { get; } = new(process.Address);

    public string Database => $"Host={Path.Join(data, "postgres")};Username=lada;Database=postgres;Command Timeout=0";

    public string Address => process.Address;

    public string Log => process.Output;

    public double Megabytes => Read($"/proc/{process.Id}/status", "VmRSS:");

    public double SharedOutMegabytes => Read($"/proc/{process.Id}/smaps_rollup", "Pss:");

    public double PeakMegabytes => Read($"/proc/{process.Id}/status", "VmHWM:");

    public int Id => process.Id;

    /// <summary>The programs that it has started and not yet seen end.</summary>
    public List<string> ChildNames =>
    [
        .. Directory.EnumerateDirectories($"/proc/{process.Id}/task")
            .SelectMany(thread => TryRead($"{thread}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(child => TryRead($"/proc/{child}/comm").Trim()),
    ];

    public double PostgresMegabytes => PostgresProcesses.Sum(id => Read($"/proc/{id}/smaps_rollup", "Pss:"));

    public double DatabaseMegabytes =>
        Directory.GetFiles(Path.Join(data, "postgres/base"), "*", SearchOption.AllDirectories).Sum(file => new FileInfo(file).Length) / 1e6;

    public double PostgresCpuSeconds => PostgresProcesses.Sum(CpuSeconds);

    private IEnumerable<int> PostgresProcesses
    {
        get
        {
            var server = File.ReadLines(Path.Join(data, "postgres", "postmaster.pid")).First();
            var workers = File.ReadAllText($"/proc/{server}/task/{server}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return workers.Append(server).Select(id => int.Parse(id, CultureInfo.InvariantCulture));
        }
    }

    /// <summary>In user and kernel mode, with that of its children that have ended.</summary>
    public static double CpuSeconds(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Split(") ")[1].Split(' ')[11..15].Sum(ticks => long.Parse(ticks, null)) / 100.0;
        }
        catch (IOException)
        {
            return 0;
        }
    }

    /// <param name="archive">Null for the demo's.</param>
    public static async Task<Subject> StartAsync(string data, string? archive, long? heapLimit = null)
    {
        var settings = LadaProcess.OwnPorts();
        if (heapLimit is not null)
        {
            settings["DOTNET_GCHeapHardLimit"] = $"{heapLimit:x}";
        }

        settings["LADA_ADMIN_TOKEN"] = LadaClient.Token;
        return archive is null
            ? new Subject(await LadaProcess.ServeAsync(data, settings, "--demo"), Path.Join(data, "demo"))
            : new Subject(await LadaProcess.ServeAsync(data, settings, "--archive", archive), data);
    }

    /// <summary>Times a first scan: the files are moved into the empty archive of a Lada that is idle.</summary>
    public async Task<double> AdoptAsync(string prepared, string archive, int videos)
    {
        await Admin.ScanAsync();
        Directory.Move(prepared, Path.Join(archive, "youtube"));
        var seconds = await Report.SecondsAsync(() => Admin.ScanAsync(TimeSpan.FromMinutes(20)));
        return await Admin.TotalAsync("/api/videos?limit=0") == videos
            ? seconds
            : throw new InvalidOperationException("The scan did not find every video.");
    }

    /// <summary>A scan leaves new files to be read in the background, which is not to run during other measurements.</summary>
    public async Task WaitForChecksumsAsync()
    {
        while ((await Admin.JsonAsync("/api/tasks?limit=20")).GetProperty("items").EnumerateArray().Any(IsReading))
        {
            await Task.Delay(500);
        }

        static bool IsReading(JsonElement task) =>
            task.GetProperty("kind").GetString() == "checksums" && task.GetProperty("state").GetString() is "queued" or "running";
    }

    public async Task<double> MillisecondsAsync(string path) => 1_000 * await Report.SecondsAsync(() => Admin.GetByteArrayAsync(path));

    public Task<string> PsqlAsync(params string[] commands) => Shell.RunAsync(
        ["psql", "-X", "-v", "ON_ERROR_STOP=1", "-h", Path.Join(data, "postgres"), "-U", "lada", "postgres",
            .. commands.Select(command => $"--command={command}")]);

    public async ValueTask DisposeAsync()
    {
        Admin.Dispose();
        Viewer.Dispose();
        await process.DisposeAsync();
    }

    private static string TryRead(string file)
    {
        try
        {
            return File.ReadAllText(file);
        }
        catch (IOException)
        {
            // The process or thread has just ended.
            return "";
        }
    }

    private static double Read(string file, string label)
    {
        try
        {
            var line = File.ReadLines(file).First(line => line.StartsWith(label, StringComparison.Ordinal));
            return double.Parse(line[label.Length..^"kB".Length], CultureInfo.InvariantCulture) * 1024 / 1e6;
        }
        catch (IOException)
        {
            // A worker that has just ended.
            return 0;
        }
    }
}
