using System.Text;
using Lada.Grains.Library.Media;
using Lada.Web.Library.Playback;

namespace Lada.Tests.Library.Playback;

[Fast]
public class PlaylistFileTests
{
    private static readonly PlaylistFiles Files = new("http://host");

    [Fact]
    public void No_title_can_add_a_line_to_a_playlist() => Properties.AwkwardText.HoldsFor(title =>
    {
        static int Lines(string playlist) => playlist.ReplaceLineEndings("\n").Count(letter => letter == '\n');

        var item = new PlayItem("/a", title, 60);
        var dressed = item with { Skips = [new(5, 9)], Subtitles = [new(title, title + ".srt")] };
        Assert.Equal((3, 3, 3), (Lines(Files.M3u([item])), Lines(Files.MpvM3u([item])), Lines(Files.Edl([item, item]))));
        Assert.Equal((10, 3, 8), (Lines(Files.M3u([dressed])), Lines(Files.MpvM3u([dressed])), Lines(Files.Edl([dressed]))));
    });

    [Fact]
    public void A_skip_list_has_its_options_before_each_address() => Assert.Equal(
        """
        #EXTM3U
        #EXTINF:32, - A, b - c
        #EXTVLCOPT:start-time=0
        #EXTVLCOPT:stop-time=31.771
        http://host/a
        #EXTINF:20, - A, b - c
        #EXTVLCOPT:start-time=40.5
        http://host/a

        """,
        Files.M3u([new("/a", "A, b - c", 60) { Skips = [new(31.771, 40.5)] }]));

    [Fact]
    public void Starting_inside_the_closing_skip_plays_it() =>
        Assert.Equal(
            [new(55, TimeRange.ToTheEnd)], new PlayItem("/a", "A") { Skips = [new(50, TimeRange.ToTheEnd)], Options = new(55) }.Parts());

    [Theory]
    [InlineData(
        "http://host:8080",
        "Vlc",
        "vlc://host:8080/a.mkv?title=Why%3F%20A%26B&t=1.5",
        "vlc://host:8080/b.m3u?sort=oldest&start=1.5"
    )]
    [InlineData(
        "https://host",
        "Vlc",
        "vlc://https://host/a.mkv?title=Why%3F%20A%26B&t=1.5",
        "vlc://https://host/b.m3u?sort=oldest&start=1.5"
    )]
    [InlineData("http://host", "M3u", "/a.m3u?t=1.5", "/b.m3u?sort=oldest&t=1.5")]
    [InlineData("http://host", "Mpv", "/a.edl?t=1.5", "/b.m3u?sort=oldest&t=1.5&player=mpv")]
    [InlineData("http://host", "Browser", "/a#play", "/b.m3u?sort=oldest&t=1.5")]
    [InlineData(
        "https://host",
        "Android",
        "intent://host/a.m3u?t=1.5#Intent;scheme=https;package=org.videolan.vlc;type=video/*;end",
        "intent://host/b.m3u?sort=oldest&t=1.5#Intent;scheme=https;package=org.videolan.vlc;type=video/*;end")]
    [InlineData(
        "https://host",
        "Ios",
        "vlc-x-callback://x-callback-url/stream?url=https%3A%2F%2Fhost%2Fa.m3u%3Ft%3D1.5",
        "vlc-x-callback://x-callback-url/stream?url=https%3A%2F%2Fhost%2Fb.m3u%3Fsort%3Doldest%26t%3D1.5")]
    public void Each_way_has_its_link_for_a_file_and_for_a_list(string origin, string way, string file, string list)
    {
        var (links, options) = (new PlayLinks(origin, Enum.Parse<PlayMethod>(way)), new PlayOptions(Start: 1.5));
        Assert.Equal(file, links.Open(new Playable("Why? A&B", "/a") { File = "/a.mkv", Page = "/a", Options = options }));
        Assert.Equal(list, links.Open(new Playable("All", "/b") { IsList = true, Parameters = [("sort", "oldest")], Options = options }));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void Subrip_as_people_save_it_becomes_webvtt(string encoding)
    {
        var saved = Encoding.GetEncoding(encoding);
        const string Subrip =
            "\r\n1\r\n0:00:01,5 --> 00:00:02,250 X1:4\r\n{\\an8}Café, 1,000\r\n \r\n2\r\n00:00:03.000-->00:00:04,000\r\nB\r\n";
        Assert.Equal(
            "WEBVTT\n\n1\n00:00:01.500 --> 00:00:02.250\nCafé, 1,000\n\n2\n00:00:03.000 --> 00:00:04.000\nB\n",
            string.Concat(WebSubtitles.ToVtt([.. saved.GetPreamble(), .. saved.GetBytes(Subrip)], "en")));
    }
}
