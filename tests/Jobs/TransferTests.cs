using System.Net;
using Microsoft.AspNetCore.Http;
using static Lada.Tests.Support.LoopbackSite;

namespace Lada.Tests.Jobs;

/// <summary>One Lada for the class. Each test has a site and a folder of its own.</summary>
public sealed class TransferTests(TransferTests.EmptyLada fixture) : IClassFixture<TransferTests.EmptyLada>, IAsyncLifetime
{
    private static readonly byte[] Content = Noise(600_000);

    private readonly LoopbackSite site = new();
    private readonly string folder = $"files/{Guid.NewGuid():N}";

    private LadaClient Admin => fixture.Lada.Admin;

    private string Target => fixture.Lada.Archive[$"{folder}/a.bin"];

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public ValueTask DisposeAsync() => site.DisposeAsync();

    [Fact]
    public async Task A_cut_transfer_resumes_and_appears_only_when_whole()
    {
        var cue = new TaskCompletionSource();
        site.First("/a.bin", Half(Content, cue.Task));
        var task = await Admin.FetchAsync(site.Serve("/a.bin", Content), folder);
        Assert.Equal(task, await Admin.FetchAsync($"{site.Address}/a.bin", folder));

        var halfWay = await Admin.BytesOfAsync(task, 300_000);
        Assert.Equal(("0.5", "600000"), (halfWay.Text("progress"), halfWay.Text("totalBytes")));
        Assert.False(Path.Exists(Target));
        Assert.DoesNotContain("lada-", (await fixture.Lada.Viewer.GetStringAsync($"/data/{folder}/")).Links().Select(link => link.Text));
        cue.SetResult();

        await AssertWholeAsync(task, Content);
        Assert.Equal([(null, null), ("bytes=300000-", TagOf(Content))], site.Hits().Select(hit => (hit["Range"], hit["If-Range"])));
        Assert.Equal(Content, await fixture.Lada.Viewer.GetByteArrayAsync($"/data/{folder}/a.bin"));
    }

    [Theory]
    [InlineData("changed")]
    [InlineData("changed, and If-Range is ignored")]
    [InlineData("changed, with no validator")]
    [InlineData("shrunk, with no validator")]
    [InlineData("the same, with no validator")]
    [InlineData("the same, with no ranges")]
    public async Task What_is_resumed_is_never_two_editions_joined(string server)
    {
        var later = server.StartsWith("the same", StringComparison.Ordinal)
            ? Content
            : Noise(server[0] == 's' ? 1_000 : Content.Length, seed: 2);
        var hasValidator = !server.EndsWith("no validator", StringComparison.Ordinal);
        var cue = new TaskCompletionSource();
        site.First("/a.bin", Half(Content, cue.Task, hasValidator));
        var task = await Admin.FetchAsync(
            site.Serve("/a.bin", http =>
            {
                http.Request.Headers.Remove(server.Contains("If-Range") ? "If-Range" : server.Contains("ranges") ? "Range" : "");
                return File(later, hasValidator)(http);
            }),
            folder);
        await Admin.BytesOfAsync(task, 300_000);
        cue.SetResult();

        await AssertWholeAsync(task, later);
        Assert.Equal(server is "changed" or ['t', ..] ? 2 : 3, site.Hits().Count);
    }

    [Fact]
    public async Task A_server_that_is_down_is_tried_until_it_is_back()
    {
        var port = FreePorts.Next();
        var task = await Admin.FetchAsync($"http://127.0.0.1:{port}/a.bin", folder);
        var waiting = await Admin.UntilAsync(task, download => download.Text("error") is not null, "it has failed once");
        Assert.Equal(
            ("queued", $"127.0.0.1:{port} cannot be reached: Connection refused."),
            (waiting.Text("state"), waiting.Text("error")));

        await using var late = new LoopbackSite(port);
        late.Serve("/a.bin", Content);
        await AssertWholeAsync(task, Content);
    }

    [Fact]
    public async Task Retry_after_holds_back_everything_for_that_host_even_by_hand()
    {
        site.First("/a.bin", Status(503, ("Retry-After", "3")));
        var task = await Admin.FetchAsync(site.Serve("/a.bin", Content), folder);
        await Admin.UntilAsync(task, download => download.Text("error") is not null || site.Hits().Count > 1, "it is refused");
        await Admin.CallAsync("POST", $"/api/tasks/{task}/retry");
        await Admin.SuccessOfAsync(await Admin.FetchAsync(site.Serve("/b.bin", Content), $"{folder}-b"));
        await AssertWholeAsync(task, Content);

        var hits = site.Hits();
        Assert.Equal(3, hits.Count);
        Assert.All(hits[1..], hit => Assert.True(hit.At - hits[0].At >= TimeSpan.FromSeconds(2.9)));
    }

