using System.Net;
using System.Text.RegularExpressions;
using Lada.Tests.Features.Youtube.Fetching;

namespace Lada.Tests.Jobs;

/// <summary>The same work from the command line and from the forms.</summary>
public sealed class OperatorTests : IAsyncLifetime
{
    private readonly VideoSite site = new();
    private readonly TestLada lada = VideoSite.NewLada();

    public async ValueTask InitializeAsync() => await lada.StartAsync();

    public async ValueTask DisposeAsync()
    {
        await lada.DisposeAsync();
        await site.DisposeAsync();
    }

    [Fact]
    public async Task The_command_line_adds_syncs_lists_and_retries()
    {
        await site.UploadAsync("firstUpload");
        var added = await RunAsync(
            0,
            "add",
            "YouTube",
            site.ChannelUrl,
            "--schedule",
            "30 3 * * *",
            "--rule",
            "shorts=no",
            "--rule",
            "since=2020");
        Assert.EndsWith("Loopback: Listed 1 video; 1 downloaded\n", added);
        var source = Regex.Match(added, @"^Source (\w+)").Groups[1].Value;
        Assert.Matches($@"{source} +youtube .* done .* 03:30 +Loopback \(schedule=30 3 \* \* \*; ", await RunAsync(0, "sources"));

        await site.UploadAsync("laterUpload");
        site.Refuse("laterUpload", "This video is private");
        Assert.Equal("lada: The sync failed: Title of laterUpload: This video is private\n", await RunAsync(1, "sync"));
        var failed = Regex.Match(await RunAsync(0, "tasks", "--state", "failed"), @"\n(\w+) +video +failed").Groups[1].Value;
        Assert.Contains("ERROR: [youtube:loopback]", await RunAsync(0, "tasks", "show", failed));
        site.Refuse("laterUpload", null);
        Assert.StartsWith("Title of laterUpload: Saved in", await RunAsync(0, "tasks", "retry", failed));

        Assert.Contains(
            "The queue is paused.\natOnce=1  perHost=2  bandwidth=2.5 MB/s",
            await RunAsync(0, "queue", "pause", "at-once=1", "bandwidth=20Mbit"));
        Assert.Contains("goes on in the background", await RunAsync(0, "add", "youtube", $"{site.ChannelUrl}/videos"));
        Assert.Contains("since (Since) must be a date", await RunAsync(1, "sources", "edit", source, "--rule", "since=soon"));
        await RunAsync(0, "sources", "remove", source);
        Assert.Equal("lada: There is no source with this id.\n", await RunAsync(1, "sync", source));
    }

    [Fact]
    public async Task Sources_are_added_changed_paused_and_removed_in_forms()
    {
        var admin = lada.Admin;
        await site.UploadAsync("firstUpload");
        var url = $"http://me:s3cret-word@{site.Host}/channel/{VideoSite.Channel}";
        await admin.SubmitAsync("/admin", "/admin/downloads", ("paused", "true"));
        using var refused = await admin.SubmitAsync(
            "/admin",
            "/admin/add",
            ("kind", "youtube"),
            ("url", url),
            ("schedule", "often"),
            ("rule.include", "kept"));
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);

        // The form comes back with the login masked, and still stands for the whole address.
        var form = await refused.Content.ReadAsStringAsync();
        Assert.Matches("(?s)schedule must be an interval.*value=\"kept\"", form);
        Assert.DoesNotContain("s3cret", form);
        (string, string) Field(string name) => (name, Regex.Match(form, $"name=\"{name}\" value=\"([^\"]*)").Groups[1].Value);
        using var added = await admin.SubmitAsync(
            "/admin", "/admin/add", Field("kind"), Field("url"), Field("sealed"), ("schedule", "1d"), ("rule.shorts", "false"));
        var page = added.Headers.Location!.OriginalString;
        var source = await admin.JsonAsync(page.Replace("/admin", "/api", StringComparison.Ordinal));
        var (id, sync) = (source.Text("id"), source.GetProperty("lastSync").Text("id"));
        Assert.Equal("""{"shorts":"false"}""", source.Text("rules"));

