using System.Net;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Tests.Features.Youtube.Fetching;
using Lada.Tests.Jobs;
using Microsoft.Extensions.DependencyInjection;
using static Lada.Tests.Features.Youtube.Comments.CommentedArchive;

namespace Lada.Tests.Features.Youtube.Comments;

public sealed class CommentTests(CommentedArchive fixture) : IClassFixture<CommentedArchive>
{
    private TestLada Lada => fixture.Lada;

    private LadaClient Admin => Lada.Admin;

    [Fact]
    public async Task An_adopted_video_shows_its_comments_in_threads_and_as_text()
    {
        var page = await Lada.Viewer.GetStringAsync("/youtube/video/fewComments");

        string[] inOrder = ["3 comments", "Pinned", "14 Nov 2023", "Read me", "&lt;b&gt;Mallory", "1.2K likes", "1 reply", "Uploader"];
        Assert.Matches($"(?s){string.Join(".*", inOrder)}.*An answer", page);
        Assert.Contains("&lt;script&gt;alert(1)", page);
        Assert.Contains(("?t=65", "1:05", "moment"), page.Links());
        Assert.DoesNotContain("example.org", page);
    }

    [Fact]
    public async Task The_api_lists_each_comment_before_its_replies()
    {
        var list = await Lada.Viewer.JsonAsync("/api/videos/fewComments/comments?offset=1");

        Assert.Equal(["a", "b"], list.Each("id"));
        Assert.Equal("a", list.GetProperty("items")[1].Text("parent"));
        Assert.Equal("3", list.Text("total"));
    }

    [Fact]
    public async Task A_video_with_no_comments_has_no_section_for_them()
    {
        Assert.DoesNotContain("comments", await Lada.Viewer.GetStringAsync("/youtube/video/noComments0"));
        Assert.Equal(0, await CountAsync("noComments0"));
    }

    [Fact]
    public async Task Ten_thousand_comments_come_in_small_pages()
    {
        Assert.Equal(10_000, await CountAsync("manyComment"));
        var page = await Lada.Viewer.GetStringAsync("/youtube/video/manyComment");
        Assert.InRange(page.Length, 0, 60_000);

        Assert.Contains("Comment 21 to root<", await FollowAsync(page, "Next"));
        var thread = await FollowAsync(page, "All 250 replies");
        Assert.Contains("Comment 100 to root.1<", thread);
        Assert.Contains("Comment 101 to root.1<", await FollowAsync(thread, "Next"));
    }

    [Theory]
    [InlineData("/youtube/video/fewComments?page=x", HttpStatusCode.BadRequest)]
    [InlineData("/youtube/video/fewComments?page=2", HttpStatusCode.NotFound)]
    [InlineData("/youtube/video/fewComments?thread=nobody", HttpStatusCode.NotFound)]
    [InlineData("/api/videos/fewComments/comments?limit=-1", HttpStatusCode.BadRequest)]
    [InlineData("/api/videos/noSuchVideo/comments", HttpStatusCode.NotFound)]
    public async Task A_wrong_address_is_refused(string address, HttpStatusCode status) =>
        Assert.Equal(status, await Lada.Viewer.StatusAsync(address));

    [Theory]
    [InlineData("-1")]
    [InlineData("10001")]
    [InlineData("1.5")]
    [InlineData("all")]
    public async Task A_wrong_number_in_the_rule_is_refused(string comments)
    {
        var request = new { kind = "video", url = fixture.Site.WatchUrl("any"), rules = new { comments } };

        var answer = await Admin.TryAsync("POST", "/api/downloads", request);

        Assert.Equal(400, answer.Status);
        Assert.Contains("a number from 0 to 10000", $"{answer.Body}");
    }

    [Theory]
    [InlineData("comments", 0)]
    [InlineData("comments", 10_001)]
    [InlineData("refresh", 5)]
    public async Task A_wrong_limit_for_upkeep_is_refused(string chore, int limit) =>
        Assert.Equal(400, (await Admin.TryAsync("POST", "/api/youtube/maintenance", new { chore, limit })).Status);

