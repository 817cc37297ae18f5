using System.Collections.Concurrent;
using System.Text.Json;
using Lada.Grains.Jobs.Queue;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using static Lada.Tests.Support.LoopbackSite;

namespace Lada.Tests.Jobs;

public sealed class QueueTests : IAsyncLifetime
{
    private static readonly byte[] Content = Noise(200_000);

    private readonly LoopbackSite site = new();
    private readonly LoopbackSite other = new();
    private readonly TestLada lada = new();

    private LadaClient Admin => lada.Admin;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await lada.DisposeAsync();
        await site.DisposeAsync();
        await other.DisposeAsync();
    }

    [Fact]
    public async Task Downloads_start_in_order_within_the_limits_and_a_pause_keeps_their_bytes()
    {
        await lada.StartAsync();
        await Admin.SetQueueAsync(new { paused = true, atOnce = 3, perHost = 2 });
        var tasks = new Dictionary<string, string>();
        foreach (var (host, name) in new[] { (site, "a"), (site, "b"), (site, "c"), (other, "d"), (other, "e") })
        {
            host.First($"/{name}", Half(Content));
            tasks[name] = await Admin.FetchAsync(host.Serve($"/{name}", Content));
        }

        Assert.Equal("downloads/a: Waiting. The queue is paused.", (await Admin.JsonAsync($"/api/tasks/{tasks["a"]}")).Text("summary"));
        await Admin.CallAsync("POST", $"/api/tasks/{tasks["e"]}/retry");
        await lada.StartAsync();
        Assert.Empty(site.Hits());

        await Admin.SetQueueAsync(new { paused = false });
        await Task.WhenAll("abe".Select(name => Admin.BytesOfAsync(tasks[$"{name}"], 100_000)));
        Assert.Equal(["downloads/c", "downloads/d"], (await Admin.JsonAsync("/api/downloads?state=queued")).Each("title"));
        Assert.Matches(@"Downloading · 100 kB of 200 kB · [\d.]+ k?B/s · \d+ (s|min) left", await Admin.GetStringAsync("/admin"));

        var now = TimeOnly.FromDateTime(DateTime.Now);
        await Admin.SetQueueAsync(new { quietHours = $"{now.AddHours(-1):HH:mm}-{now.AddHours(1):HH:mm}" });
        var quiet = await Admin.UntilAsync(tasks["a"], download => download.Text("state") == "queued", "quiet hours stop it");
        Assert.Equal($"Waiting. Quiet hours last until {now.AddHours(1):HH:mm}.", quiet.Text("summary"));

        site.First("/c");
        other.First("/d");
        await Admin.SetQueueAsync(new { quietHours = "off" });
        await Task.WhenAll(tasks.Values.Select(Admin.SuccessOfAsync));
        Assert.Equal([null, "bytes=100000-"], site.Hits("/a").Select(hit => hit["Range"]));
        Assert.All(tasks.Keys, name => Assert.Equal(Content, System.IO.File.ReadAllBytes(lada.Archive[$"downloads/{name}"])));
    }

    [Fact]
    public async Task The_bandwidth_cap_is_shared_by_all_downloads()
    {
        await lada.StartAsync();
        await Admin.SetQueueAsync(new { paused = true, bandwidth = "200 kB/s" });
        string[] tasks = [await Admin.FetchAsync(site.Serve("/a", Content)), await Admin.FetchAsync(other.Serve("/b", Content))];
        var began = DateTimeOffset.UtcNow;
        await Admin.SetQueueAsync(new { paused = false });
        await Task.WhenAll(tasks.Select(Admin.SuccessOfAsync));

        // A slow machine only adds to it.
        Assert.True(DateTimeOffset.UtcNow - began > TimeSpan.FromSeconds(1.7));
    }

    [Fact]
    public async Task A_stall_times_out_and_the_rest_is_fetched()
    {
        lada.Settings["LADA_STALL_TIMEOUT"] = "1s";
        await lada.StartAsync();
        site.First("/a", Half(Content));
        await Admin.SuccessOfAsync(await Admin.FetchAsync(site.Serve("/a", Content)));
        Assert.StartsWith("bytes=", site.Hits()[^1]["Range"]);
        Assert.Equal(Content, System.IO.File.ReadAllBytes(lada.Archive["downloads/a"]));
    }

    [Fact]
    public async Task With_no_fetch_role_work_waits_and_says_why()
    {
        lada.Settings["LADA_ROLES"] = "web, render";
        await lada.StartAsync();
        var task = await Admin.FetchAsync(site.Serve("/a", Content));
        var waiting = await Admin.JsonAsync($"/api/tasks/{task}");
        Assert.Equal("queued", waiting.Text("state"));
        Assert.Contains("No silo with the fetch role is running", waiting.Text("summary"));
        Assert.Contains("No silo with the fetch role is running", await Admin.GetStringAsync("/admin"));
        Assert.Empty(site.Hits());

        lada.Settings.Remove("LADA_ROLES");
        await lada.StartAsync();
        await Admin.SuccessOfAsync(task);
    }

    [Fact]
    public async Task Downloads_that_begin_together_in_a_new_archive_all_find_their_root()
    {
        await lada.StartAsync();
        var writer = lada.Services.GetRequiredService<Lada.Grains.Library.Roots.ArchiveWriter>();
        var folders = await Task.WhenAll(Enumerable.Range(0, 16).Select(_ => writer.OpenFolderAsync("youtube_tmp")));
        Assert.Equal([lada.Archive["youtube_tmp"]], folders.Distinct());
    }

    [Fact]
    public async Task A_root_that_has_lost_its_disk_is_not_written_to()
    {
        await lada.Archive.AddMediaAsync("video/movies/Film (2000).mkv");
        await lada.StartAsync();
        Directory.Move(lada.Archive["video/movies"], lada.Folder["unplugged"]);
        Directory.CreateDirectory(lada.Archive["video/movies"]);

        var task = await Admin.FetchAsync(site.Serve("/New (2020).mkv", await TestArchive.MediaAsync(".mkv", 3)), "video/movies");
        var waiting = await Admin.UntilAsync(task, download => download.Text("error") is not null, "it is refused");
        Assert.Contains("has held files, and is now empty or absent. Mount its disk", waiting.Text("error"));
        Assert.Empty(Directory.GetFileSystemEntries(lada.Archive["video/movies"]));

        Directory.Delete(lada.Archive["video/movies"]);
        Directory.Move(lada.Folder["unplugged"], lada.Archive["video/movies"]);
        await Admin.CallAsync("POST", $"/api/tasks/{task}/retry");
        await Admin.SuccessOfAsync(task);
        Assert.Equal(["Film", "New"], (await Admin.JsonAsync("/api/movies")).Each("title").Order());
    }

    [Fact]
    public async Task Failures_reach_the_webhook_once_though_it_is_down_at_first_and_old_tasks_are_pruned()
    {
        var messages = new ConcurrentQueue<JsonElement>();
        other.First("/hook", Status(500));
        lada.Settings["LADA_WEBHOOK_URL"] = other.Serve("/hook", async http =>
            messages.Enqueue(await http.Request.ReadFromJsonAsync<JsonElement>()));
        await lada.StartAsync();
        var (failed, done) = (await Admin.FetchAsync($"{site.Address}/gone"), await Admin.FetchAsync(site.Serve("/a", Content)));
        await Task.WhenAll(Admin.FailureOfAsync(failed), Admin.SuccessOfAsync(done));

        await Wait.UntilAsync(async () => await CountAsync("downloads WHERE is_unreported") == 0, "the failure is reported");
        var message = Assert.Single(messages);
        Assert.Equal($"Lada has trouble with 1 download.\ndownloads/gone: {site.Host} answered 404 Not Found.", message.Text("text"));
        Assert.Equal([failed], message.Each("task", "failures"));

        await Admin.SetQueueAsync(new { paused = true });
        var waiting = await Admin.FetchAsync($"{site.Address}/later");
        foreach (var (days, left) in new[] { (6, new[] { waiting, done, failed }), (8, [waiting, failed]), (31, [waiting]) })
        {
            await SharedPostgres.ExecuteAsync(lada.Database, $"UPDATE downloads SET ended_at = now() - interval '{days} days'");
            await lada.Services.GetRequiredService<QueueEdits>().PruneAsync();
            Assert.Equal(left, await lada.IdsAsync("/api/downloads"));
            Assert.Equal(left.Length, await Admin.TotalAsync("/api/downloads"));
        }
    }

    private async Task<long> CountAsync(string rows) =>
        (long)(await SharedPostgres.ExecuteAsync(lada.Database, $"SELECT count(*) FROM {rows}"))!;
}
