using System.Globalization;

namespace Lada.Tests.Players;

/// <summary>The players decode into a file instead of a window, and the file shows what was played.</summary>
public class RealPlayerTests(RealPlayerTests.Library fixture) : IClassFixture<RealPlayerTests.Library>
{
    private const string Title = "Café, part 1 - 100% #1?";

    [Fact]
    public async Task Vlc_plays_the_pages_vlc_link()
    {
        var page = await fixture.Lada.Viewer.GetStringAsync("/youtube/video/first");
        var link = page.Links().Find(link => link.Text == "Play in VLC").Href;

        // This is all that VLC on a phone does with the link.
        var (seconds, _) = await VlcAsync(link.Replace("vlc://", "http://", StringComparison.Ordinal));
        Assert.InRange(seconds, 7, 9);
    }

    [Fact]
    public async Task Vlc_plays_the_m3u_from_the_given_time_under_the_whole_title()
    {
        var (seconds, log) = await VlcAsync($"{fixture.Lada.Address}/youtube/video/first.m3u?t=5");
        Assert.InRange(seconds, 2, 4);
        Assert.Contains($"'{Title}'", log);
    }

    [Fact]
    public async Task Mpv_plays_a_channels_edl_from_the_given_time()
    {
        await using var folder = new TempFolder();
        var edl = $"{fixture.Lada.Address}/youtube/channel/{TestArchive.Channel}.edl?t=5";
        await Shell.RunAsync(
            "mpv",
            "--no-config",
            "--ytdl=no",
            "--no-video",
            "--ao=pcm",
            $"--ao-pcm-file={folder["played.wav"]}",
            edl);
        var seconds = await Shell.RunAsync(
            "ffprobe",
            "-v",
            "quiet",
            "-of",
            "csv=p=0",
            "-show_entries",
            "format=duration",
            folder["played.wav"]);
        Assert.InRange(double.Parse(seconds, CultureInfo.InvariantCulture), 10.5, 11.5);
    }

    [Fact]
    public async Task Vlc_plays_a_video_under_its_real_info_json()
    {
        var sample = Path.Join(Checkout.SharedData("youtube/infojson"), "ytdlp-4k-dash-id.info.json");
        await using var lada = new TestLada();
        await lada.Archive.AddMediaAsync("youtube/c/-FZ-pPFAjYY.mkv", seconds: 8);
        File.Copy(sample, lada.Archive["youtube/c/-FZ-pPFAjYY.info.json"]);
        await lada.StartAsync();
        Assert.InRange((await VlcAsync($"{lada.Address}/youtube/video/-FZ-pPFAjYY.m3u")).Seconds, 7, 9);
    }

    private static async Task<(double Seconds, string Log)> VlcAsync(string url)
    {
        await using var folder = new TempFolder();
        await Unprivileged.OwnAsync(folder.Path);
        var log = await Shell.RunAsync([
            .. Unprivileged.Prefix,
            "env",
            $"HOME={folder.Path}",
            "LC_ALL=C.UTF-8",
            "vlc",
            "-I",
            "dummy",
            "-vv",
            "--play-and-exit",
            "--no-dbus",
            "--no-metadata-network-access",
            "--no-sout-audio",
            $"--sout=#transcode{{vcodec=I420}}:std{{access=file,mux=raw,dst={folder["played.yuv"]}}}",
            url,
        ]);
        const double BytesPerSecond = 160 * 90 * 1.5 * 10;
        return (new FileInfo(folder["played.yuv"]).Length / BytesPerSecond, log);
    }

    public sealed class Library : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            foreach (var id in new[] { "first", "second" })
            {
                await archive.AddMediaAsync(
                    await archive.AddVideoAsync(id, new { title = Title, duration = 8 }, $"youtube/odd, ü/{Title} [{id}].mkv"),
                    seconds: 8);
            }
        }
    }
}
