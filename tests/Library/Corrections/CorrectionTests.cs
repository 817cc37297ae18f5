using System.Net;
using System.Text.Json;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.DependencyInjection;
using SkiaSharp;
using static Lada.Tests.Library.Corrections.Mislabelled;

namespace Lada.Tests.Library.Corrections;

public sealed class CorrectionTests(Mislabelled archive) : IClassFixture<Mislabelled>
{
    private TestLada Lada => archive.Lada;

    private LadaClient Admin => Lada.Admin;

    [Fact]
    public async Task A_movies_corrections_outweigh_its_nfo_outlive_a_rename_and_write_no_file()
    {
        var item = await archive.ItemAsync("Flim");
        var before = await Lada.Archive.ListingAsync();
        Assert.Equal("Film", (await archive.CorrectAsync(item, new { title = " Film ", year = 1991 })).Text("title"));
        Assert.Equal(204, await archive.PutPosterAsync($"/api/items/{item}", Picture(SKColors.Red)));
        Assert.Equal(before, await Lada.Archive.ListingAsync());

        Lada.Archive.Move($"{Movies}/Flim (1990)", $"{Movies}/Old/Flam (1950)");
        Lada.Archive.Move($"{Movies}/Old/Flam (1950)/Flim (1990).mp4", $"{Movies}/Old/Flam (1950)/Flam (1950).mp4");
        await Admin.ScanAsync();
        var movie = await Admin.JsonAsync($"/api/movies/{item}");
        Assert.Equal(("Film", "1991", "As saved."), (movie.Text("title"), movie.Text("year"), movie.Text("plot")));
        Assert.Equal("red", await archive.ColourAsync(movie.Text("poster")));
        Assert.Equal([item], (await Admin.JsonAsync("/api/movies?q=film")).Each("id"));
        Assert.Equal("""{"title":"Film","year":1991,"poster":true}""", await Admin.GetStringAsync($"/api/items/{item}/corrections"));

        await archive.CorrectAsync(item, new { title = (string?)null });
        await Admin.CallAsync("DELETE", $"/api/items/{item}/poster");
        movie = await Admin.JsonAsync($"/api/movies/{item}");
        Assert.Equal(("Flim", "1991", "blue"), (movie.Text("title"), movie.Text("year"), await archive.ColourAsync(movie.Text("poster"))));
    }

    [Fact]
    public async Task A_correction_goes_to_the_copy_that_is_left()
    {
        var item = await archive.ItemAsync("Twin");
        await archive.CorrectAsync(item, new { title = "Double" });
        File.Copy(Lada.Archive[$"{Movies}/Twin (2003)/Twin (2003).mp4"], Lada.Archive[$"{Movies}/Sibling (2004).mp4"]);
        await Admin.ScanAsync();
        await Admin.CallAsync("PUT", $"/api/items/{await archive.ItemAsync("Sibling")}/favorite");
        Directory.Delete(Lada.Archive[$"{Movies}/Twin (2003)"], recursive: true);
        await Admin.ScanAsync();

        Assert.Equal([$"{Movies}/Sibling (2004).mp4"], (await Admin.JsonAsync("/api/movies?q=double")).Each("path"));
    }

    [Fact]
    public async Task An_episode_is_renumbered_retitled_and_made_an_extra()
    {
        var ninth = await archive.ItemAsync("Moor S01E09");
        Assert.Equal("Episode 4", (await archive.CorrectAsync(ninth, new { episode = 4 })).Text("title"));
        var unnamed = await archive.ItemAsync("Moor/unnamed");
        await archive.CorrectAsync(unnamed, new { season = 2, episode = "1", title = "Heather", date = "2001-02-03" });
        await archive.CorrectAsync(await archive.ItemAsync("Bloopers"), new { extra = true });
        await Admin.CallAsync("PATCH", "/api/series/moor", new { title = "The Fell", year = 1999 });
        Assert.Equal(204, await archive.PutPosterAsync("/api/series/moor", Picture(SKColors.Red)));

        Lada.Archive.Move($"{Series}/Moor", $"{Series}/Moorland");
        await Admin.ScanAsync();
        var series = await Admin.JsonAsync("/api/series/moor");
        Assert.Equal(("The Fell", "1999"), (series.Text("title"), series.Text("year")));
        Assert.Equal("red", await archive.ColourAsync(series.Text("poster")));
        Assert.Equal(["1", "1", "1", "2"], series.Each("season", "episodes"));
        Assert.Equal(["1", "2", "4", "1"], series.Each("episode", "episodes"));
        Assert.Equal("2001-02-03", series.Each("aired", "episodes")[^1]);
        Assert.Equal(["Bloopers"], series.Each("title", "extras"));
        Assert.Equal(["moor"], (await Admin.JsonAsync("/api/series?q=fell")).Each("id"));
        Assert.Contains("Heather", await Admin.GetStringAsync("/search?q=fell+heath"));
    }

