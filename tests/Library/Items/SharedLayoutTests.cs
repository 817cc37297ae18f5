namespace Lada.Tests.Library.Items;

/// <summary>
/// The sample archives of series and movies. They have no title in common, so they are scanned as one.
/// </summary>
[Fast]
public sealed class SharedLayoutTests
{
    [Fact]
    public async Task The_samples_of_series_are_read_as_people_mean_them()
    {
        await using var library = await CopyAsync("series-*");

        await library.ScanAsync();

        var series = await library.SeriesAsync();
        Assert.Equal(
            [
                "Corner Cafe", "Deep Blue 2017", "Ferryman", "Gym Notes", "Harbour Lights", "Hill Farm", "Kiln", "Moor",
                "Signal Box",
                "The First Crew", "The Next Watch",
            ],
            series.Keys);
        Assert.Equal(["S1 E1", "S1 E1"], series["Harbour Lights"].Labels().Concat(series["Hill Farm"].Labels()));
        Assert.Equal(
            ["Corner.Cafe.S05E01.The.Pear.mkv", "Corner.Cafe.S05E02.The.Hat.mkv"], series["Corner Cafe"].WatchOrder());
        Assert.Equal(
            ["Bloopers", "The Pear Deleted Scene"],
            series["Corner Cafe"].View().Extras.Select(extra => extra.Title()).Order());
        Assert.Equal(["Ferryman - S03E05 - Fifth.mkv", "Ferryman - S03E06.mkv"], series["Ferryman"].WatchOrder());
        Assert.Equal(["S1 E1 Peat"], series["Moor"].Labels());
        Assert.Equal(["00001.m2ts", "00002.m2ts", "00003.m2ts"], series["Deep Blue 2017"].WatchOrder());
        Assert.Equal(["S1 E1", "S1 E2", "S1 E3"], series["Deep Blue 2017"].Labels());
        Assert.Equal(["S2024 E82201 Band Press", "S2024 E110301 Top 10 Stretches"], series["Gym Notes"].Labels());
        Assert.Equal(["S2023 E120 Glaze 2", "S2023 E305 Cones"], series["Kiln"].Labels());
        Assert.Equal(["S2 E4 The Night Mail"], series["Signal Box"].Labels());
    }

    [Fact]
    public async Task The_samples_of_movies_are_read_as_people_mean_them()
    {
        await using var library = await CopyAsync("movie-*");

        var problems = await library.ScanForProblemsAsync();

        Assert.Contains("Web Walker (2004).iso: The image has no VIDEO_TS", Assert.Single(problems));
        Assert.Equal(
            [
                "Beach ()", "Branch Line (2012)", "Christmas ()", "Christmas ()", "Far Pier (2018)", "Garden ()",
                "Good Boat (2019) + Extra: One + Featurette: Three + Short: Two", "Gorse (2003)", "Marsh (1979)",
                "Oak Door (1971) + Extra: Title 2", "Old Well (1979)", "Sea Wall (2015) + Extra: Title 2",
                "Stone Meadow (2017)",
                "Web Walker (2004)",
            ],
            await library.DescribeMoviesAsync());
        var movies = (await library.MoviesAsync()).Movies.DistinctBy(movie => movie.Title)
            .ToDictionary(movie => movie.Title);
        Assert.Equal(17, movies["Branch Line"].Duration(), tolerance: 0.1);
        Assert.EndsWith("B1_t00.mkv", Assert.Single(movies["Oak Door"].Files).Path);
        Assert.Equal("en", Assert.Single(movies["Far Pier"].Parts[0].Contents.Subtitles).Language);
        Assert.Equal("en", Assert.Single(movies["Old Well"].Parts[0].Contents.PictureSubtitles).Language);
    }

    private static async Task<ScannedLibrary> CopyAsync(string pattern)
    {
        var samples = Directory.GetDirectories(Checkout.SharedData("libraries"), pattern);
        var library = await ScannedLibrary.CreateAsync();
        foreach (var sample in samples)
        {
            foreach (var file in Directory.EnumerateFiles(sample, "*", SearchOption.AllDirectories))
            {
                library.Archive.Write(Path.GetRelativePath(sample, file), await File.ReadAllBytesAsync(file));
            }
        }

        return library;
    }
}
