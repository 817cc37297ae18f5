using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Features.Lectures;
using Lada.Grains.Platform.Text;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;
using Microsoft.AspNetCore.Http;
using static Lada.Tests.Features.Podcasts.PodcastSite;

namespace Lada.Tests.Features.Lectures;

[Collection(nameof(SharedLada))]
public class LectureTests(SharedLada shared)
{
    private LadaClient Admin => shared.Lada.Admin;

    private TestArchive Archive => shared.Lada.Archive;

    [Fact]
    public async Task The_invented_portal_files_are_read()
    {
        var folder = Checkout.SharedData("lectures");
        await using var site = new PodcastSite();
        string Serve(string path, string file) =>
            site.Serve(path, Xml(Regex.Replace(File.ReadAllText(Path.Join(folder, file)), @"http://\w+\.example", site.Address)));
        Serve("/lectures/shed.series-metadata.json", "invented-eth-old.series-metadata.json");
        Serve("/.episode-video.json", "invented-eth-old.episode-video.json");

        await Admin.SuccessOfAsync((await AddAsync(Serve("/~rss/series/A", "invented-eth-tobira.xml"), "tobira")).Task);
        await Admin.SuccessOfAsync((await AddAsync($"{site.Address}/lectures/shed.rss.xml?quality=HIGH", "old")).Task);
        await AssertHoldsAsync("tobira", ("2025-10-06.mp4", "/e1/t1/presentation.mp4"), ("2025-10-06_2.mp4", "/e2/t1/presentation.mp4"));
        await AssertHoldsAsync("old", ("2023-10-02.mp4", "/e1/t1/presentation.mp4"));
    }

    [Fact]
    public async Task Recordings_keep_their_days_names_and_play_as_a_series_at_a_chosen_speed()
    {
        await using var site = new PodcastSite();

        // The old script has saved only the later of the day's two.
        Archive.Write("video/lectures/2025/Mechanics/2025-10-06.mp4", await RecordingAsync("/afternoon.mp4"));
        var (morning, afternoon) = (Lecture("morning", "6 Oct 2025 08:15"), Lecture("afternoon", "6 Oct 2025 14:15"));
        site.Serve("/~rss/series/M", Xml(Rss(afternoon + Lecture("late", "13 Oct 2025 23:30 -0100", "Levers") + morning, "Mechanics")));
        var (id, task) = await AddAsync($"{site.Address}/!s/M", "2025/Mechanics");
        Assert.Equal("1 feed fetched; 1 file already there; 2 new files; 2 downloaded", await Admin.SuccessOfAsync(task));
        site.Serve("/~rss/series/M", Xml(Rss(Lecture("dawn", "6 Oct 2025 06:00") + morning + afternoon, "Mechanics")));
        Assert.Contains("2 files already there; 1 new file. The feed has shrunk by 1 recording", await Admin.SyncAsync(id));
        await AssertHoldsAsync(
            "2025/Mechanics",
            ("2025-10-06.mp4", "/afternoon.mp4"),
            ("2025-10-06_2.mp4", "/morning.mp4"),
            ("2025-10-06_3.mp4", "/dawn.mp4"),
            ("2025-10-13.mp4", "/late.mp4"));

        var course = (await Admin.JsonAsync("/api/lectures?q=2025+mech")).Each("id").Single();
        var episodes = await Admin.JsonAsync($"/api/series/{course}");
        Assert.Equal(["2025-10-06", "Recording 2", "Recording 3", "Levers"], episodes.Each("title", "episodes"));
        Assert.Equal(0, await Admin.TotalAsync("/api/series?q=mechanics"));
        Assert.EndsWith("/2025-10-06.mp4", $"{(await shared.Lada.Viewer.GetAsync($"/lectures?next={course}")).Headers.Location}");
        await shared.Lada.Viewer.SubmitAsync($"/lectures/series/{course}", $"/lectures/series/{course}", ("rate", "1,5"));
        var next = episodes.Each("id", "episodes")[1];
        Assert.Contains((await Admin.GetStringAsync("/lectures")).Links(), link =>
            link.Href.EndsWith($"/lectures/episode/{next}.m3u?resume=1&rate=1.5", StringComparison.Ordinal));
        Assert.Contains("data-rate=\"1.5\"", await Admin.GetStringAsync($"/lectures/episode/{next}"));
    }

