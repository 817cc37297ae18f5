using System.Net;

namespace Lada.Tests.Library.Playback;

/// <summary>The Linux handler, started by the desktop's own xdg-open.</summary>
public sealed class HandlerTests(HandlerTests.Library fixture) : IClassFixture<HandlerTests.Library>, IAsyncLifetime
{
    private const string Title = "Café \"$(touch run)\" `x`; 100% & more\\n";

    private readonly LinkHandler handler = new();

    private string Host => new Uri(fixture.Lada.Address).Authority;

    private TempFolder Home => handler.Home;

    public async ValueTask InitializeAsync()
    {
        await handler.InstallAsync(fixture.Lada.Viewer);
        await handler.UsePlayerAsync("vlc", RealPlayers.Vlc(Home));
    }

    public ValueTask DisposeAsync() => handler.DisposeAsync();

    [Fact]
    public async Task It_passes_title_language_start_and_rate_to_vlc()
    {
        var page = await fixture.Lada.Viewer.GetStringAsync("/youtube/video/plain?t=5&rate=1.5&audiolanguage=fre");
        var played = RealPlayers.Read(
            Home, await handler.RunAsync("xdg-open", page.Links().Find(link => link.Text == "Play in VLC from 0:05").Href));

        Assert.Equal(
            [$"--meta-title={Title}", "--audio-language=fre", "--rate=1.5", "--extraintf=cli", $"http://{Host}/play/v-plain.m3u?start=5"],
            handler.Arguments);
        Assert.Equal([5, 6, 7], played.Seconds);
        Assert.Contains("selected audio language[0] fr", played.Log);
    }

    [Fact]
    public async Task A_start_time_on_a_skip_list_is_applied_once()
    {
        var page = await fixture.Lada.Viewer.GetStringAsync("/youtube/video/paid?t=2");
        var played = RealPlayers.Read(
            Home, await handler.RunAsync("xdg-open", page.Links().Find(link => link.Text == "Play in VLC from 0:02").Href));
        Assert.Equal([2, 6, 7], played.Seconds);
    }

    [Fact]
    public async Task Each_episode_of_a_season_reaches_vlc_with_its_own_subtitles()
    {
        await handler.UsePlayerAsync("vlc", LinkHandler.Players["vlc"]);
        var page = await fixture.Lada.Viewer.GetStringAsync("/videos/series/show");
        var log = await handler.RunAsync("xdg-open", page.Links().Find(link => link.Text == "Watch next in VLC").Href);

        // The first episode's file has one line, the second's two, and the third has none.
        var loaded = System.Text.RegularExpressions.Regex.Matches(log, @"loaded (\d+) subtitles").Select(match => match.Groups[1].Value);
        Assert.Contains("1 2", string.Join(' ', loaded));
        Assert.DoesNotContain("failed to add", log);
        Assert.Equal("3", (await fixture.Lada.Viewer.JsonAsync("/api/series/show")).Text("watchedCount"));
    }

    [Theory]
    [InlineData("vlc://127.0.0.1:1/data/a.mkv", "Refused http://127.0.0.1:1")]
    [InlineData("vlc://https//HOST/data/a.mkv", "Refused https://")]
    [InlineData("vlc://HOST.other.invalid/data/a.mkv", "Refused")]
    [InlineData("vlc://HOST@other.invalid/data/a.mkv", "no address")]
    [InlineData("vlc://file:///etc/hostname", "Refused")]
    [InlineData("vlc://HOST/a?rate=1%20--sout=x", "rate is no number")]
    [InlineData("vlc://HOST/a?resume=../admin", "resume is no item")]
    [InlineData("vlc://HOST/a?t=--help", "t is no time")]
    [InlineData("vlc://HOST/a?audiolanguage=fre,--x", "no language")]
    [InlineData("vlc://HOST/a?sub=/a%23file:///etc/hostname", "no path on the server")]
    [InlineData("vlc://HOST/a?sub=.other.invalid/a", "no path on the server")]
    public async Task It_refuses_another_host_and_anything_but_its_options(string link, string reason)
    {
        await handler.UsePlayerAsync("vlc", ["true"]);
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => OpenAsync(link));
        Assert.Contains(reason, refusal.Message.Split('\n', 2)[1]);
        Assert.False(File.Exists(Home["arguments"]));
    }

    [Theory]
    [InlineData("vlc://HOST/videos?next=show&title=A+b%0Ac&x=%26", "--meta-title=A b c|http://HOST/videos?next=show&x=%26")]
    [InlineData("vlc://http//HOST/a?t=1m30s&sout=x", "--start-time=90|http://HOST/a?sout=x")]
    [InlineData("VLC://http://HOST/a?t=1:08:09.5&title=#x", "--start-time=4089.5|http://HOST/a")]
    public async Task Other_parameters_stay_in_the_address(string link, string arguments)
    {
        await handler.UsePlayerAsync("vlc", ["true"]);
        await OpenAsync(link);
        Assert.Equal(arguments.Replace("HOST", Host, StringComparison.Ordinal), string.Join('|', handler.Arguments));
    }

    [Fact]
    public async Task With_no_vlc_it_starts_mpv()
    {
        File.Delete(Home["bin/vlc"]);
        await handler.UsePlayerAsync(
            "mpv", ["/usr/bin/mpv", "--no-config", "--vo=null", "--ao=null", "--term-playing-msg=${media-title}|${speed}|${alang}"]);
        File.CreateSymbolicLink(Home["bin/tr"], "/usr/bin/tr");

        var log = await handler.RunAsync($"PATH={Home["bin"]}", "/bin/bash", Home["lada-vlc.sh"],
            $"vlc://{Host}/setuplinks/test.wav?title=It&rate=4&t=3&audiolanguage=fre");
        Assert.Contains("It|4.00|fre", log);
    }

    [Fact]
    public async Task Uninstalling_leaves_no_program_behind()
    {
        await handler.RunAsync("bash", Home["lada-vlc.sh"], "uninstall");
        Assert.Empty(Directory.EnumerateFiles(Home[".local"], "lada*", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("lada-vlc.sh")]
    [InlineData("lada-vlc.ps1")]
    public async Task A_handler_names_its_server_and_no_host_header_can_add_to_it(string name)
    {
        Assert.Contains($"'http://{Host}'", await fixture.Lada.Viewer.GetStringAsync($"/setuplinks/{name}"));
        Assert.Equal(
            HttpStatusCode.BadRequest, (await fixture.Lada.Viewer.AskAsync($"/setuplinks/{name}", ("Host", "a'$(b)'"))).StatusCode);
    }

    private Task<string> OpenAsync(string link) =>
        handler.RunAsync(Home[".local/share/lada-links/lada-vlc"], link.Replace("HOST", Host, StringComparison.Ordinal));

    public sealed class Library : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            Lada.Settings["LADA_PLAYER"] = "vlc";
            foreach (var id in new[] { "plain", "paid" })
            {
                await archive.AddClockAsync(await archive.AddVideoAsync(id, new { title = Title, duration = 8 }), seconds: 8);
            }

            archive.Write("youtube/sponsorTimes.csv", "videoID,startTime,endTime\npaid,3,6\n");
            await archive.AddDistinctAsync([.. Enumerable.Range(1, 3).Select(number => $"video/series/Show/S01E0{number}.mkv")]);
            const string Line = "1\n00:00:00,100 --> 00:00:00,900\nWords\n\n";
            archive.Write("video/series/Show/S01E01.en.srt", Line);
            archive.Write("video/series/Show/S01E02.en.srt", Line + Line);
        }
    }
}
