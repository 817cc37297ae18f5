using System.Net;
using static Lada.Tests.Support.TestArchive;

namespace Lada.Tests.Features.Youtube;

/// <summary>How the library follows an archive that changes.</summary>
public sealed class RescanTests : IAsyncLifetime
{
    private const string First = "first000001";
    private const string Stem = $"youtube/{Channel}/{First}";

    private readonly TestLada lada = new();

    private TestArchive Archive => lada.Archive;

    public async ValueTask InitializeAsync()
    {
        await Archive.AddVideoAsync(First);
        await Archive.AddVideoAsync("second00001");
        await lada.StartAsync();
    }

    public ValueTask DisposeAsync() => lada.DisposeAsync();

    [Fact]
    public async Task Only_what_changed_is_read()
    {
        Assert.Equal("Checked 4 files; nothing changed", await lada.Admin.ScanAsync());

        // A change that keeps size and time cannot be seen without reading, so it shows that the file was not read.
        var unseen = Archive[$"youtube/{Channel}/second00001.info.json"];
        var time = File.GetLastWriteTimeUtc(unseen);
        await File.WriteAllTextAsync(unseen, Info("second00001").Replace("Title", "Other", StringComparison.Ordinal));
        File.SetLastWriteTimeUtc(unseen, time);
        Archive.Write(Stem + ".info.json", Info(First, new { title = "Renamed", channel_id = "UCother", channel = "Other" }));

        Assert.Equal("Checked 4 files; read 1 new or changed item", await lada.Admin.ScanAsync());
        Assert.Equal("Title of second00001", (await lada.VideoAsync("second00001")).Text("title"));
        Assert.Equal([First], await lada.IdsAsync("/api/videos?q=renamed"));
        Assert.Equal(["second00001"], await lada.IdsAsync("/api/videos?q=title"));
        Assert.Equal(["1", "1"], (await lada.Admin.JsonAsync("/api/channels")).Each("videoCount"));
    }

    [Fact]
    public async Task A_moved_video_is_followed_and_keeps_what_its_info_json_said()
    {
        Directory.CreateDirectory(Archive["youtube/sorted"]);
        File.Move(Archive[Stem + ".mkv"], Archive[$"youtube/sorted/New name [{First}].mkv"]);
        await lada.Admin.ScanAsync();

        var video = await lada.VideoAsync(First);
        Assert.Equal(
            (false, $"youtube/sorted/New name [{First}].mkv", $"Title of {First}"),
            (video.Flag("missing"), video.Text("path"), video.Text("title")));
        Assert.Equal(2, await lada.Admin.TotalAsync("/api/videos"));
    }

    [Fact]
    public async Task A_video_with_no_id_keeps_its_address_when_renamed()
    {
        await Archive.AddMediaAsync("youtube/home/holiday.mp4");
        await lada.Admin.ScanAsync();
        var id = Assert.Single(await lada.IdsAsync("/api/videos?q=holiday"));

        File.Move(Archive["youtube/home/holiday.mp4"], Archive["youtube/beach.mp4"]);
        await lada.Admin.ScanAsync();
        Assert.Equal("youtube/beach.mp4", (await lada.VideoAsync(id)).Text("path"));
        Assert.Equal([Channel, "unsorted"], await lada.IdsAsync("/api/channels"));
    }

    [Fact]
    public async Task A_video_renamed_past_recognition_is_known_by_its_bytes()
    {
        File.Move(Archive[Stem + ".mkv"], Archive["youtube/my favourite.mkv"]);
        await lada.Admin.ScanAsync();

        var video = await lada.VideoAsync(First);
        Assert.Equal(("youtube/my favourite.mkv", $"Title of {First}"), (video.Text("path"), video.Text("title")));
        Assert.Equal(2, await lada.Admin.TotalAsync("/api/videos"));
    }

    [Fact]
    public async Task A_file_that_grows_and_then_gains_and_loses_its_info_json_is_always_one_video()
    {
        const string Talk = "youtube/talks/talk.mkv";
        Func<Task>[] steps =
        [
            () => Archive.AddMediaAsync(Talk, seconds: 3),
            () => Archive.AddMediaAsync(Talk, seconds: 6),
            () => Archive.AddVideoAsync("talk", path: Talk),
            () => File.WriteAllTextAsync(Archive["youtube/talks/talk.info.json"], "{"),
        ];
        foreach (var step in steps)
        {
            await step();
            await lada.Admin.ScanAsync();
            Assert.Equal(["False", "False", "False"], (await lada.Admin.JsonAsync("/api/videos")).Each("missing"));
        }

        Assert.Equal("Title of talk", (await lada.VideoAsync("talk")).Text("title"));
    }

    [Fact]
    public async Task The_same_bytes_under_two_names_are_two_videos()
    {
        await Archive.AddMediaAsync("youtube/one.mkv");
        await Archive.AddMediaAsync("youtube/other.mkv");
        await lada.Admin.ScanAsync();
        Assert.Equal(4, await lada.Admin.TotalAsync("/api/videos"));
    }