    [Fact]
    public async Task A_video_a_track_and_a_photo_are_sorted_and_found_by_their_corrections()
    {
        await archive.CorrectAsync("v-clip", new { title = "Regatta", date = "2011-06-05" });
        Assert.Equal(204, await archive.PutPosterAsync("/api/items/v-clip", Picture(SKColors.Red)));
        await archive.CorrectAsync(await archive.ItemAsync("01 First"), new { title = "Last", track = 3 });
        await archive.CorrectAsync(await archive.ItemAsync("print.png"), new { date = "1974-08-09", title = "At the lake" });
        await AssertCorrectedAsync();

        Lada.Archive.Move("youtube/home", "youtube/family");
        Lada.Archive.Move("audio/music/Band/Album", "audio/music/Band/Record");
        Lada.Archive.Move("photos/Scans", "photos/Prints");
        await Admin.ScanAsync();
        await AssertCorrectedAsync();

        await archive.CorrectAsync("v-clip", new { title = (string?)null, date = (string?)null });
        var video = await Lada.VideoAsync("clip");
        Assert.Equal(("Untitled 7", "2020-01-01"), (video.Text("title"), video.Text("published")![..10]));
        Assert.Equal(0, await Admin.TotalAsync("/api/videos?q=regatta"));

        async Task AssertCorrectedAsync()
        {
            var found = await Admin.JsonAsync("/api/videos?q=regatta");
            Assert.Equal(("Regatta", "2011-06-05"), (found.Each("title").Single(), found.Each("published")[0][..10]));
            var poster = (await Admin.GetStringAsync("/youtube/video/clip")).Split("data-poster=\"")[1].Split('"')[0];
            Assert.Equal("red", await archive.ColourAsync(WebUtility.HtmlDecode(poster)));
            var album = (await Admin.JsonAsync("/api/albums")).Each("id").Single();
            Assert.Equal(["Second", "Last"], (await Admin.JsonAsync($"/api/albums/{album}/tracks")).Each("title"));
            Assert.Equal(["At the lake"], (await Admin.JsonAsync("/api/photos?year=1974")).Each("description"));
        }
    }

    [Fact]
    public async Task A_video_that_had_no_date_has_none_again()
    {
        var item = await archive.ItemAsync("Undated");
        await archive.CorrectAsync(item, new { date = "1988-08-08" });
        Assert.StartsWith("1988-08-08T12:00", (await Admin.JsonAsync("/api/videos?q=undated")).Each("published").Single());

        await archive.CorrectAsync(item, new { date = (string?)null });
        Assert.Null((await Lada.VideoAsync(item["v-".Length..])).Text("published"));
    }

    [Fact]
    public async Task A_disc_a_podcasts_episode_and_a_course_take_a_title()
    {
        await archive.CorrectAsync(await archive.ItemAsync("DISC_1"), new { title = "Wedding", year = 2002 });
        Assert.Equal(["Wedding"], (await Admin.JsonAsync("/api/discs")).Each("title"));

        await archive.CorrectAsync(await archive.ItemAsync("News.mp3"), new { title = "Old news", date = "2020-02-02" });
        var episodes = await Admin.JsonAsync($"/api/podcasts/{(await Admin.JsonAsync("/api/podcasts")).Each("id").Single()}/episodes");
        Assert.Equal(("Old news", "2020-02-02"), (episodes.Each("title").Single(), episodes.Each("published")[0][..10]));

        await Admin.CallAsync("PATCH", "/api/series/algebra", new { title = "Algebra I" });
        await Lada.Archive.AddDistinctAsync("video/lectures/Algebra/02 Fields.mp4");
        await Admin.ScanAsync();
        Assert.Equal(["Algebra I"], (await Admin.JsonAsync("/api/lectures")).Each("title"));
    }

