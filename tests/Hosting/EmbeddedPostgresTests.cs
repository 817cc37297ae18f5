using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Lada.Tests.Hosting;

/// <summary>Real `lada` processes, each with the PostgreSQL that it starts itself.</summary>
public sealed class EmbeddedPostgresTests : IAsyncDisposable
{
    private readonly TempFolder folder = new();

    private string Data => folder["data"];

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    [Fact]
    public async Task It_starts_below_a_private_folder_with_a_long_odd_path_and_stops_with_lada()
    {
        var data = folder[$"a b, \"c\" 'd'; $e=é/{new string('x', 200)}/{new string('y', 200)}"];
        await using var lada = await LadaProcess.ServeAsync(data, LadaProcess.OwnPorts());
        using var client = new LadaClient(lada.Address);
        Assert.Equal(HttpStatusCode.OK, await client.StatusAsync("/healthz"));
        Assert.Contains("archive", await client.GetStringAsync("/"));
        var server = ServerOf(data);

        Assert.Equal(0, await lada.StopAsync());
        Assert.False(IsRunning(server));
        Assert.False(File.Exists(Path.Join(data, "postgres/postmaster.pid")));
        Assert.DoesNotMatch("warn|fail|Exception", lada.Output);
    }

    [Fact]
    public async Task It_runs_unprivileged_on_a_read_only_archive_and_a_closed_folder_loses_nothing()
    {
        var archive = new TestArchive(folder["archive"]);
        await archive.AddVideoAsync("open");
        await archive.AddVideoAsync("closed", path: "youtube/closed/v.mkv");
        await Shell.RunAsync("chmod", "-R", "a+rX,a-w", archive.Root);
        await using var lada = await Unprivileged.ServeAsync(folder, Data, archive.Root);
        using var admin = new LadaClient(lada.Address, LadaClient.Token);
        await admin.ScanAsync();
        Assert.NotEmpty(await admin.GetByteArrayAsync("/youtube/thumbnail/open.jpg"));

        File.SetUnixFileMode(archive["youtube/closed"], UnixFileMode.None);
        await admin.ScanAsync();
        Assert.Equal(["False", "False"], (await admin.JsonAsync("/api/videos")).Each("missing"));
        Assert.Equal(
            ["The folder cannot be read: Permission denied."],
            (await admin.JsonAsync("/api/scan/problems")).Each("reason"));
        Assert.Equal(HttpStatusCode.Forbidden, await admin.StatusAsync("/data/youtube/closed/"));
    }

    [Fact]
    public async Task After_kill_9_in_a_scan_it_starts_again_and_the_scan_finishes()
    {
        var archive = new TestArchive(folder["archive"]);
        for (var i = 0; i < 3_000; i++)
        {
            await archive.AddVideoAsync($"v{i}", path: $"youtube/{i % 7}/v{i}.mkv");
        }

        await using var first = await LadaProcess.ServeAsync(Data, WithToken(), "--archive", archive.Root);
        using var before = new LadaClient(first.Address, LadaClient.Token);
        var scan = (await before.JsonAsync("/api/tasks")).Each("id")[0];
        await Wait.UntilAsync(async () => await before.TotalAsync("/api/videos") > 0, "the scan has stored something");
        var server = ServerOf(Data);
        await first.KillAsync();

        // On another silo port, which Orleans alone would take for a second silo and wait for the first.
        await using var second = await LadaProcess.ServeAsync(Data, WithToken(), "--archive", archive.Root);
        using var after = new LadaClient(second.Address, LadaClient.Token);
        Assert.Equal("done", (await after.WaitForTaskAsync(scan)).Text("state"));
        Assert.Equal((3_000, 3_000), (await after.TotalAsync("/api/videos"), await after.TotalAsync("/api/videos?q=title")));

        await second.KillAsync();
        await Wait.UntilAsync(
            () => !IsRunning(server) && !File.Exists(Path.Join(Data, "postgres/postmaster.pid")),
            "no PostgreSQL is left");
    }

