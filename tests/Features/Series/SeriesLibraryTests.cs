using SkiaSharp;

namespace Lada.Tests.Features.Series;

public class SeriesLibraryTests
{
    [Fact]
    public async Task Folders_and_names_make_series_seasons_and_an_order()
    {
        await using var lada = new TestLada();
        string[] inOrder =
        [
            "Show/Staffel 2/Disc 1/01", "Show/Staffel 2/Disc 1/02", "Show/Staffel 2/Disc 2/01", "Show.S03.1080p/Show.S03E01",
            "Show.S04E01.Loose",
            "Show/Season 10/S10E02", "Show/Season 10/S10E10", "Show/Season 10/Gag reel", "Show/Season 10/Interview",
            "Show/Book 2/1", "Show/Book 10/1", "Show/Afterword", "Show/Specials/Christmas",
        ];
        await lada.Archive.AddDistinctAsync(
            [.. inOrder.Append("Show/Season 10/Sample/s10e02").Append("Other (2001)/1").Select(path => $"video/series/{path}.mkv")]);
        lada.Archive.Write("video/series/Other (2001)/2.mkv", "not a video");
        await lada.StartAsync();

        var series = await lada.Viewer.JsonAsync("/api/series/show");
        Assert.Equal(inOrder.Select(path => $"video/series/{path}.mkv"), series.Each("path", "episodes"));
        Assert.Equal(["Season 2", "Season 3", "Season 4", "Season 10", "Book 2", "Book 10", "Episodes", "Specials"],
            series.Each("title", "seasons"));
        Assert.Equal("13", series.Text("episodeCount"));
        Assert.Equal(["other-2001", "show"], await lada.IdsAsync("/api/series"));
        Assert.Equal(2, (await lada.Viewer.EpisodesAsync("other-2001")).Count);
        Assert.Contains("does not begin like video", Assert.Single(await lada.ProblemsAsync()).Value);
        Assert.Equal(["Other"], (await lada.Viewer.GetStringAsync("/search?q=oth")).CardTitles());
        Assert.Contains("nothing changed", await lada.Admin.ScanAsync());
    }

    [Fact]
    public async Task Posters_languages_and_subtitles_come_from_the_files()
    {
        await using var lada = new TestLada();
        await lada.Archive.AddMediaAsync(
            "video/series/Show/Season 1/Show.S01E01.mkv", 2, "-map", "1", "-map", "0", "-map", "0", "-metadata:s:a:0", "language=eng",
            "-metadata:s:a:1", "language=fre");
        lada.Archive.Write("video/series/Show/Season 1/Show.S01E01.de.forced.srt", "1\n00:00:00,100 --> 00:00:01,900\nGrüße\n");
        await lada.StartAsync();

        var episode = Assert.Single(await lada.Viewer.EpisodesAsync());
        Assert.Equal("""["eng","fre"]""", episode.Text("audioLanguages"));
        Assert.True(await PosterAsync() is { Green: > 150, Red: < 50 });
        Assert.Equal(["de"], (await lada.Viewer.JsonAsync($"/api/items/{episode.Text("item")}/playback")).Each("language", "subtitles"));
        Assert.Contains("00:00:00.100 --> 00:00:01.900\nGrüße",
            await lada.Viewer.GetStringAsync($"/subtitles/{episode.Each("path", "subtitles")[0]}"));
        Assert.Equal("", await lada.Viewer.WatchedAsync());
        foreach (var extension in new[] { "m3u", "edl" })
        {
            Assert.Contains("Grüße", await Shell.RunAsync(
                "mpv", "--no-config", "--ytdl=no", "--vo=null", "--ao=null", "--sid=1", "--term-status-msg=${sub-text}",
                $"{lada.Address}/videos/episode/{episode.Text("id")}.{extension}"));
        }

        lada.Archive.Write("video/series/Show/fanart.jpg", TestArchive.Picture(60, 40, SKColors.Blue, SKEncodedImageFormat.Jpeg));
        lada.Archive.Write("video/series/Show/Folder.JPG", TestArchive.Picture(40, 60, SKColors.Red, SKEncodedImageFormat.Jpeg));
        await lada.Admin.ScanAsync();
        Assert.True(await PosterAsync() is { Red: > 200, Blue: < 50 });

        async Task<SKColor> PosterAsync()
        {
            var address = (await lada.Viewer.GetStringAsync("/videos")).Split("src=\"/pictures/poster")[1].Split('"')[0];
            using var poster = SKBitmap.Decode(await lada.Viewer.GetByteArrayAsync("/pictures/poster" + address));
            Assert.Equal((400, 600), (poster.Width, poster.Height));
            return poster.GetPixel(200, 300);
        }
    }

    [Fact]
    public async Task Progress_survives_kill_9_and_an_unmounted_disk()
    {
        await using var folder = new TempFolder();
        var archive = new TestArchive(folder["archive"]);
        await archive.AddDistinctAsync("video/series/Show/1x01.mkv", "video/series/Show/1x02.mkv", "video/series/Show/1x03.mkv");
        var settings = new Dictionary<string, string>(LadaProcess.OwnPorts()) { ["LADA_ADMIN_TOKEN"] = LadaClient.Token };
        await using (var killed = await LadaProcess.ServeAsync(folder["data"], settings, "--archive", archive.Root))
        {
            using var before = new LadaClient(killed.Address, LadaClient.Token);
            await before.ScanAsync();
            Assert.Equal(("1x01", "1x02"), (await before.FollowAsync(), await before.FollowAsync()));
            await killed.KillAsync();
        }

        archive.Move("video/series", ".unmounted");
        Directory.CreateDirectory(archive["video/series"]);
        await using var lada = await LadaProcess.ServeAsync(folder["data"], settings, "--archive", archive.Root);
        using var client = new LadaClient(lada.Address, LadaClient.Token);
        Assert.Contains("not mounted", await client.ScanAsync());
        Assert.Equal(("404", "1x01 1x02"), (await client.FollowAsync(), await client.WatchedAsync()));

        archive.Move(".unmounted/Show", "video/series/Show");
        Assert.Equal("1x03", await client.FollowAsync());
    }
}
