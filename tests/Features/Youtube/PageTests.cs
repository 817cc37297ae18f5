using System.Net;

namespace Lada.Tests.Features.Youtube;

public class PageTests(PageTests.Library fixture) : IClassFixture<PageTests.Library>
{
    private const string Hostile = "<script>alert(1)</script> & \"q\",\n#EXTVLCOPT:x - y";

    private LadaClient Viewer => fixture.Lada.Viewer;

    private string Host => new Uri(fixture.Lada.Address).Authority;

    [Theory]
    [InlineData("", "Part 60")]
    [InlineData("?sort=oldest", "Part 1")]
    [InlineData("?sort=popular", "Part 1")]
    [InlineData("?sort=longest", "Part 60")]
    [InlineData("?sort=shortest", "Part 1")]
    [InlineData("?sort=added", "Part 1")]
    [InlineData("?sort=TITLE&page=2", "Part 49")]
    public async Task A_channel_is_sorted_as_asked(string query, string first) =>
        Assert.Equal(first, (await Viewer.GetStringAsync("/youtube/channel/UCparts" + query)).CardTitles()[0]);

    [Theory]
    [InlineData("/youtube", 62)]
    [InlineData("/youtube?sort=longest", 62)]
    [InlineData("/youtube/channel/UCparts?sort=title", 60)]
    [InlineData("/youtube/playlist/PLparts", 60)]
    [InlineData("/youtube?q=part", 61)]
    public async Task Following_next_shows_every_video_once(string start, int videos)
    {
        var seen = new List<string>();
        for (var url = new Uri(Viewer.BaseAddress!, start); url is not null;)
        {
            var links = (await Viewer.GetStringAsync(url)).Links();
            seen.AddRange(
                links
                    .Where(link => link.Class == "name" && link.Href.Contains("/video/", StringComparison.Ordinal))
                    .Select(link => link.Href));
            url = links.Find(link => link.Text == "Next").Href is { } next ? new Uri(url, next) : null;
        }

        Assert.Equal((videos, videos), (seen.Count, seen.Distinct().Count()));
    }

    [Fact]
    public async Task The_main_link_plays_the_copy_and_a_second_is_named_after_the_full_size()
    {
        var links = (await Viewer.GetStringAsync("/youtube/video/large000001?t=1m5s&rate=1,5&audiolanguage=fre")).Links();
        const string Options = "?title=Large%20%26%20sharp&audiolanguage=fre&t=65&rate=1.5";
        const string Resuming = "&resume=v-large000001&start=65";
        var plays = links.FindAll(link => link.Href.StartsWith("vlc:", StringComparison.Ordinal));
        Assert.Equal(
            ($"vlc://{Host}/data/youtube/a%20b%23/large.1080p.mkv{Options}{Resuming}", "VLC"),
            (plays[0].Href, plays[0].Text));
        Assert.Equal($"vlc://{Host}/data/youtube/a%20b%23/large.mkv{Options}", plays[1].Href);
        Assert.Equal(
            "/play/v-large000001?file=youtube%2Fa%20b%23%2Flarge.mkv&audiolanguage=fre&t=65&rate=1.5#play",
            links.Find(link => link.Text == "4K (3840x2160)").Href);

        Assert.Equal(
            $"""
            #EXTM3U
            #EXTINF:535, - Large & sharp
            #EXTVLCOPT:start-time=65
            #EXTVLCOPT:audio-language=fre
            http://{Host}/data/youtube/a%20b%23/large.1080p.mkv

            """,
            await Viewer.GetStringAsync("/youtube/video/large000001.m3u?t=65&audiolanguage=fre"));
        Assert.Equal(
            "/youtube/video/large000001.m3u?resume=1&audiolanguage=fre&t=65&rate=1.5", links.Find(link => link.Text == ".m3u").Href);
        Assert.EndsWith("/large.mkv\n", await Viewer.GetStringAsync("/youtube/video/large000001.m3u?quality=full"));
    }