    [Fact]
    public async Task Split_versions_stay_apart_through_scans_until_that_is_undone()
    {
        const string Other = $"{Movies}/Tide (1970)/Tide (1970) - 1080p.mp4";
        var item = await archive.ItemAsync("Tide");
        var split = await Admin.CallAsync("POST", $"/api/items/{item}/split", new { files = (string[])[Other] });
        Assert.Equal([Other], split.Each("path", "files"));
        await archive.CorrectAsync(split.Text("item")!, new { title = "Tide, the remake" });

        // Its absence must not hand it back to its namesake.
        Lada.Archive.Move(Other, "away.bin");
        await Admin.ScanAsync();
        Lada.Archive.Move("away.bin", $"{Movies}/Tide (1970)/Tide (1970) - 720p.mp4");
        await Admin.ScanAsync();
        Assert.Equal(["Tide", "Tide, the remake"], (await Admin.JsonAsync("/api/movies?q=tide")).Each("title"));

        await archive.CorrectAsync(split.Text("item")!, new { title = (string?)null });
        Assert.Equal(2, (await archive.CorrectAsync(item, new { grouping = (string?)null })).Each("path", "files").Length);
        Assert.Equal(1, await Admin.TotalAsync("/api/movies?q=tide"));
    }

    [Fact]
    public async Task Joined_movies_play_as_parts_or_versions_and_get_their_ids_back()
    {
        var first = await archive.ItemAsync("Reel Two");
        var second = await archive.ItemAsync("Reel One");
        var length = (await Admin.JsonAsync($"/api/items/{first}")).GetProperty("duration").GetDouble();
        await Admin.CallAsync("PUT", $"/api/items/{second}/favorite");
        await Admin.CallAsync("POST", $"/api/items/{first}/join", new { item = second, grouping = "parts" });
        Lada.Archive.Move($"{Movies}/Reel One.mp4", $"{Movies}/Reel Zero.mp4");
        await Admin.ScanAsync();

        var joined = await Admin.JsonAsync($"/api/items/{second}");
        Assert.Equal((first, "Reel Two", true), (joined.Text("item"), joined.Text("title"), joined.Flag("favorite")));
        Assert.Equal(2 * length, joined.GetProperty("duration").GetDouble(), precision: 3);
        Assert.Equal(["Reel%20Two.mp4", "Reel%20Zero.mp4"], await PlayedFilesAsync(first));

        await archive.CorrectAsync(first, new { grouping = "versions" });
        Assert.Equal(["Reel%20Two.mp4"], await PlayedFilesAsync(first));

        await archive.CorrectAsync(first, new { grouping = (string?)null });
        Assert.Equal([first, second], (await Admin.JsonAsync("/api/movies?q=reel")).Each("id"));
    }

    [Fact]
    public async Task Two_books_become_one_with_the_second_after_the_first()
    {
        var item = await archive.ItemAsync("Saga Two");
        await Admin.CallAsync("POST", $"/api/items/{item}/join", new { item = await archive.ItemAsync("Saga One") });
        await archive.CorrectAsync(item, new { title = "The Saga" });
        Lada.Archive.Move("audio/audiobooks/Saga One", "audio/audiobooks/Bard/Saga 1");
        await Admin.ScanAsync();

        Assert.Equal(["The Saga"], (await Admin.JsonAsync("/api/audiobooks")).Each("title"));
        var paths = (await Admin.JsonAsync($"/api/items/{item}")).Each("path", "files");
        Assert.Equal(
            ["Saga Two/01.mp3", "Bard/Saga 1/01.mp3", "Bard/Saga 1/02.mp3"], paths.Select(path => path["audio/audiobooks/".Length..]));
    }

