using System.Net;

namespace Lada.Tests.Hosting;

public sealed class CommandLineTests : IAsyncDisposable
{
    private readonly TempFolder folder = new();

    private string Data => folder["data"];

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    [Fact]
    public async Task The_first_start_prints_a_password_that_works_until_it_is_reset()
    {
        string password;
        await using (var first = await LadaProcess.ServeAsync(Data, LadaProcess.OwnPorts()))
        {
            password = PasswordIn(first.Output);
        }

        await using var second = await LadaProcess.ServeAsync(Data, LadaProcess.OwnPorts());
        Assert.DoesNotContain("password", second.Output);
        using var browser = new LadaClient(second.Address);
        await browser.SignInAsync(password);
        Assert.Equal(HttpStatusCode.OK, await browser.StatusAsync("/admin"));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Path.Join(Data, "admin-token")));

        var renewed = PasswordIn((await LadaProcess.RunAsync(null, "password", "--data", Data)).Output);
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.SignInAsync(password)).StatusCode);
        Assert.Equal(HttpStatusCode.Redirect, (await browser.SignInAsync(renewed)).StatusCode);
    }

    [Fact]
    public async Task Scan_and_tasks_find_the_server_and_report_success_and_failure()
    {
        var settings = LadaProcess.OwnPorts();
        settings["LADA_DATABASE"] = await SharedPostgres.CreateDatabaseAsync();
        await using var lada = await LadaProcess.ServeAsync(Data, settings);
        Assert.Equal((0, "Checked 0 files; nothing changed\n"), await LadaProcess.RunAsync(null, "scan", "--data", Data));
        await new TestArchive(Path.Join(Data, "archive")).AddVideoAsync("new");
        Assert.Equal(
            (0, "Checked 2 files; read 1 new or changed item\n"),
            await LadaProcess.RunAsync(null, "scan", "--data", Data));
        Assert.Matches(
            @"\n\w{12} +scan +done +100% .* read 1 new",
            (await LadaProcess.RunAsync(null, "tasks", "--data", Data)).Output);

        var (exitCode, output) = await LadaProcess.RunAsync(new() { ["LADA_ADMIN_TOKEN"] = "wrong" }, "scan", "--data", Data);
        Assert.Equal((1, true), (exitCode, output.Contains("refused the admin token", StringComparison.Ordinal)));

        await SharedPostgres.ExecuteAsync(settings["LADA_DATABASE"], "DROP TABLE scanned_folders");
        (exitCode, output) = await LadaProcess.RunAsync(null, "scan", "--data", Data);
        Assert.Equal(1, exitCode);
        Assert.StartsWith("lada: The scan failed: ", output);

        await lada.StopAsync();
        (exitCode, output) = await LadaProcess.RunAsync(null, "scan", "--data", Data);
        Assert.Equal(1, exitCode);
        Assert.StartsWith("lada: No Lada is running", output);
    }

    [Fact]
    public async Task Doctor_names_what_is_missing_or_too_old_and_the_command_that_mends_it()
    {
        var (exitCode, output) = await LadaProcess.RunAsync(null, "doctor", "--data", Data);
        Assert.Equal(0, exitCode);
        Assert.Matches(@"ok +ffmpeg +\S+", output);
        Assert.Matches(@"ok +PostGIS[\s\S]*ok +osm2pgsql +\d", output);
        Assert.Matches(@"ok +HEIC +\S+ decodes a sample", output);
        Assert.False(Directory.Exists(Data));

        // Here libheif has its decoder built in, so a script answers as one does that lacks the plug-in.
        new TestArchive(folder.Path).Write(
            "bin/heif-dec", "#!/bin/sh\necho 'Could not decode image: Unsupported codec' >&2\nexit 1\n");
        File.SetUnixFileMode(folder["bin/heif-dec"], UnixFileMode.UserRead | UnixFileMode.UserExecute);

        // No ffmpeg of ten years ago can be installed, so a script gives its answer.
        new TestArchive(folder.Path).Write("bin/ffmpeg", "#!/bin/sh\necho 'ffmpeg version 2.8.17 Copyright (c) 2000-2020'\n");
        File.SetUnixFileMode(folder["bin/ffmpeg"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Dictionary<string, string> bare = new()
        {
            ["PATH"] = folder["bin"],
            ["LADA_POSTGRES_BIN"] = folder["bin"],
            ["LADA_ARCHIV"] = "typo",
        };
        (exitCode, output) = await LadaProcess.RunAsync(bare, "doctor", "--data", Data, "--archive", folder["absent"]);
        Assert.Equal(1, exitCode);
        Assert.Matches(@"problem +ffmpeg +2\.8\.17 is too old.*apt install", output);
        Assert.Matches(@"problem +ffprobe +It is missing\. Run `apt install ffmpeg`", output);
        Assert.Matches(@"note +HEIC .*Unsupported codec.*apt install libheif-plugin-libde265", output);
        Assert.Matches(@"problem +PostgreSQL", output);
        Assert.Matches(@"problem +Archive .*does not exist", output);
        Assert.Matches(@"note +Settings +LADA_ARCHIV is no setting", output);
    }

    [Fact, Trait("Needs", "publish")]
    public async Task The_packed_tool_installs_and_serves_outside_the_checkout()
    {
        var packages = Environment.GetEnvironmentVariable("TEST_PACKAGES");
        Assert.SkipWhen(packages is null, "tests/run.sh packs the tool.");
        await Shell.RunAsync(
            "env",
            "-C",
            folder.Path,
            "dotnet",
            "tool",
            "install",
            "Lada",
            "--tool-path",
            folder["tool"],
            "--source",
            packages);
        await new TestArchive(folder["videos"]).AddVideoAsync("packed");

        string[] command = [folder["tool/lada"], "serve", "--data", "data", "--archive", "videos"];
        await using var lada = await new LadaProcess(command, LadaProcess.OwnPorts(), folder.Path).WaitUntilServingAsync();
        Assert.Equal(0, (await LadaProcess.RunAsync(null, "scan", "--data", Data)).ExitCode);
        using var viewer = new LadaClient(lada.Address);
        Assert.Equal(["Title of packed"], (await viewer.GetStringAsync("/youtube")).CardTitles());
        Assert.NotEmpty(await viewer.GetByteArrayAsync("/youtube/thumbnail/packed.jpg"));
        Assert.NotEmpty(await viewer.GetByteArrayAsync("/assets/inter-latin-wght-normal.woff2"));
    }

    private static string PasswordIn(string output) => output.Split("password: ")[1].Split('\n')[0];
}
