namespace Lada.Tests.Features.Youtube;

/// <summary>Files that youtube-dl and yt-dlp really wrote, each beside a small video.</summary>
public class RealInfoJsonTests
{
    // Id | title | channel | its title | duration | day | size | chapters.
    private static readonly Dictionary<string, string> Videos = new()
    {
        ["other-twitch-clip"] = "42850523|EA Play 2016 Live from the Novo Theatre|twitch-43566419|stereotype_|32|2016-06-12|x|0",
        ["youtubedl-mountain"] =
            "6iRV8liah8A|Mountain 3 - Video Background HD 1080p|UCWpsozCMdAnfI16rZHQ9XDg|Video Background|10|2015-01-05|1920x1080|0",
        ["youtubedl-no-date"] =
            "6iRV8liah8A|Mountain 3 - Video Background HD 1080p|UCWpsozCMdAnfI16rZHQ9XDg|Video Background|10||1920x1080|0",
        ["youtubedl-phonebloks"] = "oDAw7vW7H0c|Phonebloks|UCqA-SppbeUi5ou0isB27mgg|One Army|167|2013-09-10|1920x1080|0",
        ["ytdlp-2023"] =
            "JjQDik3yNhA|This is Why Nintendo Shutdown the Miiverse|UC7YOGHUfC1Tb6E4pudI9STA|Mental Outlaw|968|2022-08-05|1920x1080|0",
        ["ytdlp-2024-4k-chapters"] = "ABC123|Pinchflat Example Video|UCEABC123|PinchflatTestChannel|582|2021-07-20|3840x2160|7",
        ["ytdlp-2025-trimmed"] =
            "Hu4Yvq-g7_Y|How to Get Your Brain to Focus Even Better All The|UCsT0YIqwnpJCM-mx7-gSA4Q|TEDx Talks|731|2019-04-05|1920x1080|0",
        ["ytdlp-2025-zoo-chapters"] = "jNQXAC9IVRw|Me at the zoo|UC4QobU6STFB0P71PMvOGN5A|jawed|19|2005-04-24|320x240|3",
        ["ytdlp-4k-dash-id"] = "-FZ-pPFAjYY|THE BATMAN Trailer (2022)|UCT0hbLDa-unWsnZ6Rjzkfug|FilmSelect|155|2020-08-22|3840x2160|0",
        ["ytdlp-audio-only"] = "oDAw7vW7H0c|Phonebloks|UCqA-SppbeUi5ou0isB27mgg|One Army|167|2013-09-10|audio|0",
    };

    private static readonly Dictionary<string, (string List, string Id, string Title)> Lists = new()
    {
        ["channel-2022"] = ("channel", "UCcRSMoQqXc_JrBZRHDFGbqA", "Project Zombie"),
        ["channel-flat-entries"] = ("channel", "UCfQgsKhHjSyRLOp9mnffqVg", "Renaissance Periodization"),
        ["channel-pinchflat"] = ("channel", "UCEABC123", "PinchflatTestChannel"),
        ["playlist-no-type"] = ("playlist", "PLoopXDarluPBnuxs4PTC55Sc_2ShAXC0i", "Top Music Videos"),
    };

    [Fact]
    public async Task Each_file_is_read_rightly()
    {
        var samples = Samples();
        Assert.Equal(Videos.Keys.Concat(Lists.Keys).Order(), samples.Keys.Order());
        await using var lada = await new TestLada().StartAsync();
        lada.Archive.Write("youtube/notes.txt", "Keeps the root from looking unmounted.");
        foreach (var (name, expected) in Videos)
        {
            await AddAsync(lada.Archive, name, samples[name]);
            await lada.Admin.ScanAsync();
            var video = await lada.VideoAsync(expected.Split('|')[0]);
            string?[] read =
            [
                video.Text("id"),
                string.Concat(video.Text("title")!.Take(50)),
                video.Text("channelId"),
                video.Text("channelTitle"),
                video.Text("duration"),
                video.Text("published")?[..10],
                video.Flag("audioOnly") ? "audio" : $"{video.Text("width")}x{video.Text("height")}",
                $"{video.Each("title", "chapters").Length}",
            ];
            Assert.Equal(expected, string.Join('|', read));
            Assert.DoesNotContain("googlevideo", await lada.Viewer.GetStringAsync($"/youtube/video/{video.Text("id")}"));
            Assert.Empty(await lada.ProblemsAsync());

            // Some samples share an id, so each is read into an empty library.
            Directory.Delete(lada.Archive[$"youtube/{name}"], recursive: true);
            await lada.Admin.ScanAsync();
            await lada.Admin.PostAsync("/admin/youtube/forget-missing", null);
        }
    }

    [Fact]
    public async Task All_files_together_make_one_library()
    {
        await using var lada = new TestLada();
        foreach (var (name, file) in Samples())
        {
            await AddAsync(lada.Archive, name, file);
        }

        await lada.StartAsync();

        // The videos beside the channel and playlist files have no info.json of their own.
        var described = (await lada.IdsAsync()).Where(id => !id.StartsWith("file-", StringComparison.Ordinal));
        Assert.Equal(Videos.Values.Select(video => video.Split('|')[0]).Distinct().Order(), described.Order());
        Assert.Equal("2015-01-05T00:00:00Z", (await lada.VideoAsync("6iRV8liah8A")).Text("published"));
        Assert.Equal("youtube/youtubedl-phonebloks/sample.mkv", (await lada.VideoAsync("oDAw7vW7H0c")).Text("path"));
        Assert.Equal(["PL-tv", Lists["playlist-no-type"].Id], await lada.IdsAsync("/api/playlists"));
        foreach (var (list, id, title) in Lists.Values)
        {
            Assert.Contains($"<h1>{title}</h1>", await lada.Viewer.GetStringAsync($"/youtube/{list}/{id}"));
        }
    }

    private static Dictionary<string, string> Samples() =>
        Directory
            .GetFiles(Checkout.SharedData("youtube/infojson"))
            .ToDictionary(file => Path.GetFileName(file).Replace(".info.json", "", StringComparison.Ordinal));

    private static async Task AddAsync(TestArchive archive, string name, string file)
    {
        await archive.AddMediaAsync($"youtube/{name}/sample.mkv");
        archive.Write($"youtube/{name}/sample.info.json", await File.ReadAllBytesAsync(file));
    }
}
