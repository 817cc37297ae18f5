using System.Net;
using Lada.Grains.Library.UserState;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Features.Youtube.Fetching;
using Lada.Tests.Jobs;
using Lada.Tests.Library.Checksums;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Library.Retention;

[Collection(nameof(GuardedLada))]
public class RetentionTests(GuardedLada shared)
{
    private TestLada Lada => shared.Lada;

    private LadaClient Admin => Lada.Admin;

    [Fact]
    public async Task A_video_that_another_source_lists_goes_only_when_that_ones_rule_lets_it_go_too()
    {
        await using var site = new VideoSite();
        await site.UploadAsync("sharedOld00", new { channel_id = "UCshared", upload_date = "20200101" }, tab: "none");
        await site.UploadAsync("sharedNew00", new { channel_id = "UCshared", upload_date = "20240101" }, tab: "none");
        var sources = new List<string>();
        foreach (var playlist in new[] { "PLfirst", "PLsecond" })
        {
            site.Playlists[playlist] = ["sharedOld00", "sharedNew00"];
            var (source, task) = await site.SubscribeAsync(Admin, url: $"{site.Address}/playlist?list={playlist}");
            await Admin.SuccessOfAsync(task);
            sources.Add(source);
        }

        var rule = new { keepNewest = 1 };
        var preview = await Admin.CallAsync("POST", $"/api/sources/{sources[0]}/retention/preview", rule);
        Assert.Equal(["Another source keeps it."], preview.Each("refusal", "spared"));
        Assert.StartsWith("Moved 0 items", await SaveAsync(sources[0], rule));
        Assert.StartsWith("Moved 1 item", await SaveAsync(sources[1], rule));
        var entry = Assert.Single(await Admin.TrashAsync("UCshared"));
        Assert.Equal("youtube/UCshared/sharedOld00.mkv", entry.Text("path"));
        Assert.Contains("keeps the newest 1", entry.Text("reason"));
        Assert.Empty(Directory.GetFiles(Lada.Archive["youtube/UCshared"], "sharedOld00*"));

        // What an admin has taken out of the trash stays out.
        await Admin.CallAsync("POST", $"/api/trash/{entry.Text("id")}/restore");
        Assert.StartsWith("Moved 0 items", await SaveAsync(sources[1], rule));
        Assert.Equal(HttpStatusCode.OK, await Admin.StatusAsync("/api/videos/sharedOld00"));
    }

    [Fact]
    public async Task An_episode_goes_once_the_chosen_accounts_have_all_finished_it()
    {
        await using var site = new PodcastSite();
        site.Publish(string.Concat(Enumerable.Range(1, 3).Select(day => PodcastSite.Item(day, url: $"/heard{day}.mp3"))));
        var source = await Admin.SubscribeAsync(site.FeedUrl, "Heard");
        var items = (await Admin.JsonAsync($"/api/podcasts/{source}/episodes")).Each("item");
        (await Lada.SignedInAsync("listener")).Dispose();
        await Task.WhenAll(items.Select(item => Admin.CallAsync("PUT", $"/api/items/{item}/watched")));

        // The second has only been handed to a player that reports nothing, which sets the tick too.
        var states = Lada.Services.GetRequiredService<UserStateStore>();
        var earlier = DateTime.UtcNow.AddDays(-2);
        await states.ChangeOneAsync("user:listener", items[0], (state, _) => state.AfterFinish(earlier));
        await states.ChangeOneAsync("user:listener", items[1], (state, _) => state.AfterStart(earlier));

        using var browser = new LadaClient(Lada.Address);
        await browser.SignInAsync();
        var address = $"/admin/sources/{source}/retention";
        Assert.DoesNotContain("Save this rule", await browser.GetStringAsync(address));
        using var asking = new HttpRequestMessage(HttpMethod.Get, $"{address}?keepNewest=&keepSize=lots");
        asking.Headers.Accept.ParseAdd("text/html");
        var refused = await (await browser.SendAsync(asking)).Content.ReadAsStringAsync();
        Assert.Matches("(?s)must be a size with its unit.*value=\"lots\"", refused);
        var preview = await browser.GetStringAsync($"{address}?keepNewest=&daysAfterFinished=0&finishedBy=admin&finishedBy=listener");
        Assert.Contains("Episode 3", preview);
        Assert.DoesNotContain("Episode 2", preview);
        Assert.Empty(await Admin.TrashAsync("Heard"));

        await browser.SubmitAsync("/account", address, ("daysAfterFinished", "0"), ("finishedBy", "admin"), ("finishedBy", "listener"));
        await Wait.UntilAsync(
            async () => (await Admin.JsonAsync($"/api/podcasts/{source}/episodes")).Each("item").Length == 2, "it has gone");
        Assert.Equal([items[0]], Assert.Single(await Admin.TrashAsync("Heard")).Strings("items"));
        Assert.Equal(["admin", "listener"], (await Admin.JsonAsync($"/api/sources/{source}/retention")).Strings("finishedBy").Order());

        (object Rule, string Reason)[] mistakes =
        [
            (new { }, "A rule needs a limit"),
            (new { keepNewest = 0 }, "keepNewest must be a whole number from 1"),
            (new { keepSize = "5" }, "keepSize must be a size with its unit"),
            (new { daysAfterFinished = 3 }, "at least one account"),
            (new { daysAfterFinished = 3, finishedBy = new[] { "nobody" } }, "There is no account \"nobody\""),
            (new { keepLatest = 3 }, "unknown field"),
        ];
        foreach (var (rule, reason) in mistakes)
        {
            Assert.Contains(reason, (await Admin.TryAsync("PUT", $"/api/sources/{source}/retention", rule)).Body.Text("detail"));
        }
    }

    private async Task<string> SaveAsync(string source, object rule) =>
        await Admin.SummaryOfAsync((await Admin.CallAsync("PUT", $"/api/sources/{source}/retention", rule)).Text("task")!);
}
