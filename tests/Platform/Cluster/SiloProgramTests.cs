using Lada.Tests.Features.Youtube.Fetching;

namespace Lada.Tests.Platform.Cluster;

public class SiloProgramTests
{
    [Fact]
    public async Task Each_silo_that_fetches_reports_and_updates_its_own_yt_dlp()
    {
        await using var first = new TestLada();
        first.Settings["LADA_YTDLP"] = VideoSite.YtDlpClaiming("2024.01.01", first.Folder["yt-dlp"]);
        await first.StartAsync();
        await using var second = new TestLada();
        second.Settings["LADA_YTDLP"] = VideoSite.YtDlpClaiming("2024.02.02", second.Folder["yt-dlp"]);
        second.Settings["LADA_DATABASE"] = first.Database;
        await second.StartAsync();
        await Wait.UntilAsync(async () => await first.Admin.TotalAsync("/api/programs") == 2, "the first silo knows the second");

        var silos = (await first.Admin.JsonAsync("/api/programs")).GetProperty("items").EnumerateArray();
        Assert.Equal(["2024.01.01", "2024.02.02"], silos.Select(silo => silo.Each("version", "programs")[1]).Order());

        var task = await second.Admin.WaitForTaskAsync(await second.Admin.StartAsync("/api/programs/yt-dlp/update"));
        Assert.Contains("version 2024.01.01", task.Text("summary"));
        Assert.Contains("version 2024.02.02", task.Text("summary"));
        Assert.Equal(404, (await first.Admin.TryAsync("POST", "/api/programs/ffmpeg/update")).Status);
    }
}