    [Fact]
    public async Task A_vanished_video_is_marked_missing_until_it_returns()
    {
        File.Move(Archive[Stem + ".mkv"], lada.Folder["away.mkv"]);
        await lada.Admin.ScanAsync();
        Assert.True((await lada.VideoAsync(First)).Flag("missing"));
        var page = await lada.Viewer.GetStringAsync($"/youtube/video/{First}");
        Assert.Contains("This video is missing", page);
        Assert.DoesNotContain(page.Links(), link => link.Href.Contains($"{First}.m", StringComparison.Ordinal));
        Assert.DoesNotContain(First, await lada.Viewer.GetStringAsync($"/youtube/channel/{Channel}.m3u"));
        Assert.Equal(HttpStatusCode.NotFound, await lada.Viewer.StatusAsync($"/youtube/video/{First}.m3u"));
        Assert.Contains("1 missing video", await lada.Admin.GetStringAsync("/admin"));

        File.Move(lada.Folder["away.mkv"], Archive[Stem + ".mkv"]);
        await lada.Admin.ScanAsync();
        Assert.False((await lada.VideoAsync(First)).Flag("missing"));
    }

    [Fact]
    public async Task Forgetting_drops_only_the_missing_and_they_can_come_back()
    {
        File.Move(Archive[Stem + ".mkv"], lada.Folder["away.mkv"]);
        await lada.Admin.ScanAsync();
        await lada.Admin.PostAsync("/admin/youtube/forget-missing", null);
        Assert.Equal(["second00001"], await lada.IdsAsync("/api/videos?q=title"));
        Assert.Equal(1, await lada.Admin.TotalAsync("/api/videos"));

        File.Move(lada.Folder["away.mkv"], Archive[Stem + ".mkv"]);
        await lada.Admin.ScanAsync();
        Assert.Equal(2, await lada.Admin.TotalAsync("/api/videos?q=title"));
    }

    [Theory]
    [InlineData("youtube", true)]
    [InlineData("youtube", false)]
    [InlineData("", true)]
    [InlineData("", false)]
    public async Task An_unmounted_root_loses_nothing(string root, bool leavesMountPoint)
    {
        Directory.Move(Archive[root], lada.Folder["unmounted"]);
        if (leavesMountPoint)
        {
            Directory.CreateDirectory(Path.Join(Archive[root], "lost+found"));
        }

        await lada.StartAsync();
        Assert.Contains("is not mounted", await lada.Admin.ScanAsync());
        Assert.Equal(["False", "False"], (await lada.Admin.JsonAsync("/api/videos")).Each("missing"));
        Assert.Contains("unmounted disk", (await lada.ProblemsAsync())["youtube"]);

        await Shell.RunAsync("rm", "-rf", Archive[root]);
        Directory.Move(lada.Folder["unmounted"], Archive[root]);
        Assert.Equal("Checked 4 files; nothing changed", await lada.Admin.ScanAsync());
    }

    [Fact]
    public async Task A_copy_takes_over_the_main_link_and_gives_it_back()
    {
        await Archive.AddMediaAsync(Stem + ".1080p.mkv");
        await lada.Admin.ScanAsync();
        Assert.Equal(Stem + ".1080p.mkv", (await lada.VideoAsync(First)).Text("path"));

        Archive.Write(Stem + ".1080p.mkv", "");
        await lada.Admin.ScanAsync();
        Assert.Equal(Stem + ".mkv", (await lada.VideoAsync(First)).Text("path"));
        Assert.Single(await lada.ProblemsAsync());

        File.Delete(Archive[Stem + ".1080p.mkv"]);
        await lada.Admin.ScanAsync();
        Assert.Empty(await lada.ProblemsAsync());
    }

    [Fact]
    public async Task A_video_that_the_database_refuses_stops_no_other()
    {
        await SharedPostgres.ExecuteAsync(lada.Database, "ALTER TABLE videos ADD CONSTRAINT picky CHECK (id <> 'refused0001')");
        await Archive.AddVideoAsync("refused0001");
        await Archive.AddVideoAsync("third000001");
        await lada.Admin.ScanAsync();
        Assert.Contains("third000001", await lada.IdsAsync());
        Assert.StartsWith("The database refused it", Assert.Single(await lada.ProblemsAsync()).Value);

        await SharedPostgres.ExecuteAsync(lada.Database, "ALTER TABLE videos DROP CONSTRAINT picky");
        await lada.Admin.ScanAsync();
        Assert.Contains("refused0001", await lada.IdsAsync());
    }

    [Fact]
    public async Task The_schedule_finds_a_new_video_unasked()
    {
        lada.Settings["LADA_SCAN_INTERVAL"] = "1s";
        await lada.StartAsync();
        await Archive.AddVideoAsync("third000001");
        await Wait.UntilAsync(async () => await lada.Admin.TotalAsync("/api/videos?q=title") == 3, "a scheduled scan has run");

        lada.Settings["LADA_SCAN_INTERVAL"] = "off";
        await lada.StartAsync();
        Assert.Equal(
            0L,
            await SharedPostgres.ExecuteAsync(lada.Database, "SELECT count(*) FROM grain_reminders WHERE name = 'schedule'"));
    }
}
