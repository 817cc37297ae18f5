using System.Net;
using System.Text.Json;
using Lada.Web.Library.Items;
using SkiaSharp;

namespace Lada.Tests.Library.Playback.Streaming;

public class OddFilmTests(OddFilms films) : IClassFixture<OddFilms>
{
    private LadaClient Viewer => films.Lada.Viewer;

    [Fact]
    public async Task A_plan_lists_the_sound_tracks_subtitles_and_chapters()
    {
        var plan = await PlanAsync("Linguist");
        Assert.Equal(["English · AAC mono", "Deutsch · AC3 5.1"], plan.Each("label", "audioTracks"));
        Assert.Equal(
            ["Dansk", "Svenska", "English", "Deutsch", "Français", "Italiano", "Español", "Nederlands"], plan.Each("label", "subtitles"));
        Assert.Equal([null, null, null, null, "0", "1", "2", "3"], plan.Each("burn", "subtitles").Select(string? (burn) => burn));
        Assert.Equal(["Arrival", "Harbour"], plan.Each("title", "chapters"));
    }

    [Fact]
    public async Task Styled_subtitles_come_with_their_styles_and_fonts_and_also_as_plain_text()
    {
        var plan = await PlanAsync("Linguist");
        foreach (var subtitle in plan.GetProperty("subtitles").EnumerateArray().Where(one => one.Text("language") is "de" or "sv"))
        {
            Assert.Contains("Style: Sign,Inter,40", await Viewer.GetStringAsync(subtitle.Text("styled")));
            Assert.Contains("Hafen", await Viewer.GetStringAsync(subtitle.Each("url", "texts")[0]));
        }

        using var font = SKTypeface.FromData(SKData.CreateCopy(await Viewer.GetByteArrayAsync(plan.GetProperty("fonts")[0].GetString())));
        Assert.Equal("Inter", font.FamilyName);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Subtitles_of_pictures_are_burnt_in_at_their_time_also_across_a_seek(int track)
    {
        var picture = await Viewer.FetchBackwardsAsync((await TracksAsync("Linguist", $"?burn={track}&audio=0"))[0]);
        var middles = await Hls.DecodeAsync(picture, "-vf", "fps=2,crop=2:2:64:56,format=gray", "-vsync", "passthrough", "-f", "rawvideo");
        var shown = middles.Chunk(4).Index().Where(frame => frame.Item[0] > 150).Select(frame => frame.Index / 2.0);
        Assert.Equal([5, 5.5, 6, 6.5, 7, 7.5], shown);
    }

    [Fact]
    public async Task Each_language_is_offered_beside_one_picture_and_the_wanted_one_is_the_default()
    {
        var master = $"/play/{await Viewer.ItemAsync("Linguist")}/master.m3u8?audiolanguage=de";
        Assert.Contains("LANGUAGE=\"de\",DEFAULT=YES", await Viewer.GetStringAsync(master));
        var tracks = await Viewer.TracksAsync(master);
        Assert.Equal(["video-copy-ts", "audio1-stereo-ts", "audio0-copy-ts"], tracks.Select(track => track.Address.Split('/')[^2]));
        var dub = await Viewer.FetchBackwardsAsync(tracks[1]);
        Assert.Equal("aac,2", await Hls.DescribeAsync(dub, "codec_name,channels"));
        Assert.Equal(7, (await Hls.BeepsAsync(dub))[0].Second);
    }

    [Fact]
    public async Task A_turned_picture_comes_upright()
    {
        var picture = await Viewer.GetByteArrayAsync((await TracksAsync("Phone"))[0].Segments[0]);
        Assert.Equal("128,72", await Hls.DescribeAsync(picture, "width,height"));
    }

    [Fact]
    public async Task Hdr_is_tone_mapped()
    {
        var picture = await Viewer.GetByteArrayAsync((await TracksAsync("Bright"))[0].Segments[0]);
        Assert.Equal("h264,yuv420p,bt709", await Hls.DescribeAsync(picture, "codec_name,pix_fmt,color_transfer"));

        // Grey of 60 is 4 candela in HDR, and would look washed out if it stayed 60.
        var grey = await Hls.DecodeAsync(picture, "-vf", "crop=2:2:64:56,format=gray", "-frames:v", "1", "-f", "rawvideo");
        Assert.InRange(grey[0], 15, 50);
    }

    [Fact]
    public async Task An_interlaced_picture_loses_its_comb()
    {
        var picture = await Viewer.GetByteArrayAsync((await TracksAsync("Combed"))[0].Segments[1]);
        Assert.Equal("progressive", await Hls.DescribeAsync(picture, "field_order"));
        var column = await Hls.DecodeAsync(picture, "-vf", "format=gray,crop=1:20:64:20", "-frames:v", "1", "-f", "rawvideo");
        Assert.InRange(column.Max() - column.Min(), 0, 20);
    }

    [Theory]
    [InlineData("Quiet end")]
    [InlineData("Still end")]
    public async Task A_track_that_ends_early_is_filled_up_to_the_films_end(string film)
    {
        var tracks = await TracksAsync(film);
        Assert.Equal(9, (await Hls.ShownTimesAsync(await Viewer.FetchBackwardsAsync(tracks[0]))).Length / 100.0, tolerance: 0.1);
        var samples = await Hls.DecodeAsync(await Viewer.FetchBackwardsAsync(tracks[1]), "-ac", "1", "-ar", "8000", "-f", "u8");
        Assert.Equal(9, samples.Length / 8000.0, tolerance: 0.1);
    }

    [Theory]
    [InlineData("Apple")]
    [InlineData("Windows")]
    [InlineData("Packed")]
    public async Task Sound_that_a_browser_lacks_is_converted(string title)
    {
        var item = (await Viewer.JsonAsync($"/api/tracks?q={title}")).Each("item").Single();
        var plan = await Viewer.JsonAsync($"/api/items/{item}/playback?{Cinema.Chromium}");
        Assert.Equal("convertSound", plan.Text("method"));
        var sound = Assert.Single(await Viewer.TracksAsync(plan.Text("url")!));
        Assert.Equal(Enumerable.Range(0, 9), (await Hls.BeepsAsync(await Viewer.FetchBackwardsAsync(sound))).Select(beep => beep.Second));
    }

    [Fact]
    public async Task The_parts_of_a_movie_are_one_stream_with_one_set_of_subtitles()
    {
        var plan = await PlanAsync("Epic");
        Assert.Equal(13, plan.GetProperty("duration").GetDouble(), tolerance: 0.1);
        var texts = Assert.Single(plan.GetProperty("subtitles").EnumerateArray()).GetProperty("texts");
        Assert.Equal([0, 7], texts.EnumerateArray().Select(text => Math.Round(text.GetProperty("start").GetDouble())));

        var picture = (await TracksAsync("Epic"))[0];
        Assert.Contains("#EXT-X-DISCONTINUITY\n", await Viewer.GetStringAsync(picture.Address));
        Assert.Equal(12.96, (await Hls.ShownTimesAsync(await Viewer.GetByteArrayAsync(picture.Segments[^1])))[^1]);
    }

    [Fact]
    public async Task Of_two_versions_the_one_that_needs_no_transcode_is_played_unless_the_other_is_chosen()
    {
        var plan = await PlanAsync("Twice");
        Assert.Equal("file", plan.Text("method"));
        var other = plan.Each("id", "versions").Single(id => id != plan.Text("version"));
        Assert.Equal("transcode", (await PlanAsync("Twice", $"&version={other}")).Text("method"));
    }

    [Fact]
    public async Task A_film_with_no_sound_says_so() =>
        Assert.Equal("This file has no sound.", (await PlanAsync("Mute")).GetProperty("warnings")[0].GetString());

    [Fact]
    public async Task A_preview_shows_its_time()
    {
        var plan = await PlanAsync("Linguist");
        using var preview = SKBitmap.Decode(await Viewer.GetByteArrayAsync($"{plan.Text("previews")}9.jpg"));
        Assert.Equal((320, 180), (preview.Width, preview.Height));
        Assert.Equal(8, MarkedFilms.TimeOf(Enumerable.Range(0, 16).Select(bar => (int)preview.GetPixel(10 + (20 * bar), 20).Green)), 0.05);
    }

    [Fact]
    public async Task A_file_in_no_library_plays_and_one_outside_the_archive_does_not()
    {
        var plan = await Viewer.JsonAsync($"/api/items/{LooseFiles.IdOf("attic/Home movie.avi")}/playback");
        Assert.False(plan.Flag("keepsProgress"));
        Assert.Equal(HttpStatusCode.OK, await Viewer.StatusAsync((await Viewer.TracksAsync(plan.Text("url")!))[0].Segments[0]));

        File.Copy(films.Lada.Archive["attic/Home movie.avi"], films.Lada.Folder["private.avi"]);
        Assert.Equal(HttpStatusCode.NotFound, await Viewer.StatusAsync($"/play/{LooseFiles.IdOf("../private.avi")}/master.m3u8"));
    }

    [Fact]
    public async Task A_file_that_is_no_film_says_why()
    {
        var (status, problem) = await Viewer.TryAsync("GET", $"/api/items/{await Viewer.ItemAsync("Rubbish")}/playback");
        Assert.Equal(422, status);
        Assert.StartsWith("The file is damaged, or is no video or sound.", problem.Text("detail"));
        Assert.DoesNotContain("/proc/", problem.Text("detail"));
    }

    [Fact]
    public async Task A_film_that_is_cut_short_plays_as_far_as_it_goes_and_then_says_so()
    {
        var picture = (await TracksAsync("Cut"))[0];
        Assert.Equal(HttpStatusCode.OK, await Viewer.StatusAsync(picture.Segments[0]));
        using var end = await Viewer.GetAsync(picture.Segments[^1]);
        Assert.Equal(HttpStatusCode.UnprocessableEntity, end.StatusCode);
        Assert.Contains("although it says that it is 0:40 long", await end.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData("master.m3u8?quality=5", 400, "quality must be one of: 1080, 720, 480, 360.")]
    [InlineData("master.m3u8?audio=2", 400, "audio must be below 2")]
    [InlineData("master.m3u8?audio=-1", 400, "audio must be a whole number")]
    [InlineData("master.m3u8?burn=4", 400, "burn must be below 4")]
    [InlineData("master.m3u8?hdr=maybe", 400, "hdr must be 1 or 0.")]
    [InlineData("master.m3u8?version=other", 404, "no version of the item")]
    [InlineData("VERSION/video-4000p-ts/index.m3u8", 404, "no rendition")]
    [InlineData("VERSION/audio1-copy-ts/index.m3u8", 404, "no rendition")]
    [InlineData("VERSION/video-copy-ts/0/99.ts", 404, "no such segment")]
    [InlineData("VERSION/video-copy-ts/1/0.ts", 404, "no such part")]
    [InlineData("VERSION/video-copy-ts/0/0.ts?v=older", 409, "The file has changed")]
    [InlineData("VERSION/previews/99.jpg", 404, "no such preview")]
    public async Task A_wrong_address_is_refused_with_its_cause(string address, int status, string cause)
    {
        var plan = await PlanAsync("Linguist");
        using var answer = await Viewer.GetAsync($"/play/{plan.Text("item")}/{address.Replace("VERSION", plan.Text("version"))}");
        Assert.Equal(status, (int)answer.StatusCode);
        Assert.Contains(cause, await answer.Content.ReadAsStringAsync());
    }

    private async Task<JsonElement> PlanAsync(string film, string more = "") =>
        await Viewer.JsonAsync($"/api/items/{await Viewer.ItemAsync(film)}/playback?{Cinema.Chromium}{more}");

    private async Task<List<Track>> TracksAsync(string film, string query = "") =>
        await Viewer.TracksAsync($"/play/{await Viewer.ItemAsync(film)}/master.m3u8{query}");
}
