using System.Net;
using Lada.Tests.Jobs;

namespace Lada.Tests.Platform.Cluster.Drill;

/// <summary>What is begun on one web silo goes on at the other.</summary>
internal static class AnySilo
{
    public static async Task CheckAsync(Stack stack, Household home, SlowSite site)
    {
        using LadaClient one = home.BrowserAt(stack["web-1"]), other = home.BrowserAt(stack["web-2"]);
        using LadaClient oneAdmin = new(stack["web-1"].Address, LadaClient.Token);
        using LadaClient otherAdmin = new(stack["web-2"].Address, LadaClient.Token);
        await Task.WhenAll(
            FormsAndCachesAsync(stack, home, one, other),
            UploadsAndKiwixAsync(one, other),
            LiveProgressAsync(site, oneAdmin, otherAdmin),
            SilosAsync(stack, otherAdmin));
    }

    // Each silo has the card in memory, and must learn of a change that the other has made.
    private static async Task FormsAndCachesAsync(Stack stack, Household home, LadaClient one, LadaClient other)
    {
        await stack.Archive.AddVideoAsync("late", new { title = "Latecomer" });
        await home.Admin.ScanAsync();
        foreach (var (writer, reader, watched) in new[] { (one, other, "True"), (other, one, "False") })
        {
            Assert.NotEqual([watched], (await reader.JsonAsync("/api/videos?q=latecomer")).Each("watched"));
            using var form = home.FormFor(HttpMethod.Post, "/youtube/video/late/watched", ("watched", watched));
            Assert.Equal(HttpStatusCode.Redirect, (await writer.SendAsync(form)).StatusCode);
            Assert.Equal([watched], (await reader.JsonAsync("/api/videos?q=latecomer")).Each("watched"));
        }
    }

    private static async Task UploadsAndKiwixAsync(LadaClient one, LadaClient other)
    {
        foreach (var (taker, giver, name) in new[] { (one, other, "one.txt"), (other, one, "other.txt") })
        {
            using var form = new MultipartFormDataContent { { new StringContent(name), "file", name } };
            Assert.InRange((int)(await taker.PostAsync("/ramupload.php", form)).StatusCode, 200, 303);
            Assert.Equal(name, await giver.GetStringAsync($"/data/ram/{name}"));
            Assert.Contains("This is Moon.", await giver.GetStringAsync("/kiwix/raw/wikipedia_en_all_2026-01/content/Moon"));
        }
    }

    private static async Task LiveProgressAsync(SlowSite site, LadaClient one, LadaClient other)
    {
        var (content, cue) = (LoopbackSite.Noise(100_000), new TaskCompletionSource());
        site.First("/watched.bin", LoopbackSite.Half(content, cue.Task));
        var task = await one.FetchAsync(site.Serve("/watched.bin", content), "other");
        await Task.WhenAll(one.BytesOfAsync(task, content.Length / 2), other.BytesOfAsync(task, content.Length / 2));
        await other.CallAsync("POST", $"/api/tasks/{task}/cancel");
        Assert.Equal("cancelled", (await one.WaitForTaskAsync(task)).Text("state"));
        cue.SetResult();
    }

    private static async Task SilosAsync(Stack stack, LadaClient admin)
    {
        await Wait.UntilAsync(
            async () => (await admin.JsonAsync("/api/silos")).Each("health").All(health => health == "healthy"), "all are well");
        var silos = await admin.JsonAsync("/api/silos");
        Assert.Equal(stack.Silos.Select(silo => $"{silo.Ip}:11111"), silos.Each("address"));
        Assert.Equal(["""["web"]""", """["web"]""", """["render"]""", """["fetch"]"""], silos.Each("roles"));
        Assert.Contains($"<code>{stack["render"].Ip}:11111</code>", await admin.GetStringAsync("/admin"));

        using var renderer = new LadaClient(stack["render"].Address, LadaClient.Token);
        Assert.Matches(@"(?m)^lada_silos\S* 4\b", await renderer.GetStringAsync("/metrics"));
    }
}