    [Fact]
    public async Task Comments_that_cannot_be_read_leave_the_page_whole()
    {
        File.Delete(PathOf("vanishing00.info.json"));

        var page = await Lada.Viewer.GetStringAsync("/youtube/video/vanishing00");

        Assert.Contains("Title of vanishing00", page);
        Assert.Contains("The comments cannot be read now", page);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await Lada.Viewer.StatusAsync("/api/videos/vanishing00/comments"));
    }

    [Fact]
    public async Task A_disk_that_does_not_answer_keeps_only_the_comments_from_the_page()
    {
        var disk = Lada.Services.GetRequiredService<ArchiveFiles>().Disks.Of("youtube");
        var release = new TaskCompletionSource<bool>();
        var stuckCalls = Enumerable.Range(0, 16).Select(_ => disk.RunAsync(() => GuardedDisk.Wait(release.Task))).ToList();
        try
        {
            var page = await Lada.Viewer.GetStringAsync("/youtube/video/onSlowDisk0");
            Assert.Contains("Title of onSlowDisk0", page);
            Assert.Contains("The comments are still being read", page);
        }
        finally
        {
            release.SetResult(true);
            await Task.WhenAll(stuckCalls);
        }

        Assert.Contains("3 comments", await Lada.Viewer.GetStringAsync("/youtube/video/onSlowDisk0"));
    }

    [Fact]
    public async Task A_limited_account_sees_only_comments_from_its_own_library()
    {
        var own = new TestArchive(Directory.CreateDirectory(Lada.Folder["children"]).FullName);
        await own.AddVideoAsync("fewComments", new { comments = Numbered(1) }, "A/fewComments.mkv");
        var library = await Admin.CallAsync("POST", "/api/libraries", new { kind = "youtube", name = "Children", path = own.Root });
        await Admin.ScanAsync();
        using var child = await Lada.SignedInAsync("child");
        await Admin.CallAsync("PATCH", "/api/accounts/child", new { libraries = new[] { library.Text("id") } });

        Assert.Equal(3, await CountAsync("fewComments"));
        Assert.Equal(["Comment 1 to root"], (await child.JsonAsync("/api/videos/fewComments/comments")).Each("text"));
        Assert.DoesNotContain("Mallory", await child.GetStringAsync("/youtube/video/fewComments"));
        Assert.Equal(HttpStatusCode.NotFound, await child.StatusAsync("/api/videos/manyComment/comments"));
    }

    [Fact]
    public async Task A_refusal_of_the_comments_does_not_fail_the_video_and_a_retry_keeps_the_stated_number()
    {
        await fixture.UploadAsync("byTheRule00", heedsLimit: false);
        fixture.ServeComments("byTheRule00", Numbered(9), http => http.Response.StatusCode = http.Request.Query["page"] == "1" ? 410 : 200);

        await Admin.SuccessOfAsync(await PasteAsync("byTheRule00", comments: "6"));

        const string FindJob = "SELECT id FROM downloads WHERE title = 'Title of byTheRule00 (comments)'";
        var job = $"{await SharedPostgres.ExecuteAsync(Lada.Database, FindJob)}";
        Assert.Contains("410", await Admin.FailureOfAsync(job));
        Assert.Equal(0, await CountAsync("byTheRule00"));

        fixture.ServeComments("byTheRule00", Numbered(9));
        await Admin.CallAsync("POST", $"/api/tasks/{job}/retry");
        Assert.Equal("Saved 6 comments", await Admin.SuccessOfAsync(job));
        Assert.Equal(6, await CountAsync("byTheRule00"));
        Assert.True(File.Exists(Lada.Archive[$"youtube/{VideoSite.Channel}/byTheRule00.comments.json"]));
    }

    [Fact]
    [Trait("Depends", "yt-dlp")]
    public async Task Pasting_an_archived_video_adds_its_top_comments_and_upkeep_replaces_them_with_more()
    {
        var infoJson = await File.ReadAllTextAsync(PathOf("upkeep00000.info.json"));
        fixture.ServeComments("upkeep00000", Numbered(20));

        await Admin.SuccessOfAsync(await PasteAsync("upkeep00000", comments: "3"));
        Assert.Equal(3, await CountAsync("upkeep00000"));
        Assert.EndsWith("?sort=top&page=0", fixture.Site.Hits("/json/comments/upkeep00000")[^1].Target);

        await Admin.SuccessOfAsync(await FetchAsync("upkeep00000", limit: 7));
        Assert.Equal(7, await CountAsync("upkeep00000"));
        Assert.Equal(infoJson, await File.ReadAllTextAsync(PathOf("upkeep00000.info.json")));
    }

    [Fact]
    [Trait("Depends", "yt-dlp")]
    public async Task Comments_that_have_been_turned_off_are_no_failure_and_the_archived_ones_stay()
    {
        fixture.ServeComments("shrinking00", comments: null);

        await Admin.SuccessOfAsync(await FetchAsync("shrinking00"));

        Assert.NotEmpty(fixture.Site.Hits("/json/comments/shrinking00"));
        Assert.Equal(3, await CountAsync("shrinking00"));
        Assert.False(File.Exists(PathOf("shrinking00.comments.json")));
    }

    [Fact]
    public async Task Upkeep_fails_and_does_not_replace_a_file_that_Lada_has_not_written()
    {
        const string Own = """{"comments": [{"text": "Mine"}]}""";
        await File.WriteAllTextAsync(PathOf("refused0000.comments.json"), Own);
        fixture.ServeComments("refused0000", Numbered(2));

        Assert.Contains("another program", await Admin.FailureOfAsync(await FetchAsync("refused0000")));
        Assert.Equal(Own, await File.ReadAllTextAsync(PathOf("refused0000.comments.json")));
    }

    [Fact]
    public async Task Nothing_is_written_for_a_video_that_is_deleted_during_the_fetch()
    {
        fixture.ServeComments("deleted0000", Numbered(2), _ => File.Delete(PathOf("deleted0000.mkv")));

        await Admin.SuccessOfAsync(await FetchAsync("deleted0000"));

        Assert.NotEmpty(fixture.Site.Hits("/json/comments/deleted0000"));
        Assert.False(File.Exists(PathOf("deleted0000.comments.json")));
    }

    [Fact]
    public async Task The_rule_finds_the_archived_videos_that_lack_comments_and_spaces_them_out()
    {
        var backlog = Lada.Services.GetRequiredService<CommentBacklog>();
        var listed = new[] { "backlog0001", "backlog0002", "shrinking00", "notArchived" }
            .Select(id => new RemoteVideo(new Uri(fixture.Site.WatchUrl(id)), Item: null, id, Title: null))
            .ToList();
        var settings = new SourceSettings(fixture.Site.ChannelUrl, Directory: null, new() { ["comments"] = "50" });

        var jobs = await backlog.RequestsForAsync(listed, settings);

        Assert.Equal(["Title of backlog0001 (comments)", "Title of backlog0002 (comments)"], jobs.Select(job => job.Title).Order());
        Assert.Equal([TimeSpan.Zero, TimeSpan.FromMinutes(1)], jobs.Select(job => job.Delay));
        Assert.All(jobs, job => Assert.Equal(JobCategory.Extra, job.Category));
        Assert.Empty(await backlog.RequestsForAsync(listed, settings with { Rules = [] }));
    }

    [Fact]
    public async Task A_source_with_the_rule_fetches_the_comments_of_a_video_that_was_here_before()
    {
        var site = fixture.Site;
        site.Playlists["PLcomments"] = ["subscribed0"];
        fixture.ServeComments("subscribed0", Numbered(3));

        var (_, task) = await site.SubscribeAsync(Admin, new { comments = "2" }, $"{site.Address}/playlist?list=PLcomments");
        await Admin.SuccessOfAsync(task);

        await Wait.UntilAsync(async () => await CountAsync("subscribed0") == 2, "the comments are shown");
    }

    private string PathOf(string name) => Lada.Archive[$"youtube/{TestArchive.Channel}/{name}"];

    private Task<int> CountAsync(string video) => Admin.TotalAsync($"/api/videos/{video}/comments");

    private Task<string> PasteAsync(string video, string comments) =>
        Admin.StartAsync("/api/downloads", new { kind = "video", url = fixture.Site.WatchUrl(video), rules = new { comments } });

    private Task<string> FetchAsync(string video, int? limit = null) =>
        Admin.StartAsync("/api/youtube/maintenance", new { chore = "comments", video, limit });

    private Task<string> FollowAsync(string page, string link) =>
        Lada.Viewer.GetStringAsync(page.Links().Single(one => one.Text == link).Href);
}