    [Fact]
    public async Task A_joined_series_keeps_its_ticks_its_address_and_its_later_episodes()
    {
        var other = (await Admin.JsonAsync("/api/series?q=another")).Each("id").Single();
        await Admin.CallAsync("PUT", $"/api/items/{await archive.ItemAsync("Kiln Again")}/watched");
        await Admin.CallAsync("POST", "/api/series/kiln/join", new { series = other });
        Lada.Archive.Move($"{Series}/Kiln Again", $"{Series}/Kiln Returns");
        await Admin.ScanAsync();
        await Lada.Archive.AddDistinctAsync($"{Series}/Kiln Returns/Season 3/S03E01.mp4");
        await Admin.ScanAsync();

        var series = await Admin.JsonAsync($"/api/series/{other}");
        Assert.Equal(("kiln", "Kiln"), (series.Text("id"), series.Text("title")));
        Assert.Equal(["False", "True", "False"], series.Each("watched", "episodes"));
        Assert.Equal(["kiln"], (await Admin.JsonAsync("/api/series?q=kiln")).Each("id"));

        await Admin.CallAsync("DELETE", "/api/series/kiln/moved");
        var parted = await Admin.JsonAsync("/api/series?q=kiln");
        Assert.Equal(["Another name", "Kiln"], parted.Each("title"));
        Assert.Equal(["2", "1"], parted.Each("episodeCount"));
    }

    [Fact]
    public async Task A_season_is_split_off_on_the_series_page_and_new_files_follow_their_folder()
    {
        using var browser = await Lada.SignedInAsync("editor", isAdmin: true);
        Assert.Contains("/admin/series/reef", await browser.GetStringAsync("/videos/series/reef"));
        using var moved = await browser.SubmitAsync("/admin/series/reef", "/admin/series/reef/move", ("season", "s2"), ("target", "Atoll"));
        Assert.Equal("/videos/series/atoll", moved.Headers.Location?.ToString());
        await Lada.Archive.AddDistinctAsync($"{Series}/Reef/Season 2/Reef S02E03.mp4", $"{Series}/Reef/Season 1/Reef S01E02.mp4");
        await Admin.ScanAsync();

        Assert.Equal(["2", "2", "2"], (await Admin.JsonAsync("/api/series/atoll")).Each("season", "episodes"));
        Assert.Equal(["1", "1"], (await Admin.JsonAsync("/api/series/reef")).Each("season", "episodes"));

        using var joined = await browser.SubmitAsync("/admin/series/atoll", "/admin/series/atoll/move", ("all", "on"), ("target", "reef"));
        Assert.Equal(5, (await Admin.JsonAsync("/api/series/reef")).Each("id", "episodes").Length);
    }

    [Fact]
    public async Task The_form_saves_a_poster_and_makes_an_extra_and_only_admins_are_led_to_it()
    {
        var item = await archive.ItemAsync("Harbour (1961)");
        var page = $"/admin/items/{item}";
        using var browser = await Lada.SignedInAsync("curator", isAdmin: true);
        Assert.Contains(page, await browser.GetStringAsync($"/movies/movie/{item}"));
        Assert.DoesNotContain(page, await Lada.Viewer.GetStringAsync($"/movies/movie/{item}"));

        using var form = new MultipartFormDataContent
        {
            { new StringContent((await browser.GetStringAsync(page)).FormTokenIn()), "__RequestVerificationToken" },
            { new StringContent("Le Port"), "title" },
            { new StringContent(""), "year" },
            { new StringContent("https://www.themoviedb.org/movie/77-le-port"), "tmdbId" },
            { new ByteArrayContent(Picture(SKColors.Red)), "poster", "poster.png" },
        };
        using var saved = await browser.PostAsync(page, form);
        Assert.Equal($"/movies/movie/{item}", saved.Headers.Location?.ToString());

        var talk = await archive.ItemAsync("Harbour talk");
        Assert.Contains(talk, await browser.GetStringAsync($"{page}?find=TALK"));
        using var attached = await browser.SubmitAsync(page, $"{page}/join", ("item", talk), ("as", "extra"));
        var movie = await Admin.JsonAsync($"/api/movies/{item}");
        Assert.Equal(("Le Port", "1961", "77"), (movie.Text("title"), movie.Text("year"), movie.GetProperty("providerIds").Text("tmdb")));
        Assert.Equal("red", await archive.ColourAsync(movie.Text("poster")));
        Assert.Equal([talk], movie.Each("item", "extras"));
    }