    [Fact]
    public async Task A_permanent_error_stops_with_its_reason_until_it_is_retried_by_hand()
    {
        var task = await Admin.FetchAsync($"{site.Address}/a.bin", folder);
        Assert.Equal($"{site.Host} answered 404 Not Found.", await Admin.FailureOfAsync(task));
        Assert.Equal("failed", (await Admin.JsonAsync($"/api/tasks/{task}")).Text("state"));
        Assert.Single(site.Hits());
        await Wait.UntilAsync(() => Directory.GetFileSystemEntries(fixture.Lada.Archive[folder]) is [], "nothing is left of it");

        site.Serve("/a.bin", Content);
        await Admin.CallAsync("POST", $"/api/tasks/{task}/retry");
        await AssertWholeAsync(task, Content);
    }

    [Fact]
    public async Task Cancelling_ends_the_transfer_and_removes_its_part()
    {
        var hungUp = new TaskCompletionSource();
        var task = await Admin.FetchAsync(site.Serve("/a.bin", http => TrickleAsync(http, hungUp)), folder);
        await Admin.BytesOfAsync(task, 1);
        Assert.Equal("cancelled", (await Admin.CallAsync("POST", $"/api/tasks/{task}/cancel")).Text("state"));
        await hungUp.Task.WaitAsync(Wait.Patience);
        await Wait.UntilAsync(() => Directory.GetFileSystemEntries(fixture.Lada.Archive[folder]) is [], "the part is gone");
    }

    [Fact]
    public async Task A_file_that_is_there_is_never_replaced()
    {
        fixture.Lada.Archive.Write($"{folder}/a.bin", "the only copy");
        var summary = await Admin.SuccessOfAsync(await Admin.FetchAsync(site.Serve("/a.bin", Content), folder));
        Assert.Equal(
            ("A file of this name is already there, and stays as it is", "the only copy"),
            (summary, System.IO.File.ReadAllText(Target)));
        Assert.Empty(site.Hits());
    }

    [Fact]
    public async Task Nothing_is_written_beyond_a_link_that_leads_out()
    {
        var outside = Directory.CreateDirectory(fixture.Lada.Folder[Guid.NewGuid().ToString()]).FullName;
        Directory.CreateDirectory(fixture.Lada.Archive[folder]);
        Directory.CreateSymbolicLink(fixture.Lada.Archive[$"{folder}/out"], outside);
        var error = await Admin.FailureOfAsync(await Admin.FetchAsync(site.Serve("/a.bin", Content), $"{folder}/out/deeper"));
        Assert.Equal($"{folder}/out is no folder inside the archive.", error);
        Assert.Empty(Directory.GetFileSystemEntries(outside));
    }

    [Theory]
    [InlineData("""{"kind":"file","url":"file:///etc/hostname"}""", "http:// or https://")]
    [InlineData("""{"kind":"file","url":"--exec=x"}""", "http:// or https://")]
    [InlineData("""{"kind":"file","url":"http://127.0.0.1:9/"}""", "usable file name")]
    [InlineData("""{"kind":"file","url":"http://127.0.0.1:9/..%2Fa"}""", "usable file name")]
    [InlineData("""{"kind":"file","url":"http://127.0.0.1:9/a","directory":"../up"}""", "inside the archive")]
    [InlineData("""{"kind":"file","url":"http://127.0.0.1:9/a","directory":"/etc"}""", "inside the archive")]
    [InlineData("""{"kind":"file","url":"http://127.0.0.1:9/a","rules":{"since":"2020"}}""", "has no rule")]
    [InlineData("""{"kind":"file","url":"http://127.0.0.1:9/a","rules":{"cookies":"/no/such.txt"}}""", "/no/such.txt does not exist")]
    [InlineData("""{"kind":"torrent","url":"http://127.0.0.1:9/a"}""", "kind must be one of")]
    [InlineData("""{"kind":"video","url":"http://127.0.0.1:9/a","audioOnly":true}""", "$.audioOnly")]
    [InlineData("""{"kind":"video","url":7}""", "$.url")]
    [InlineData("""{"kind":"video"}""", "url must be")]
    public async Task A_wrong_request_is_refused_with_its_cause(string body, string cause)
    {
        var (status, problem) = await Admin.TryAsync("POST", "/api/downloads", System.Text.Json.JsonElement.Parse(body));
        Assert.Equal((int)HttpStatusCode.BadRequest, status);
        Assert.Contains(cause, problem.Text("detail"));
    }

    private static async Task TrickleAsync(HttpContext http, TaskCompletionSource hungUp)
    {
        for (var i = 0; i < 2_000 && !http.RequestAborted.IsCancellationRequested; i++)
        {
            await http.Response.Body.WriteAsync(Content.AsMemory(0, 100));
            await Task.Delay(100);
        }

        hungUp.TrySetResult();
    }

    private async Task AssertWholeAsync(string task, byte[] expected)
    {
        await Admin.SuccessOfAsync(task);
        Assert.Equal(expected, await System.IO.File.ReadAllBytesAsync(Target));
        await Wait.UntilAsync(() => Directory.GetFileSystemEntries(fixture.Lada.Archive[folder]) is [_], "the work folder is gone");
    }

    public sealed class EmptyLada : LadaFixture;
}