        // Asking twice gives the same source, and the same sync while that is under way.
        var (status, again) = await admin.TryAsync("POST", "/api/sources", new { kind = "youtube", url = site.ChannelUrl });
        Assert.Equal((200, id, sync), (status, again.Text("id"), await admin.StartAsync($"/api/sources/{id}/sync")));
        Assert.Equal(
            409,
            (
                await admin.TryAsync(
                    "POST",
                    "/api/sources",
                    new
                    {
                        kind = "youtube",
                        url = site.ChannelUrl,
                        schedule = "1h",
                    })).Status);

        await admin.SubmitAsync(
            page,
            page,
            ("url", source.Text("url")!),
            ("schedule", "off"),
            ("rule.shorts", "false"),
            ("rule.shorts", "true"));
        await admin.SubmitAsync(page, $"{page}/pause", ("paused", "true"));
        await admin.SubmitAsync("/admin", "/admin/downloads", ("paused", "false"));
        source = await admin.JsonAsync($"/api/sources/{id}");
        Assert.Equal(
            ("{}", "off", "Waiting. Its source is paused."),
            (source.Text("rules"), source.Text("schedule"), source.GetProperty("lastSync").Text("summary")));

        // The masked address that the form sent back has left the login as it was.
        await admin.SubmitAsync(page, $"{page}/pause", ("paused", "false"));
        await admin.SuccessOfAsync(sync!);
        Assert.NotNull(site.Hits("/json")[0]["Authorization"]);

        await admin.SubmitAsync(page, $"{page}/remove");
        Assert.Contains("No sources yet", await admin.GetStringAsync("/admin/sources"));
        Assert.Equal(0L, await SharedPostgres.ExecuteAsync(lada.Database, "SELECT count(*) FROM grain_states WHERE state_name = 'source'"));
    }

    [Fact]
    public async Task A_sync_with_a_backlog_still_finds_new_uploads_and_cancelling_it_loses_none()
    {
        var admin = lada.Admin;
        await admin.SetQueueAsync(new { perHost = 1 });
        await Task.WhenAll(site.UploadAsync("oldUpload01"), site.UploadAsync("oldUpload02"));
        await site.UploadAsync("slowUpload0", sizes: "heavy");
        site.First("/media/slowUpload0/160", LoopbackSite.Half(await VideoSite.HeavyStreamAsync()));
        var (source, sync) = await site.SubscribeAsync(admin);
        await Wait.UntilAsync(() => site.Hits("/media").Count == 1, "the first download hangs");

        await site.UploadAsync("freshUpload");
        Assert.Equal(sync, await admin.StartAsync($"/api/sources/{source}/sync"));
        await admin.UntilAsync(sync, task => task.Text("summary") == "Listed 4 videos; 4 to go", "it has looked again");
        var queued = await admin.JsonAsync("/api/downloads?state=queued");
        Assert.Equal("Title of freshUpload", queued.Each("title")[0]);

        // One video that is cancelled stays so. The others come back with the next check.
        await admin.CallAsync("POST", $"/api/tasks/{queued.Each("id")[0]}/cancel");
        Assert.Equal("cancelled", (await admin.CallAsync("POST", $"/api/tasks/{sync}/cancel")).Text("state"));
        Assert.Equal(0, await admin.TotalAsync("/api/downloads?state=queued"));
        await admin.SetQueueAsync(new { perHost = 3 });
        Assert.Equal("Listed 4 videos; 3 downloaded", await VideoSite.SyncAsync(admin, source));
        Assert.DoesNotContain("freshUpload", await lada.IdsAsync());
    }

    private async Task<string> RunAsync(int exitCode, params string[] arguments)
    {
        var run = await LadaProcess.RunAsync(
            new() { ["LADA_ADMIN_TOKEN"] = LadaClient.Token, ["LADA_DATA"] = lada.Folder["data"] },
            arguments);
        Assert.True(run.ExitCode == exitCode, run.Output);
        return run.Output;
    }
}