    [Theory]
    [InlineData("""{"title": "Kept?", "year": "soon"}""", "year must be a whole number")]
    [InlineData("""{"year": 1999.5}""", "year must be a whole number")]
    [InlineData("""{"date": "31.05.2019"}""", "date must be a day such as")]
    [InlineData("""{"season": 2}""", "“season” cannot be corrected here. These can: title, year")]
    [InlineData("""{"title": ["a"]}""", "title must be a text")]
    [InlineData("""{"title": "Kept?", "grouping": "heap"}""", "grouping must be versions or parts")]
    [InlineData("""{"extra": true}""", "which movie it is an extra of")]
    public async Task A_wrong_correction_is_refused_whole_with_its_cause(string body, string cause)
    {
        var item = await archive.ItemAsync("Plain");
        var (status, answer) = await Admin.TryAsync("PATCH", $"/api/items/{item}", JsonElement.Parse(body));
        Assert.Equal(400, status);
        Assert.Contains(cause, answer.Text("detail"));
        Assert.Equal("{}", await Admin.GetStringAsync($"/api/items/{item}/corrections"));
    }

    [Fact]
    public async Task What_cannot_be_joined_split_or_shown_is_refused()
    {
        var item = await archive.ItemAsync("Form (1980)");
        var episode = await archive.ItemAsync("Dune");
        Assert.Equal(400, await archive.PutPosterAsync($"/api/items/{item}", "<html>"u8.ToArray()));
        Assert.Equal(400, await archive.PutPosterAsync($"/api/items/{item}", Picture(SKColors.Red)[..^30]));
        Assert.Contains("another kind", await RefusalAsync($"/api/items/{item}/join", new { item = episode }));
        Assert.Contains("the item itself", await RefusalAsync($"/api/items/{item}/join", new { item }));
        Assert.Contains("another series", await RefusalAsync($"/api/items/{episode}/join", new { item = await archive.ItemAsync("Bog") }));
        string[] files = [$"{Movies}/Form (1980).mp4"];
        Assert.Contains("but not all", await RefusalAsync($"/api/items/{item}/split", new { files }));
        Assert.Contains("Only movies", await RefusalAsync("/api/items/v-clip/join", new { item }));
        Assert.Contains("has no item", await RefusalAsync("/api/series/dune/split", new { items = (string[])[item], title = "Sand" }));
        Assert.Contains("another one", await RefusalAsync("/api/series/dune/join", new { series = "algebra" }));

        async Task<string?> RefusalAsync(string address, object body) => (await Admin.TryAsync("POST", address, body)).Body.Text("detail");
    }

    [Fact]
    public async Task A_title_is_corrected_while_a_scan_runs_and_a_join_waits_for_it()
    {
        var item = await archive.ItemAsync("Form (1980)");
        var address = Lada.Services.GetRequiredService<DatabaseAddress>();
        Task<JsonElement> regrouping;
        await using (await DatabaseLock.TakeAsync(address, ScanTask.Kind, CancellationToken.None))
        {
            regrouping = archive.CorrectAsync(item, new { grouping = "versions" });
            Assert.Equal("Shape", (await archive.CorrectAsync(item, new { title = "Shape" })).Text("title"));
            Assert.False(regrouping.IsCompleted);
        }

        Assert.Equal("Shape", (await regrouping).Text("title"));
    }

    private async Task<IEnumerable<string>> PlayedFilesAsync(string item) => (await Admin.GetStringAsync($"/play/{item}.m3u"))
        .Split('\n')
        .Where(line => line.Contains("/data/", StringComparison.Ordinal))
        .Select(line => line.Trim().Split('?')[0].Split('/')[^1]);
}
