using CsCheck;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback.Planning;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Platform.Text;

namespace Lada.Tests.Library.Playback.Streaming;

[Fast]
public class PlannerTests
{
    private static readonly Abilities Browser = new(
        ["mp4.h264", "mp4.aac", "webm.vp9", "webm.vp9-10", "webm.opus", "mp3.mp3"],
        ["h264", "vp9", "vp9-10", "aac", "opus"], SegmentFormat.Mp4);

    [Theory]
    [InlineData("mp4", "h264", "aac", "File")]
    [InlineData("webm", "vp9", "opus", "File")]
    [InlineData("mp4", "h264", null, "File")]
    [InlineData("mp3", null, "mp3", "File")]
    [InlineData("matroska", "h264", "aac", "Remux video-copy-mp4 audio0-copy-mp4")]
    [InlineData("mp4", "h264", "ac3", "ConvertSound video-copy-mp4 audio0-stereo-mp4")]
    [InlineData("matroska", "h264", "dts", "ConvertSound video-copy-mp4 audio0-stereo-mp4")]
    [InlineData("mp4", null, "alac", "ConvertSound audio0-stereo-mp4")]
    [InlineData("mp4", "hevc", "aac", "Transcode video-1080p-mp4 audio0-copy-mp4")]
    [InlineData("mp4", "h264-10", "aac", "Transcode video-1080p-mp4 audio0-copy-mp4")]
    [InlineData("avi", "mpeg4", "mp3", "Transcode video-1080p-mp4 audio0-stereo-mp4")]
    public void The_cheapest_way_is_chosen(string container, string? video, string? audio, string expected) =>
        Assert.Equal(expected, Describe(Plan(Source(container, video, audio is null ? [] : [audio]))));

    [Fact]
    public void A_picture_that_the_screen_would_show_wrongly_is_transcoded()
    {
        var hdr = Change(Source("webm", "vp9-10", "opus"), video => video with { HdrTransfer = "smpte2084" });
        Assert.Equal(["The picture is HDR, which this screen does not show."], Plan(hdr).Reasons);
        Assert.Equal(StreamMethod.File, Plan(hdr, abilities: Browser with { ShowsHdr = true }).Method);
        Assert.Equal(
            ["The picture is interlaced."], Plan(Change(Source("mp4", "h264", "aac"), video => video with { IsInterlaced = true })).Reasons);
    }

    [Fact]
    public void A_turned_picture_is_left_to_the_browser_only_in_an_mp4_that_it_plays_itself()
    {
        Assert.Equal(StreamMethod.File, Plan(Change(Source("mp4", "h264", "aac"), video => video with { IsRotated = true })).Method);
        Assert.Equal(StreamMethod.Transcode, Plan(Change(Source("mp4", "h264", "ac3"), video => video with { IsRotated = true })).Method);
    }

    [Fact]
    public void A_picture_with_no_index_is_not_copied() =>
        Assert.Contains("no index", Plan(Change(Source("mpegts", "h264", "aac"), video => video with { Keyframes = [] })).Reasons[0]);

    [Theory]
    [InlineData(null, null, "File")]
    [InlineData(null, "de", "Remux video-copy-mp4 audio1-copy-mp4")]
    [InlineData(null, "deu", "Remux video-copy-mp4 audio1-copy-mp4")]
    [InlineData(null, "jpn", "File")]
    [InlineData(2, "ger", "ConvertSound video-copy-mp4 audio2-stereo-mp4")]
    public void Any_sound_but_the_first_needs_a_stream(int? track, string? language, string expected) => Assert.Equal(
        expected,
        Describe(Plan(Source("mp4", "h264", "aac", "aac", "ac3"), new Preferences { AudioTrack = track, AudioLanguage = language })));

    [Fact]
    public void Surround_sound_is_kept_only_for_a_player_that_has_the_loudspeakers()
    {
        var film = Source("matroska", "h264", "dts");
        Assert.Equal(SoundMode.Stereo, Plan(film).Audio!.Mode);
        Assert.Equal(SoundMode.Surround, Plan(film, abilities: Browser with { Channels = 8 }).Audio!.Mode);
        Assert.Equal(SoundMode.Stereo, Plan(Source("mp4", "h264", "aac"), abilities: Abilities.Basic).Audio!.Mode);
    }

    [Fact]
    public void Sound_that_ends_early_is_converted_so_that_the_player_does_not_wait_for_it()
    {
        var film = Source("matroska", "h264", "aac");
        Assert.Equal(StreamMethod.ConvertSound, Plan(film with { Audio = [film.Audio[0] with { End = 50 }] }).Method);
    }

    [Fact]
    public void Unreadable_sound_is_passed_over_and_never_played_as_silence()
    {
        Assert.Equal(1, Plan(Source("matroska", "h264", "unknown", "aac")).Audio!.Track);
        Assert.Contains("sound is damaged", Assert.Throws<UnplayableException>(() => Plan(Source("mp4", "h264", "unknown"))).Message);
    }

