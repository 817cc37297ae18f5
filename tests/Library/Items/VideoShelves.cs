using Lada.Grains.Features.Movies;
using Lada.Grains.Features.Series;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Items;

namespace Lada.Tests.Library.Items;

/// <summary>The movies and series of a scanned library, as the grains would make them.</summary>
internal static class VideoShelves
{
    public static Task<MovieCatalogue> MoviesAsync(this ScannedLibrary library) =>
        new MovieShelf(library.Database.Sql).GetAsync();

    /// <summary>Such as "Dust (1952) + Trailer: Trailer", with each extra after a plus.</summary>
    public static async Task<List<string>> DescribeMoviesAsync(this ScannedLibrary library)
    {
        var catalogue = await library.MoviesAsync();
        return catalogue.Movies.ConvertAll(movie => string.Join(
            " + ", catalogue.Extras[movie.Id].Select(extra => $"{extra.Extra!.Kind}: {extra.Title}")
                .Prepend($"{movie.Title} ({movie.Year})")));
    }

    /// <summary>By title.</summary>
    public static async Task<Dictionary<string, Guide>> SeriesAsync(this ScannedLibrary library)
    {
        var sql = library.Database.Sql;
        var guides = new Dictionary<string, Guide>();
        var titles = await sql.ListAsync<SeriesTitle>($"SELECT {SeriesTitle.Columns} FROM series s ORDER BY title_key");
        foreach (var title in titles)
        {
            var seasons = await new ParentFiles<EpisodeReading, List<Season>>(sql, title.Shelf, Guide.Arrange)
                .GetAsync(title.Id);
            if (seasons.Count > 0)
            {
                guides.Add(title.Title, new Guide(title, seasons, new SeriesState(), new Viewing(), new Ticks([])));
            }
        }

        return guides;
    }

    public static IEnumerable<string> Labels(this Guide guide) =>
        guide.Episodes.Select(episode => $"{episode.Name.Label()} {episode.Name.Title}".Trim());

    /// <summary>The names of the files that "next" leads through.</summary>
    public static IEnumerable<string> WatchOrder(this Guide guide)
    {
        var first = guide.Episodes.First(episode => episode.File.Id == guide.NextOf(null)!.File.Id);
        return guide.After(first).Prepend(first).Select(episode => Path.GetFileName(episode.File.Path));
    }
}
