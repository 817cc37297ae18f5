using System.Net;
using Lada.Grains.Features.Movies;

namespace Lada.Tests.Features.Movies;

public class MovieTests
{
    [Theory, Fast]
    [InlineData(null, "City 1984 (2020) WEBDL-2160p", "City 1984|2020")]
    [InlineData(null, "The.Long.Way.1999.1080p.BluRay.x264-GRP", "The Long Way|1999")]
    [InlineData(null, "1917.2019.2160p", "1917|2019")]
    [InlineData(null, "2012", "2012|")]
    [InlineData(null, "2001 A Long Way (1968)", "2001 A Long Way|1968")]
    [InlineData(null, "Runner 2089", "Runner 2089|")]
    [InlineData(null, "1999 - The Long Way", "The Long Way|1999")]
    [InlineData(null, "[Grp] Dr. Way [2004] [1080p]", "Dr. Way|2004")]
    [InlineData(null, "Way_2.0_2011_DVDRip", "Way 2.0|2011")]
    [InlineData(null, "Way Part 2 (2011)", "Way Part 2|2011")]
    [InlineData(null, "Trailer Park (2006);The Sample;Free Samples (2012)", "Trailer Park|2006;The Sample|;Free Samples|2012")]
    [InlineData(null, "Way (2000)-trailer;Way.2000.Sample.x264;sample;Way trailer 2;sample-way;Way (2000) - Teaser", "-;-;-;-;-;-")]
    [InlineData("Way (2000)", "title_t00;trailer", "Way|2000;-")]
    [InlineData("Way (2000)", "way.2000.720p;Way (2000) - Long Cut", "Way|2000;Way|2000")]
    [InlineData("Way (2000)", "grp-way-cd1;grp-way-cd2", "Way|2000;Way|2000")]
    [InlineData("Way", "movie", "Way|")]
    [InlineData("Way", "Way.2000.720p", "Way|2000")]
    [InlineData("Westerns", "Dust (1952)", "Dust|1952")]
    [InlineData("Westerns", "Dust", "Dust|")]
    [InlineData("Way", "Way 2", "Way 2|")]
    [InlineData("Way", "grp-wy-1080p", "Way|")]
    [InlineData("Way", "MVI_0042", "Way|")]
    [InlineData("Way (2000)", "Der Weg", "Way|2000")]
    [InlineData("Home videos 2019", "Beach", "Beach|")]
    [InlineData("Westerns", "Dust;Spurs", "Dust|;Spurs|")]
    [InlineData("Best of (2000)", "Dust (2000);Spurs (2000)", "Dust|2000;Spurs|2000")]
    public void Names_give_titles_and_years_and_extras_are_no_movies(string? folder, string stems, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                ';',
                MovieNames.Read(folder, [.. stems.Split(';')]).Names.Select(name => name is null ? "-" : $"{name.Title}|{name.Year}")));

    [Fact]
    public async Task Folders_loose_files_parts_and_versions_make_one_grid()
    {
        await using var lada = new TestLada();
        string[] files =
        [
            "Dust (1952).mkv", "Way (2000)/Way cd2.avi", "Way (2000)/Way cd1.avi", "Way (2000)/Extras/Interview.mkv",
            "Way (2000)/Way-trailer.mp4",
            "Box/Spurs (1960)/CD1/a.avi", "Box/Spurs (1960)/CD2/a.avi", "Box/Zed (1970)/Zed - 720p.mkv", "Box/Zed (1970)/Zed - 1080p.mkv",
        ];
        await lada.Archive.AddDistinctAsync([.. files.Select(file => $"video/movies/{file}")]);
        await lada.StartAsync();

        Assert.Equal(["Dust", "Spurs", "Way", "Zed"], (await lada.Viewer.GetStringAsync("/movies")).CardTitles());
        Assert.Equal(["Way", "Zed", "Spurs", "Dust"], (await lada.Viewer.GetStringAsync("/movies?sort=year")).CardTitles());
        Assert.Equal(["Spurs"], (await lada.Viewer.GetStringAsync("/search?q=SPÜ 196")).CardTitles());
        var played = await Task.WhenAll(
            (await lada.IdsAsync("/api/movies")).Select(id => lada.Viewer.GetStringAsync($"/movies/movie/{id}.m3u")));
        Assert.Equal(
            ["Dust (1952)", "a+a", "Way cd1+Way cd2", "Zed - 1080p"], played.Select(playlist => string.Join('+', playlist.Entries())));
    }

    [Fact]
    public async Task Tags_are_toggled_edited_in_bulk_and_follow_their_movies()
    {
        await using var lada = new TestLada();
        await lada.Archive.AddDistinctAsync("video/movies/A (2001).mkv", "video/movies/B (2002).mkv", "video/movies/C (2003).mkv");
        await lada.StartAsync();
        var (ids, viewer) = (await lada.IdsAsync("/api/movies"), lada.Viewer);
        const string Tag = "Kids & <family>/é";

        await viewer.SubmitAsync("/movies/tags", "/movies/tags", ("tag", $" {Tag} "), ("movie", ids[0]), ("movie", ids[1]));
        Assert.Equal(["A", "B"], await TaggedAsync());

        // Someone else tags C while the page for A and B is open; unticking A there must not undo that.
        await viewer.SubmitAsync("/movies", $"/movies/movie/{ids[2]}", ("add", Tag.ToUpperInvariant()));
        await viewer.SubmitAsync(
            "/movies/tags", "/movies/tags", ("tag", Tag), ("edited", Tag), ("before", $"{ids[0]} {ids[1]}"), ("movie", ids[1]));
        Assert.Equal(["B", "C"], await TaggedAsync());
        Assert.Equal(Tag, (await viewer.JsonAsync($"/api/movies/{ids[2]}")).GetProperty("tags")[0].GetString());

        // A rename takes along the movies that the page did not show, and never merges two tags.
        await viewer.SubmitAsync("/movies/tags", "/movies/tags", ("tag", "Renamed"), ("edited", Tag));
        Assert.Empty(await TaggedAsync());
        Assert.Equal(["B", "C"], (await viewer.GetStringAsync("/movies?tag=Renamed")).CardTitles());
        await viewer.SubmitAsync("/movies", $"/movies/movie/{ids[0]}", ("add", "Other"));
        using var clash = await viewer.SubmitAsync("/movies/tags", "/movies/tags", ("tag", "other"), ("edited", "Renamed"));
        Assert.Contains("There is already a tag named", await clash.Content.ReadAsStringAsync());
        await viewer.SubmitAsync("/movies/tags", "/movies/tags", ("tag", Tag), ("edited", "Renamed"));

        lada.Archive.Move("video/movies/B (2002).mkv", "video/movies/Better Name (1999)/movie.mkv");
        File.Delete(lada.Archive["video/movies/C (2003).mkv"]);
        await lada.StartAsync();
        viewer = lada.Viewer;
        Assert.Equal(["False", "False", "True"], (await viewer.JsonAsync("/api/movies")).Each("missing"));
        await lada.Archive.AddMediaAsync("video/movies/C.2003.1080p.mp4", seconds: 3);
        await lada.Admin.ScanAsync();
        Assert.Equal(["Better Name", "C"], await TaggedAsync());

        await viewer.SubmitAsync("/movies", $"/movies/movie/{ids[1]}", ("remove", Tag));
        await lada.Admin.DeleteAsync($"/api/movies/{ids[2]}/tags/{Uri.EscapeDataString(Tag)}");
        Assert.Empty(await TaggedAsync());
        foreach (var wrong in new[] { " ", new string('x', 61) })
        {
            Assert.Equal(
                HttpStatusCode.BadRequest, (await viewer.SubmitAsync("/movies", $"/movies/movie/{ids[0]}", ("add", wrong))).StatusCode);
        }

        async Task<string[]> TaggedAsync() => (await viewer.GetStringAsync($"/movies?tag={Uri.EscapeDataString(Tag)}")).CardTitles();
    }
}
