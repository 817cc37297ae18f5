using System.Globalization;

namespace Lada.Tests.Features.Dvd;

public class DvdTests(DvdTests.Discs fixture) : IClassFixture<DvdTests.Discs>
{
    private LadaClient Viewer => fixture.Lada.Viewer;

    [Fact]
    public async Task Images_and_folders_are_listed_and_a_bad_image_says_why()
    {
        var page = await Viewer.GetStringAsync("/dvd");
        Assert.Equal(["Box Disc 1", "Cut", "Image", "Text"], page.Split("<h2>")[1..].Select(heading => heading.Split('<')[0]));
        Assert.Equal(["The image is cut short.", "The image has no VIDEO_TS folder with titles in it."],
            (await fixture.Lada.ProblemsAsync()).Values);
    }

    [Theory]
    [InlineData("Box Disc 1")]
    [InlineData("Image")]
    public async Task A_title_is_one_stream_that_vlc_and_mpv_play(string disc)
    {
        var page = (await Viewer.GetStringAsync("/dvd")).Split($"<h2>{disc}</h2>")[1];
        var link = page.Links().First(link => link.Text == "VLC").Href.Replace("vlc://", "http://", StringComparison.Ordinal);
        Assert.Equal(fixture.MainTitle, await Viewer.GetByteArrayAsync(link));
        using var range = await Viewer.AskAsync(link, ("Range", $"bytes={Discs.FirstPiece - 10}-{Discs.FirstPiece + 9}"));
        Assert.Equal(fixture.MainTitle[(Discs.FirstPiece - 10)..(Discs.FirstPiece + 10)], await range.Content.ReadAsByteArrayAsync());

        await using var folder = new TempFolder();
        var m3u = fixture.Lada.Address + page.Links().First(link => link.Text == ".m3u").Href;
        await RealPlayers.RunAsViewerAsync(folder, [.. RealPlayers.Vlc(folder), m3u]);
        Assert.InRange(new FileInfo(folder["played.yuv"]).Length / (720 * 576 * 1.5) / 25, 1.5, 2.1);
        var said = await Shell.RunAsync(
            "mpv", "--no-config", "--ytdl=no", "--vo=null", "--ao=null", "--frames=2", "--term-playing-msg=width ${width}", m3u);
        Assert.Contains("width 720", said);
    }

    public sealed class Discs : LadaFixture
    {
        public const int FirstPiece = 20 * 2048;

        public byte[] MainTitle { get; private set; } = [];

        internal override async Task FillAsync(TestArchive archive)
        {
            var disc = Directory.CreateDirectory(archive["video/dvd/Box/Disc 1"]).FullName;
            foreach (var seconds in new[] { 1, 2 })
            {
                var title = archive[$".title-{seconds}.mpg"];
                await Shell.RunAsync(
                    "ffmpeg", "-v", "error", "-f", "lavfi", "-i", "testsrc", "-f", "lavfi", "-i", "sine", "-t",
                    seconds.ToString(CultureInfo.InvariantCulture), "-target", "pal-dvd", title);
                await Shell.RunAsync("env", "VIDEO_FORMAT=PAL", "dvdauthor", "-o", disc, "-t", title);
            }

            await Shell.RunAsync("env", "VIDEO_FORMAT=PAL", "dvdauthor", "-o", disc, "-T");
            await Shell.RunAsync("genisoimage", "-quiet", "-dvd-video", "-o", archive["video/dvd/Image (2004).ISO"], disc);
            archive.Write("video/dvd/Cut.iso", (await File.ReadAllBytesAsync(archive["video/dvd/Image (2004).ISO"]))[..700_000]);
            archive.Write("video/dvd/Text.iso", "no image");

            // A real title is split at each gigabyte.
            MainTitle = await File.ReadAllBytesAsync($"{disc}/VIDEO_TS/VTS_02_1.VOB");
            archive.Write("video/dvd/Box/Disc 1/VIDEO_TS/VTS_02_1.VOB", MainTitle[..FirstPiece]);
            archive.Write("video/dvd/Box/Disc 1/VIDEO_TS/VTS_02_2.VOB", MainTitle[FirstPiece..]);
        }
    }
}