    [Fact]
    public async Task The_json_is_read_once_with_the_login_and_its_end_is_reported_as_that()
    {
        await using var site = new PodcastSite();
        var session = "session=first-secret";
        RequestDelegate Guarded(string json) =>
            http => (http.Request.Headers.Cookie == $"a=1; {session}" ? Xml(json) : LoopbackSite.Status(401))(http);
        void List(params string[] ids) => site.Serve("/c.series-metadata.json", Xml(JsonSerializer.Serialize(
            new { title = "Closed", episodes = ids.Select(id => new { id, createdAt = $"2023-10-0{id}T08:15" }) })));
        Array.ForEach(["1", "2"], id => site.Serve(
            $"/.episode-video.json?recordId={id}",
            Guarded($$$"""{"streams":[{"sources":{"mp4":[{"src":"/small.mp4","res":{"h":360}},{"src":"/{{{id}}}.mp4","res":{"h":1080} }]}}]}""")));
        List("1");
        var (id, task) = await AddAsync(site.Serve("/c.rss.xml", Xml(Rss(""))), directory: null);
        Assert.StartsWith("This course needs a login.", await Admin.FailureOfAsync(task));

        await Admin.SuccessOfAsync(
            await Admin.ChangeAsync(id, new { rules = new { cookie = $"Cookie: a=1; {session}", userAgent = "browser" } }));
        Assert.Contains("Firefox", site.Hits("/.episode")[^1]["User-Agent"]);
        Assert.Equal(
            ["2023-10-01.mp4", "feed.info.json", "json/1.json"],
            Downloading.FilesIn(Archive["video/lectures/Closed"]).Where(name => name[0] != '.'));
        Assert.DoesNotContain(
            "secret", await Admin.GetStringAsync($"/api/sources/{id}") + await Admin.GetStringAsync($"/admin/sources/{id}"));
        await Admin.SuccessOfAsync(await Admin.ChangeAsync(id, new { rules = new { cookie = "***", userAgent = "Mine/1" } }));

        session = "session=second-secret";
        List("1", "2");
        site.ForgetHits();
        Assert.StartsWith("The login has expired.", await Admin.FailedSyncAsync(id));
        await Admin.PostAsync(
            "/admin/lectures/login", new FormUrlEncodedContent([new("site", site.Address), new("cookie", $"a=1; {session}")]));
        await Admin.SyncAsync(id);
        await AssertHoldsAsync("Closed", ("2023-10-01.mp4", "/1.mp4"), ("2023-10-02.mp4", "/2.mp4"));
        Assert.Empty(site.Hits("/.episode-video.json?recordId=1"));
    }

    [Fact]
    public async Task Each_way_in_which_a_portal_turns_a_login_down_is_reported_as_that()
    {
        await using var site = new PodcastSite();
        var (id, task) = await AddAsync(site.Publish(Lecture("a", "1 Oct 2025")), "expiring", new { cookie = "session=12345" });
        await Admin.SuccessOfAsync(task);
        site.Serve("/login", Html("<html><form>"));
        site.Serve("/b.mp4", LoopbackSite.Status(302, ("Location", "/login")));
        RequestDelegate[] answers =
        [
            Xml(Rss("")),
            LoopbackSite.Status(403),
            LoopbackSite.Status(302, ("Location", "/login")),
            Xml(Rss(Lecture("b", "2 Oct 2025"))),
        ];
        foreach (var answer in answers)
        {
            site.Serve("/feed.xml", answer);
            Assert.Contains("The login has expired.", await Admin.FailedSyncAsync(id));
        }

        await using var other = new PodcastSite();
        await Admin.EndOfAsync(await Admin.ChangeAsync(id, new { url = other.Publish("") }));
        Assert.Null(other.Hits()[0]["Cookie"]);
    }