    [Theory]
    [InlineData(720, "Transcode video-720p-mp4 audio0-copy-mp4")]
    [InlineData(360, "Transcode video-360p-mp4 audio0-small-mp4")]
    [InlineData(1080, "File")]
    public void A_quality_counts_only_if_it_makes_the_stream_smaller(int lines, string expected) =>
        Assert.Equal(expected, Describe(Plan(Source("mp4", "h264", "aac"), new Preferences { Quality = Quality.WithLines(lines) })));

    [Theory]
    [InlineData(3840, 2160, 1080, 1920, 1080)]
    [InlineData(3840, 1600, 1080, 1920, 800)]
    [InlineData(1080, 1920, 720, 720, 1280)]
    [InlineData(1024, 576, 1080, 1024, 576)]
    [InlineData(641, 479, 360, 482, 360)]
    public void A_picture_keeps_its_shape_and_never_grows(int width, int height, int lines, int newWidth, int newHeight) => Assert.Equal(
        (newWidth, newHeight), Quality.WithLines(lines)!.SizeOf(Source("mp4", "h264").Video! with { Width = width, Height = height }));

    [Fact]
    public void Whatever_is_planned_has_sound_that_the_player_knows()
    {
        var formats = Gen.Select(
            Properties.OneOf("mp4", "matroska", "webm", "avi"),
            Properties.OneOf("h264", "hevc", "vp9"),
            Properties.OneOf("aac", "ac3", "opus", "dts", "flac").Array[1, 3],
            Gen.Int[0, 2]);
        formats.HoldsFor(drawn =>
        {
            var (container, video, sounds, wanted) = drawn;
            var plan = Plan(Source(container, video, sounds), new Preferences { AudioTrack = wanted });
            var sound = sounds[plan.Audio!.Track];
            Assert.True(plan.Method == StreamMethod.File
                ? plan.Audio.Track == 0 && Browser.InFiles.Contains($"{container}.{sound}")
                : !plan.Audio.IsCopy() || Browser.InStreams.Contains(sound));
            Assert.Equal(plan.Audio, Rendition.Parse(plan.Audio.Name()));
            Assert.Equal(plan.Video, Rendition.Parse(plan.Video!.Name()));
        });
    }

    [Fact]
    public void Segments_cover_the_whole_length_and_each_begins_at_a_keyframe() => Gen.Int[1, 12_000].Array[1, 60].HoldsFor(gaps =>
    {
        var keyframes = gaps.Select((_, i) => gaps.Take(i).Sum() / 1000.0).ToArray();
        var duration = gaps.Sum() / 1000.0;
        var map = SegmentMap.AtKeyframes(keyframes, duration);
        var segments = Enumerable.Range(0, map.Count).ToList();
        Assert.Equal(duration, segments.Sum(map.LengthOf), tolerance: 1e-6);
        Assert.All(segments, segment => Assert.Contains(map.StartOf(segment), keyframes));
        Assert.All(segments, segment => Assert.Equal(segment, map.IndexOf(map.StartOf(segment) - 0.001)));
        Assert.All(segments.Skip(1), segment => Assert.True(map.LengthOf(segment) >= SegmentMap.UsualLength / 2));
    });

    [Theory]
    [InlineData("ger", "de", "Deutsch")]
    [InlineData("fra", "fr", "Français")]
    [InlineData("EN-gb", "en", "English (gb)")]
    [InlineData("commentary", null, "commentary")]
    public void A_language_is_known_by_any_of_its_codes(string written, string? code, string name) =>
        Assert.Equal((code, name), (TrackLanguages.CodeOf(written), TrackLanguages.NameOf(written)));

    private static MediaSource Source(string container, string? video, params string[] sounds)
    {
        string[] languages = ["eng", "ger", "fre"];
        var picture = new MediaStream(0, StreamKind.Video, video ?? "");
        return new MediaSource(new MediaInput("film"), "stamp", container, Origin: 0, Duration: 100, BitRate: 6e6)
        {
            Video = video is null ? null :
                new VideoTrack(picture, video, "", 1920, 1080, new FrameRate(25, 1), 100) { Keyframes = [0, 50] },
            Audio =
            [
                .. sounds.Select((codec, i) =>
                    new AudioTrack(new MediaStream(i + 1, StreamKind.Audio, codec) { Channels = 6, Language = languages[i] },
                        codec, 0, 100)),
            ],
        };
    }

    private static MediaSource Change(MediaSource source, Func<VideoTrack, VideoTrack> change) =>
        source with { Video = change(source.Video!) };

    private static StreamPlan Plan(MediaSource source, Preferences? preferences = null, Abilities? abilities = null) =>
        new StreamPlanner([source], abilities ?? Browser, preferences ?? new Preferences()).Plan();

    private static string Describe(StreamPlan plan) => plan.Method == StreamMethod.File
        ? "File"
        : string.Join(' ', new[] { $"{plan.Method}", plan.Video?.Name(), plan.Audio?.Name() }.OfType<string>());
}
