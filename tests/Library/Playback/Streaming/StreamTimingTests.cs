namespace Lada.Tests.Library.Playback.Streaming;

public class StreamTimingTests(Cinema cinema) : IClassFixture<Cinema>
{
    private LadaClient Viewer => cinema.Lada.Viewer;

    [Theory]
    [InlineData("Plain", "video-copy-ts audio0-copy-ts")]
    [InlineData("Dolby", "video-copy-ts audio0-stereo-ts")]
    [InlineData("Bright", "video-360p-ts audio0-stereo-ts")]
    [InlineData("Web", "video-360p-ts audio0-stereo-ts")]
    [InlineData("New", "video-360p-ts audio0-stereo-ts")]
    [InlineData("Theatre", "video-copy-ts audio0-stereo-ts")]
    [InlineData("Xvid", "video-360p-ts audio0-stereo-ts")]
    [InlineData("Broadcast", "video-360p-ts audio0-stereo-ts")]
    [InlineData("Uneven", "video-copy-ts audio0-stereo-ts")]
    [InlineData("Uneven", "video-360p-ts audio0-stereo-ts", "?convert=1")]
    [InlineData("Phone", "video-360p-ts audio0-copy-ts")]
    [InlineData("Disc", "video-360p-ts audio0-stereo-ts")]
    [InlineData("Disc Image", "video-360p-ts audio0-stereo-ts")]
    [InlineData("Web", "video-copy-mp4 audio0-copy-mp4", "?codecs=vp9,opus")]
    public async Task Picture_and_sound_keep_their_time_when_each_segment_comes_from_another_ffmpeg(
        string film, string renditions, string query = "")
    {
        var tracks = await Viewer.TracksAsync($"/play/{await Viewer.ItemAsync(film)}/master.m3u8{query}");
        Assert.Equal(renditions.Split(' '), tracks.Select(track => track.Address.Split('/')[^2]));
        Assert.All(tracks, track => Assert.Equal(MarkedFilms.Seconds, track.Lengths.Sum(), tolerance: 0.1));

        var shown = await Hls.ShownTimesAsync(await Viewer.FetchBackwardsAsync(tracks[0]));
        var beeps = await Hls.BeepsAsync(await Viewer.FetchBackwardsAsync(tracks[1]));
        Assert.Equal(MarkedFilms.Seconds, shown.Length / 100.0, tolerance: 0.15);
        Assert.Equal(Enumerable.Range(0, MarkedFilms.Seconds), beeps.Select(beep => beep.Second));
        foreach (var (start, second) in beeps.Where(beep => !MarkedFilms.StandsStill(film, beep.Second)))
        {
            var pictureStart = Array.FindIndex(shown, time => time >= second) / 100.0;
            Assert.True(
                Math.Abs(start - pictureStart) <= 0.05, $"The sound of second {second} is at {start}, its picture at {pictureStart}.");
        }

        for (var time = 0.1; time < MarkedFilms.Seconds - 0.1; time += 0.2)
        {
            Assert.Equal(MarkedFilms.ShownAt(film, time), shown[(int)Math.Round(time * 100)], tolerance: film == "Uneven" ? 0.13 : 0.09);
        }
    }

    [Fact]
    public async Task A_player_that_knows_hevc_and_hdr_gets_every_frame_and_the_surround_sound_as_they_are()
    {
        var tracks = await Viewer.TracksAsync($"/play/{await Viewer.ItemAsync("Bright")}/master.m3u8?codecs=hevc-10,eac3&hdr=1");
        var picture = await Viewer.FetchBackwardsAsync(tracks[0]);
        Assert.Equal(
            "hevc,hvc1,yuv420p10le,smpte2084", await Hls.DescribeAsync(picture, "codec_name,codec_tag_string,pix_fmt,color_transfer"));
        Assert.Equal(
            Enumerable.Range(0, MarkedFilms.Seconds * 25).Select(frame => frame * 4 / 100.0), (await Hls.ShownTimesAsync(picture)).Distinct());
        Assert.Equal("eac3,6", await Hls.DescribeAsync(await Viewer.FetchBackwardsAsync(tracks[1]), "codec_name,channels"));
    }

    [Theory]
    [InlineData("Dolby")]
    [InlineData("Xvid")]
    public async Task Ffmpeg_seeks_in_the_stream_that_has_no_parameters(string film)
    {
        await using var folder = new TempFolder();
        var master = $"{cinema.Lada.Address}/play/{await Viewer.ItemAsync(film)}/master.m3u8";
        var said = await Shell.RunAsync(
            "ffmpeg", "-ss", "6", "-i", master, "-ss", "2.5",
            "-vf", "scale=16:8,format=gray", "-frames:v", "1", "-f", "rawvideo", folder["frame"]);
        Assert.Contains("Video: h264", said);
        Assert.Contains("Audio: aac", said);
        Assert.Equal(8.5, MarkedFilms.TimeOf(File.ReadAllBytes(folder["frame"]).Take(16).Select(bar => (int)bar)), tolerance: 0.09);
    }
}