    [Fact]
    public async Task For_someone_who_has_chosen_vlc_the_full_size_opens_there()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/youtube/video/large000001");
        request.Headers.Add("Cookie", "lada-links=vlc");
        using var answer = await Viewer.SendAsync(request);
        var links = (await answer.Content.ReadAsStringAsync()).Links();
        Assert.Equal(
            $"vlc://{Host}/youtube/video/large000001.m3u?quality=full&resume=1&title=Large%20%26%20sharp",
            links.Find(link => link.Text == "4K (3840x2160)").Href);
        Assert.Contains(
            "/large.mkv?item=v-large000001", await Viewer.GetStringAsync("/youtube/video/large000001.m3u?quality=full&resume=1"));
    }

    [Fact]
    public async Task The_video_page_has_chapters_and_a_description_with_live_links()
    {
        var page = await Viewer.GetStringAsync("/youtube/video/large000001?t=5");
        var links = page.Links();
        Assert.Contains(("?t=90.5", "1:30 Middle", "moment"), links);
        Assert.Contains(("?t=130", "2:10", "moment"), links);
        Assert.Contains(("/youtube/video/part0000001?t=7", "https://youtu.be/part0000001?t=7", "selected"), links);
        Assert.Contains(("/youtube/playlist/PLparts", "youtube.com/playlist?list=PLparts", "selected"), links);
        Assert.Contains(("https://youtu.be/absent00001", "https://youtu.be/absent00001", null), links);
        Assert.Contains("data-start=\"5\"", page);
        var offered = (await Viewer.JsonAsync("/api/items/v-large000001")).Each("url", "subtitles");
        foreach (var name in new[] { "large.en.vtt", "large.fr.srt" })
        {
            Assert.Contains($"/subtitles/youtube/a%20b%23/{name}", offered);
            Assert.StartsWith("WEBVTT", await Viewer.GetStringAsync($"/subtitles/youtube/a%20b%23/{name}"));
        }
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/youtube")]
    [InlineData("/youtube/channels")]
    [InlineData("/youtube/playlists")]
    [InlineData("/youtube/video/hostile0001")]
    [InlineData("/youtube/channel/UChostile")]
    [InlineData("/youtube/playlist/PLhostile")]
    [InlineData("/search?q=%22%3E%3Cscript%3Ealert")]
    public async Task Other_peoples_text_stays_text(string path)
    {
        var page = await Viewer.GetStringAsync(path);
        Assert.Contains("&lt;script&gt;alert(1)", page);
        Assert.DoesNotContain("<script>", page);
    }

    [Fact]
    public async Task A_whole_channel_plays_in_the_order_of_its_page()
    {
        var page = await Viewer.GetStringAsync("/youtube/channel/UCparts?sort=oldest");
        Assert.Contains(page.Links(), link => link.Href == $"vlc://{Host}/youtube/channel/UCparts.m3u?sort=oldest&resume=1");
        var m3u = (await Viewer.GetStringAsync("/youtube/channel/UCparts.m3u?sort=oldest")).Split('\n');
        Assert.Equal(
            Enumerable.Range(1, 60).Select(i => $"#EXTINF:{i}, - Part {i}"),
            m3u.Where(line => line.StartsWith("#EXTINF", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("/youtube?page=0", 400, "page must be a number")]
    [InlineData("/youtube?page=3", 404, "This list ends on page 2")]
    [InlineData("/youtube?sort=best", 400, "sort must be one of: newest")]
    [InlineData("/youtube/video/large000001?t=soon", 400, "t must be a time")]
    [InlineData("/youtube/video/large000001?rate=NaN", 400, "rate must be a number")]
    [InlineData("/youtube/video/large000001.m3u?audiolanguage=a%0Ab", 400, "audiolanguage must be")]
    [InlineData("/youtube/video/absent", 404, "no video with this id")]
    [InlineData("/youtube/channel/absent.m3u", 404, "no channel with this id")]
    [InlineData("/youtube/playlist/%27%3B--", 404, "no playlist with this id")]
    [InlineData("/nowhere", 404, "nothing at this address")]
    [InlineData("/api/videos/absent", 404, "no video with this id")]
    [InlineData("/api/videos?limit=1001", 400, "limit must be a number from 0 to 1,000")]
    [InlineData("/api/videos?limit=many", 400, "limit must be a number")]
    [InlineData("/api/videos?offset=-1", 400, "offset must be a number from 0")]
    public async Task A_wrong_request_is_told_why(string path, int status, string reason)
    {
        using var answer = await Viewer.GetAsync(path);
        Assert.Equal((HttpStatusCode)status, answer.StatusCode);
        Assert.Equal(
            path.StartsWith("/api", StringComparison.Ordinal) ? "application/problem+json" : "text/html",
            answer.Content.Headers.ContentType?.MediaType);
        Assert.Contains(reason, await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task The_api_pages_its_lists_and_describes_itself()
    {
        var page = await Viewer.JsonAsync("/api/channels/UCparts/videos?limit=2&offset=58");
        Assert.Equal(["Part 2", "Part 1"], page.Each("title"));
        Assert.Equal("60", page.Text("total"));
        Assert.Empty((await Viewer.JsonAsync("/api/videos?offset=2147483647&q=part")).Each("id"));

        var described = (await Viewer.JsonAsync("/api/openapi.json"))
            .GetProperty("paths")
            .EnumerateObject()
            .Select(path => path.Name)
            .ToHashSet();
        Assert.Superset(new HashSet<string> { "/api/scan", "/api/tasks/{id}", "/api/videos", "/api/videos/{id}" }, described);
    }

    public sealed class Library : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            for (var i = 1; i <= 60; i++)
            {
                await archive.AddVideoAsync($"part{i:0000000}", new
                {
                    title = $"Part {i}",
                    channel_id = "UCparts",
                    upload_date = $"{1950 + i}0101",
                    duration = i,
                    view_count = 100 - i,
                    epoch = 1_000_000 - i,
                    playlist_id = "PLparts",
                    playlist_index = i,
                });
            }

            var large = new
            {
                title = "Large & sharp",
                width = 3840,
                height = 2160,
                chapters = new[] { new { start_time = 0.0, title = "Start" }, new { start_time = 90.5, title = "Middle" } },
                description = "At 2:10 see https://youtu.be/part0000001?t=7, https://youtu.be/absent00001 and youtube.com/playlist?list=PLparts.",
            };
            await archive.AddVideoAsync("large000001", large, "youtube/a b#/large.mkv");
            await archive.AddMediaAsync("youtube/a b#/large.1080p.mkv");
            archive.Write("youtube/a b#/large.en.vtt", "WEBVTT\n");
            archive.Write("youtube/a b#/large.fr.srt", "1\n00:00:01,000 --> 00:00:02,000\nBonjour\n");
            await archive.AddVideoAsync("hostile0001", new
            {
                title = Hostile,
                description = Hostile + "\0",
                channel = Hostile,
                channel_id = "UChostile",
                tags = new[] { Hostile },
                chapters = new[] { new { start_time = 0, title = Hostile } },
                playlist_id = "PLhostile",
                playlist_title = Hostile,
            });
        }
    }
}
