using Lada.Tests.Features.Youtube.Fetching;
using Microsoft.AspNetCore.Http;

namespace Lada.Tests.Jobs;

public class FullDiskTests
{
    // Lada runs in a mount namespace of its own, so the small disk goes when it does.
    private const string OnSmallDisk = """mount -t tmpfs -o size=16m small "$0" && exec "$@" """;

    [Fact]
    public async Task Low_space_pauses_the_queue_before_the_disk_fills_and_the_work_goes_on_once_there_is_room()
    {
        await using var folder = new TempFolder();
        await using var site = new VideoSite();
        var disk = Directory.CreateDirectory(folder["small"]).FullName;
        var settings = new Dictionary<string, string>(LadaProcess.OwnPorts())
        {
            ["LADA_DATABASE"] = await SharedPostgres.CreateDatabaseAsync(),
            ["LADA_ADMIN_TOKEN"] = LadaClient.Token,
            ["LADA_YTDLP"] = VideoSite.YtDlp,

            // On another disk, so that a finished video has to be copied across.
            ["LADA_ROOTS__YOUTUBE_TMP"] = Directory.CreateDirectory(folder["work"]).FullName,
        };
        string[] unshare = Environment.IsPrivilegedProcess ? ["unshare", "--mount"] : ["unshare", "--mount", "--map-root-user"];
        await using var lada = await new LadaProcess(
            [.. unshare, "sh", "-c", OnSmallDisk, disk, LadaProcess.Program, "serve", "--data", folder["data"], "--archive", disk],
            settings).WaitUntilServingAsync();
        using var admin = new LadaClient(lada.Address, LadaClient.Token);
        var inside = $"/proc/{lada.Id}/root{disk}";
        await File.WriteAllBytesAsync($"{inside}/ballast", new byte[10 << 20]);

        // With no length, so that only watching the disk can stop it.
        var content = LoopbackSite.Noise(8 << 20);
        var file = await admin.FetchAsync(site.Serve("/big", (HttpContext http) => http.Response.Body.WriteAsync(content).AsTask()));
        await admin.UntilAsync(
            file,
            download => download.Text("error")?.StartsWith("Low disk space", StringComparison.Ordinal) == true,
            "it stops");
        Assert.InRange(long.Parse((await Shell.RunAsync("stat", "-f", "-c", "%a", $"{inside}/")).Trim(), null) * 4096, 400_000, 1_700_000);

        await site.UploadAsync("waitsItsTurn");
        await Wait.UntilAsync(
            async () => (await admin.GetStringAsync("/admin")).Contains("Waiting. Low disk space", StringComparison.Ordinal),
            "/admin says so");
        File.Delete($"{inside}/ballast");
        await admin.SuccessOfAsync(await admin.StartAsync("/api/downloads", new { url = site.WatchUrl("waitsItsTurn") }));
        await admin.SuccessOfAsync(file);
        Assert.Equal(content, await File.ReadAllBytesAsync($"{inside}/downloads/big"));
        Assert.Equal("2", (await admin.JsonAsync("/api/videos/waitsItsTurn")).Text("duration"));
        Assert.DoesNotContain(Downloading.FilesIn($"{inside}/youtube"), name => name.EndsWith(".tmp", StringComparison.Ordinal));
    }
}