    [Fact]
    public async Task Each_line_of_the_list_is_a_source_that_follows_it()
    {
        await using var site = new PodcastSite();
        var (first, second) = (
            site.Serve("/1.xml", Xml(Rss(Lecture("a", "1 Oct 2025")))), site.Serve("/2.xml", Xml(Rss(Lecture("b", "1 Oct 2025")))));
        async Task<JsonElement> SourceAsync(string url) =>
            (await Admin.JsonAsync("/api/sources?limit=1000"))
                .GetProperty("items")
                .EnumerateArray()
                .Single(source => source.Text("url") == url);
        Task<string> SaveAsync(string text)
        {
            Archive.Write(CourseList.Path, TextFiles.Legacy.GetBytes(text));
            return Admin.ScanAsync();
        }

        Assert.Contains(
            "urls.csv: 1 course added", await SaveAsync($"dir;url\r\nÜbung;{first}\r\nforgotten\r\n../up;{second}\r\nÑàðàé;{second}"));
        Assert.Matches(
            "^Line 3 has no address.* Line 5 is in an unknown encoding.* Line 4: directory must be",
            (await shared.Lada.ProblemsAsync())[CourseList.Path]);
        Assert.Equal(HttpStatusCode.NotFound, await Admin.StatusAsync($"/data/{CourseList.Path}"));
        var id = (await SourceAsync(first)).Text("id")!;
        await Admin.SuccessOfAsync(await Admin.ChangeAsync(id, new { rules = new { cookie = "session=12345" } }));

        // Two feeds in one folder, with one title and time.
        Assert.Contains("1 course added or changed, 1 paused", await SaveAsync($"Übung,{second}"));
        await Admin.SyncAsync((await SourceAsync(second)).Text("id")!);
        await AssertHoldsAsync("Übung", ("2025-10-01.mp4", "/a.mp4"), ("2025-10-01_2.mp4", "/b.mp4"));
        Assert.Equal(("session=12345", true), (site.Hits("/2.xml")[0]["Cookie"], (await SourceAsync(first)).Flag("paused")));

        await SaveAsync($"Übung,{second}\nÜbung,{first}");
        Assert.Equal((id, false), ((await SourceAsync(first)).Text("id"), (await SourceAsync(first)).Flag("paused")));
        Assert.DoesNotContain("urls.csv", await Admin.ScanAsync());
    }

    [Fact]
    public async Task The_slides_are_kept_although_the_camera_has_more_pixels_and_a_rule_adds_the_camera()
    {
        await using var site = new PodcastSite();
        var (id, task) = await AddAsync(site.Serve("/~rss/series/S", Xml(Rss(WithCamera("/slides-small.mp4"), "Slides"))), "Slides");
        await Admin.SuccessOfAsync(task);
        await AssertHoldsAsync("Slides", ("2025-10-06.mp4", "/slides.mp4"));

        await Admin.SuccessOfAsync(await Admin.ChangeAsync(id, new { rules = new { camera = true } }));
        await AssertHoldsAsync("Slides", ("2025-10-06.mp4", "/slides.mp4"), ("2025-10-06_2.mp4", "/camera.mp4"));
    }

    [Fact]
    public async Task A_course_that_has_only_the_camera_gets_the_slides_beside_it()
    {
        // With the camera as the enclosure, the folder comes to be as an earlier release has left it.
        await using var site = new PodcastSite();
        var (id, task) = await AddAsync(site.Serve("/~rss/series/C", Xml(Rss(WithCamera("/camera.mp4"), "Camera"))), "Camera");
        await Admin.SuccessOfAsync(task);

        site.Serve("/~rss/series/C", Xml(Rss(WithCamera("/slides-small.mp4"), "Camera")));
        Assert.Contains("1 file already there; 1 new file", await Admin.SyncAsync(id));
        Assert.Equal("1 feed fetched; 2 files already there; 0 new files", await Admin.SyncAsync(id));
        await AssertHoldsAsync("Camera", ("2025-10-06.mp4", "/camera.mp4"), ("2025-10-06_2.mp4", "/slides.mp4"));
    }

    private static string WithCamera(string enclosure) =>
        $"""
        <item><title>Levers</title><guid>g</guid><pubDate>6 Oct 2025 08:15</pubDate><enclosure url="{enclosure}" type="video/mp4" length="0"/>
        <media:group><media:content url="/camera.mp4" height="1080"/></media:group>
        <media:group><media:content url="/slides-small.mp4" height="360"/><media:content url="/slides.mp4" height="720"/></media:group></item>
        """;

    // As Tobira writes it, with the best track not always the enclosure.
    private static string Lecture(string name, string date, string title = "Mechanics") =>
        $"""
        <item><title>{title}</title><guid>{name}</guid><pubDate>{date}</pubDate><enclosure url="/{name}-small.mp4" type="video/mp4" length="0"/>
        <media:group><media:content url="/{name}-small.mp4" height="360"/><media:content url="/{name}.mp4" height="1080"/></media:group></item>
        """;

    private Task<(string Id, string Task)> AddAsync(string url, string? directory, object? rules = null) =>
        Admin.AddAsync(url, directory, rules, "lecture");

    private async Task AssertHoldsAsync(string course, params (string Name, string From)[] files)
    {
        var folder = Archive[$"video/lectures/{course}"];
        Assert.Equal(
            files.Select(file => file.Name), Downloading.FilesIn(folder).Where(name => name.EndsWith(".mp4", StringComparison.Ordinal)));
        foreach (var (name, from) in files)
        {
            Assert.Equal(await RecordingAsync(from), await File.ReadAllBytesAsync(Path.Join(folder, name)));
        }
    }
}