    [Fact]
    public async Task A_killed_postgresql_is_started_again_and_a_stale_pid_file_harms_nobody()
    {
        await using (var lada = await LadaProcess.ServeAsync(Data, WithToken()))
        {
            using var admin = new LadaClient(lada.Address, LadaClient.Token);
            await admin.ScanAsync();
            Process.GetProcessById(ServerOf(Data)).Kill();
            await Wait.UntilAsync(() => lada.Output.Contains("being started again", StringComparison.Ordinal), "Lada notices");
            await Wait.UntilAsync(async () => await admin.StatusAsync("/youtube") == HttpStatusCode.OK, "pages work again");
        }

        // After a power cut the number in the file can be anyone's.
        using var bystander = Process.Start("sleep", "600");
        try
        {
            await File.WriteAllTextAsync(Path.Join(Data, "postgres/postmaster.pid"), $"{bystander.Id}\n");
            await using var again = await LadaProcess.ServeAsync(Data, WithToken());
            Assert.False(bystander.HasExited);
        }
        finally
        {
            bystander.Kill();
        }
    }

    [Fact]
    public async Task A_second_lada_on_one_data_folder_is_refused_and_one_on_another_runs_beside_it()
    {
        await using var first = await LadaProcess.ServeAsync(Data, WithToken());
        await AssertRefusedAsync(WithToken(), $"Another Lada is already running on the data folder {Data}, at {first.Address}");

        await using var beside = await LadaProcess.ServeAsync(folder["other"], WithToken());
        Assert.Equal(0, (await LadaProcess.RunAsync(WithToken(), "scan", "--data", Data)).ExitCode);
    }

    [Theory]
    [InlineData("LADA_URLS", "http://127.0.0.1:", "--urls")]
    [InlineData("LADA_SILO_PORT", "", "LADA_SILO_PORT")]
    public async Task A_busy_port_is_named(string setting, string prefix, string advice)
    {
        var port = FreePorts.Next();
        using var holder = new TcpListener(IPAddress.Loopback, port);
        holder.Start();
        await AssertRefusedAsync(WithToken((setting, $"{prefix}{port}")), $"port {port} is already in use", advice);
    }

    [Fact]
    public async Task A_database_of_another_major_version_is_named_and_left_alone()
    {
        var data = new TestArchive(Data);
        data.Write("postgres/PG_VERSION", "9.6\n");
        await AssertRefusedAsync(WithToken(), "was made by PostgreSQL 9.6, but only");
        Assert.Equal([data["postgres/PG_VERSION"]], Directory.GetFileSystemEntries(data["postgres"]));
    }

    [Fact]
    public Task A_database_that_does_not_answer_is_named_without_its_password() =>
        AssertRefusedAsync(
            WithToken(("LADA_DATABASE", $"Host=127.0.0.1;Port={FreePorts.Next()};Username=u;Password=hunter2")),
            "The database cannot be used");

    private static Dictionary<string, string> WithToken(params (string Name, string Value)[] more)
    {
        var settings = LadaProcess.OwnPorts();
        Array.ForEach([("LADA_ADMIN_TOKEN", LadaClient.Token), .. more], setting => settings[setting.Item1] = setting.Item2);
        return settings;
    }

    private static int ServerOf(string data) =>
        int.Parse(File.ReadLines(Path.Join(data, "postgres/postmaster.pid")).First(), CultureInfo.InvariantCulture);

    // A process that has ended but was not yet collected has no command line.
    private static bool IsRunning(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/cmdline").Length > 0;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private async Task AssertRefusedAsync(Dictionary<string, string> settings, params string[] reasons)
    {
        var (exitCode, output) = await LadaProcess.RunAsync(settings, "serve", "--data", Data);
        Assert.Equal(1, exitCode);
        Assert.Matches(@"\Alada: [^\n]*\n\z", output);
        Assert.All(reasons, reason => Assert.Contains(reason, output));
        Assert.DoesNotContain("hunter2", output);
    }
}
