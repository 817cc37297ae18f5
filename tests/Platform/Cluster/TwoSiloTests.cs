using System.Net;

namespace Lada.Tests.Platform.Cluster;

public class TwoSiloTests
{
    [Fact]
    public async Task Two_processes_on_one_database_are_one_lada_and_survive_each_other()
    {
        await using var folder = new TempFolder();
        var archive = new TestArchive(folder["archive"]);
        var channels = Enumerable.Range(0, 12).Select(i => $"UC{i}").ToList();
        foreach (var channel in channels)
        {
            await archive.AddVideoAsync($"of-{channel}", new { channel_id = channel });
        }

        // Both start at once on an empty database, so they race for the migrations, the membership and the first password.
        var database = await SharedPostgres.CreateDatabaseAsync();
        await using var first = Start("first");
        await using var second = Start("second");
        await Task.WhenAll(first.WaitUntilServingAsync(), second.WaitUntilServingAsync());
        Assert.Equal(2L, await SharedPostgres.ExecuteAsync(database, "SELECT count(*) FROM cluster_silos WHERE status = 3"));
        var password = Assert.Single((first.Output + second.Output).Split("password: ").Skip(1)).Split('\n')[0];

        using LadaClient one = new(first.Address, LadaClient.Token), other = new(second.Address, LadaClient.Token);
        await archive.AddVideoAsync("late");
        var scan = await one.StartScanAsync();
        var scanned = await other.WaitForTaskAsync(scan);
        Assert.True(scanned.Text("state") == "done", $"{scanned}\n{first.Output}\n{second.Output}");
        Assert.Equal((13, 13), (await one.TotalAsync("/api/videos"), await other.TotalAsync("/api/videos")));
        foreach (var channel in channels)
        {
            Assert.Equal([$"Title of of-{channel}"], (await one.GetStringAsync($"/youtube/channel/{channel}")).CardTitles());
            Assert.Equal([$"Title of of-{channel}"], (await other.GetStringAsync($"/youtube/channel/{channel}")).CardTitles());
        }

        var cookies = new CookieContainer();
        LadaClient BrowserAt(LadaProcess silo) =>
            new(silo.Address, handler: new SocketsHttpHandler { CookieContainer = cookies, AllowAutoRedirect = false });
        await BrowserAt(first).SignInAsync(password);
        Assert.Equal(HttpStatusCode.OK, await BrowserAt(second).StatusAsync("/admin"));

        // Each silo has the card in memory by now, and must learn of a change that the other made.
        Assert.DoesNotContain("True", (await other.JsonAsync("/api/videos")).Each("watched"));
        await BrowserAt(first).SubmitAsync("/youtube/video/late", "/youtube/video/late/watched", ("watched", "true"));
        Assert.Single((await other.JsonAsync("/api/videos")).Each("watched"), "True");

        // A library and a limit that one silo is told of hold on the other at once.
        await new TestArchive(folder["films"]).AddMediaAsync("Oak Door (1971).mp4");
        await one.CallAsync("POST", "/api/libraries", new { kind = "movies", path = folder["films"] });
        using var visitor = new LadaClient(second.Address);
        Assert.Equal(HttpStatusCode.OK, await visitor.StatusAsync("/data/libraries/films/Oak Door (1971).mp4"));
        await one.CallAsync("PATCH", "/api/visitors", new { libraries = (string[])["youtube"] });
        Assert.Equal(HttpStatusCode.NotFound, await visitor.StatusAsync("/data/libraries/films/Oak Door (1971).mp4"));
        Assert.Matches("does not exist on the silo [0-9.:]+", (await one.JsonAsync("/api/libraries/photos")).Text("problems"));
        await one.ScanAsync();

        await first.KillAsync();
        await Wait.UntilAsync(
            async () => await SharedPostgres.ExecuteAsync(database, "SELECT count(*) FROM cluster_silos WHERE status = 3") is 1L,
            "the dead silo is voted out");
        foreach (var path in channels.Select(channel => $"/youtube/channel/{channel}").Append($"/api/tasks/{scan}").Append("/admin"))
        {
            await Wait.UntilAsync(async () => await other.StatusAsync(path) == HttpStatusCode.OK, $"{path} answers again");
        }

        await archive.AddVideoAsync("later");
        await other.ScanAsync();
        Assert.Equal(14, await other.TotalAsync("/api/videos"));

        LadaProcess Start(string name) => new(
            [LadaProcess.Program, "serve", "--data", folder[name], "--archive", archive.Root],
            new(LadaProcess.OwnPorts())
            {
                ["LADA_DATABASE"] = database,
                ["LADA_ADMIN_TOKEN"] = LadaClient.Token,
                ["LADA_ROOTS__PHOTOS"] = name == "first" ? Directory.CreateDirectory(folder["photos"]).FullName : folder["unmounted"],
            });
    }
}
