using System.Net.Sockets;
using System.Text;

namespace Lada.Tests.Features.Series;

public class SeriesPlayerTests(SeriesPlayerTests.Library fixture) : IClassFixture<SeriesPlayerTests.Library>
{
    private LadaClient Viewer => fixture.Lada.Viewer;

    [Theory]
    [InlineData("vlc")]
    [InlineData("mpv")]
    public async Task Three_episodes_play_in_a_row_and_exactly_three_are_ticked(string player)
    {
        var played = await RealPlayers.PlayAsync(
            player, $"{fixture.Lada.Address}/videos/episode/{await Viewer.EpisodeIdAsync("1x02", player)}.m3u");
        Assert.Equal([4, 5, 6, 7, 8, 9], played.Seconds);
        Assert.Equal("1x02 1x03 1x04", await Viewer.WatchedAsync(player));
    }

    [Theory]
    [InlineData("vlc", "chain")]
    [InlineData("vlc", "next")]
    [InlineData("mpv", "chain")]
    [InlineData("mpv", "next")]
    public async Task Seeking_ticks_nothing(string player, string way)
    {
        var series = $"{player}-{way}";
        var address = fixture.Lada.Address
            + (way == "next" ? $"/videos?next={series}" : $"/videos/episode/{await Viewer.EpisodeIdAsync("1x01", series)}.m3u");
        await using var home = new TempFolder();
        var socket = home["remote"];
        var playing = RealPlayers.RunAsViewerAsync(home, player == "vlc"
            ? ["vlc", "-I", "oldrc", "--rc-fake-tty", $"--rc-unix={socket}", "--no-dbus", "-V", "dummy", "-A", "dummy",
                "--prefetch-buffer-size=16", "--play-and-exit", address]
            : ["mpv", "--no-config", "--ytdl=no", "--vo=null", "--ao=null", "--cache=no", "--pause", $"--input-ipc-server={socket}",
                address]);

        using var remote = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        await Wait.UntilAsync(() => File.Exists(socket)
            && Record.Exception(() => remote.Connect(new UnixDomainSocketEndPoint(socket))) is null, "the player listens");
        using var answers = new StreamReader(new NetworkStream(remote));
        try
        {
            // The file is far larger than the players' buffers, so each of these needs another range of it.
            foreach (var second in new[] { 200, 0, 400, 100 })
            {
                await Wait.UntilAsync(async () => await SeekAsync(second) - second is >= -1 and < 30, $"the player is at {second}");
            }
        }
        finally
        {
            Send("quit");
            await playing;
        }

        Assert.Equal("1x01", await Viewer.WatchedAsync(series));

        void Send(string command) => remote.Send(Encoding.UTF8.GetBytes(command + "\n"));

        async Task<double?> SeekAsync(int second)
        {
            Send(player == "vlc" ? $"seek {second}" : $"seek {second} absolute");
            await Task.Delay(300);
            Send(player == "vlc" ? "get_time" : """{"command":["get_property","time-pos"],"request_id":7}""");
            while (await answers.ReadLineAsync().WaitAsync(Wait.Patience) is { } line)
            {
                if (player == "vlc" ? line.Trim().All(char.IsAsciiDigit) : line.Contains("\"request_id\":7", StringComparison.Ordinal))
                {
                    return double.TryParse(line.Replace("{\"data\":", "", StringComparison.Ordinal).Split(',')[0], out var position)
                        ? position
                        : null;
                }
            }

            throw new InvalidOperationException($"The player ended: {await playing}");
        }
    }

    public sealed class Library : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            foreach (var player in new[] { "vlc", "mpv" })
            {
                foreach (var (i, name) in new[] { "1x01", "1x02", "1x03", "1x04", "2x01" }.Index())
                {
                    await archive.AddClockAsync($"video/series/{player}/{name}.mkv", seconds: 2, first: 2 * (i + 1));
                }

                foreach (var way in new[] { "chain", "next" })
                {
                    await archive.AddMediaAsync(
                        $"video/series/{player}-{way}/1x01.mkv", 600, "-c:a", "pcm_u8", "-ar", "16000", "-preset", "ultrafast");
                    await archive.AddDistinctAsync($"video/series/{player}-{way}/1x02.mkv");
                }
            }
        }
    }
}
