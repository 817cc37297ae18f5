namespace Lada.Tests.Library.Playback;

public class RealPlayerTests(RealPlayerTests.Library fixture) : IClassFixture<RealPlayerTests.Library>
{
    private const string Title = "Café, part 1 - 100% #1?";

    private string Address => fixture.Lada.Address;

    [Fact]
    public async Task Vlc_plays_the_pages_vlc_link()
    {
        // This is all that VLC on a phone does with the link.
        var played = await RealPlayers.PlayAsync("vlc", (await LinkAsync("first")).Replace("vlc://", "http://", StringComparison.Ordinal));
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7], played.Seconds);
        await Wait.UntilAsync(async () => (await fixture.Lada.VideoAsync("first")).Flag("watched"), "it counts as watched");
    }

    [Fact]
    public async Task Vlc_plays_the_m3u_from_the_given_time_under_the_whole_title()
    {
        var played = await RealPlayers.PlayAsync("vlc", $"{Address}/youtube/video/first.m3u?t=5");
        Assert.Equal([5, 6, 7], played.Seconds);
        Assert.Contains($"'{Title}'", played.Log);
    }

    [Theory]
    [InlineData("vlc", "/youtube/video/paid.m3u", "11 12 16 17 18")]
    [InlineData("vlc", "/youtube/video/paid.m3u?t=2", "12 16 17 18")]
    [InlineData("vlc", "/youtube/video/paid.m3u?t=4", "16 17 18")]
    [InlineData("vlc", "/sponsorblock.php?source=youtube_tmp&file=paid.mkv&id=paid&title=A+b", "11 12 16 17 18")]
    [InlineData("vlc", $"/youtube/channel/{TestArchive.Channel}.m3u?sort=oldest&t=6", "6 7 11 12 16 17 18")]
    [InlineData("mpv", "/youtube/video/paid.edl", "11 12 16 17 18")]
    [InlineData("mpv", "/youtube/video/paid.m3u?t=2", "12 16 17 18")]
    [InlineData("mpv", $"/youtube/channel/{TestArchive.Channel}.edl?sort=oldest&t=6", "6 7 11 12 16 17 18")]
    [InlineData("mpv", $"/youtube/channel/{TestArchive.Channel}.m3u?sort=oldest&t=6", "6 7 11 12 16 17 18")]
    public async Task The_sponsors_seconds_are_not_played(string player, string path, string seconds)
    {
        var played = await RealPlayers.PlayAsync(player, Address + path);
        Assert.Equal(seconds, string.Join(' ', played.Seconds));
        Assert.DoesNotContain(14, played.Frames);
        Assert.InRange(played.Frames.Count - (10 * played.Seconds.Length), -6, 6);
    }

    [Fact]
    public async Task Vlc_plays_a_whole_folder()
    {
        var played = await RealPlayers.PlayAsync("vlc", $"{Address}/play.m3u?path=youtube");
        Assert.Equal([.. Enumerable.Range(0, 8), .. Enumerable.Range(10, 12)], played.Seconds);
    }

    [Fact]
    public async Task Vlc_plays_a_video_under_its_real_info_json()
    {
        var sample = Path.Join(Checkout.SharedData("youtube/infojson"), "ytdlp-4k-dash-id.info.json");
        await using var lada = new TestLada();
        await lada.Archive.AddClockAsync("youtube/c/-FZ-pPFAjYY.mkv", seconds: 8);
        File.Copy(sample, lada.Archive["youtube/c/-FZ-pPFAjYY.info.json"]);
        await lada.StartAsync();

        Assert.Equal(8, (await RealPlayers.PlayAsync("vlc", $"{lada.Address}/youtube/video/-FZ-pPFAjYY.m3u")).Seconds.Length);
    }

    private async Task<string> LinkAsync(string id) =>
        (await fixture.Lada.Viewer.GetStringAsync($"/youtube/video/{id}")).Links().Find(link => link.Text == "VLC").Href;

    public sealed class Library : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            await archive.AddClockAsync(
                await archive.AddVideoAsync("first", new { title = Title, duration = 8 }, $"youtube/odd, ü/{Title} [first].mkv"),
                seconds: 8);
            await archive.AddClockAsync(
                await archive.AddVideoAsync(
                    "paid", new { title = Title, duration = 12, upload_date = "20210101" }, $"youtube/odd, ü/{Title} [paid].mkv"),
                seconds: 12,
                first: 10);
            await archive.AddClockAsync("youtube_tmp/paid.mkv", seconds: 12, first: 10);
            archive.Write("youtube/sponsorTimes.csv", "videoID,startTime,endTime\npaid,0.4,1\npaid,3,6\npaid,9,11.5\n");
        }
    }
}
