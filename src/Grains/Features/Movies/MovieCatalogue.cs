using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Movies;

/// <summary>A movie with what its best file's name says.</summary>
internal sealed record ReadMovie(Movie Movie, MovieReading Reading, WorkQuery? Query);

/// <summary>All movies and extras that a caller may see, without anyone's marks.</summary>
internal sealed class MovieCatalogue
{
    public MovieCatalogue(List<(MediaFile File, MovieReading Reading)> files, Dictionary<string, FolderDetails> folders)
    {
        var items = files
            .Select(file => (file.File, Reading: Corrected(file.File, file.Reading)))
            .OrderBy(file => (file.File.Missing, file.Reading.Titles is [], file.Reading.Part ?? 0, file.File.IsAttached))
            .ThenByDescending(file => (file.File.Height, file.File.Size))
            .ThenBy(file => file.File.Path, StringComparer.Ordinal)
            .GroupBy(file => file.File.Item)
            .Select(versions => Read([.. versions], folders));
        var all = TellNamesakesApart(MovieExtras.Assign([.. items]))
            .OrderBy(item => Folding.SortKey(item.Movie.Metadata.SortTitle ?? item.Movie.Title), StringComparer.Ordinal)
            .ThenBy(item => item.Movie.Year)
            .ThenBy(item => item.Movie.Id, StringComparer.Ordinal)
            .ToList();
        var movies = all.FindAll(item => item.Movie.Extra is null);
        Movies = movies.ConvertAll(item => item.Movie);
        ById = all.ToDictionary(item => item.Movie.Id, item => item.Movie);
        Titles = all.ToDictionary(item => item.Movie.Id, item => item.Movie.Metadata.Title!);
        Words = movies.ToDictionary(item => item.Movie.Id, WordsOf);
        Queries = movies.Where(item => item.Query is not null).ToDictionary(item => item.Movie.Id, item => item.Query!);
        Extras = all.SelectMany(item => item.Movie.Extra?.Movies ?? [], (item, owner) => (item.Movie, Owner: owner))
            .ToLookup(extra => extra.Owner, extra => extra.Movie);
        Facets = Facets.Of(Movies.ConvertAll(movie => movie.Metadata));
    }

    /// <summary>By title, without the extras.</summary>
    public List<Movie> Movies { get; }

    public Dictionary<string, Movie> ById { get; }

    public Dictionary<string, string> Titles { get; }

    /// <summary>What a search finds each movie by.</summary>
    public Dictionary<string, string> Words { get; }

    /// <summary>What each movie is looked up by online.</summary>
    public Dictionary<string, WorkQuery> Queries { get; }

    /// <summary>By the id of their movie.</summary>
    public ILookup<string, Movie> Extras { get; }

    public Facets Facets { get; }

    private static MovieReading Corrected(MediaFile file, MovieReading reading)
    {
        var part = file.ChosenPart ?? reading.Part;
        return reading with { Part = part is 0 ? null : part, Extra = file.Correction.Extra is null ? reading.Extra : null };
    }

    private static ReadMovie Read(
        List<(MediaFile File, MovieReading Reading)> files, Dictionary<string, FolderDetails> folders)
    {
        var (best, reading) = files[0];
        var sources = MovieFacts.SourcesOf(files, folders);
        var metadata = sources.Combine();
        var parts = files
            .Where(file => file.Reading.Part is not null)
            .DistinctBy(file => file.Reading.Part)
            .Select(file => file.File);
        List<MediaFile> played = reading.Part is null ? [best] : [.. parts];
        var discs = files.Where(file => file.Reading.Titles is not null);
        var movie = new Movie(best.Item, metadata.Title!, metadata, played, files.ConvertAll(file => file.File))
        {
            Discs = discs.ToDictionary(file => file.File.Id, file => file.Reading.Titles!),
        };
        return new ReadMovie(movie, reading, sources.ToQuery());
    }

    private static IEnumerable<ReadMovie> TellNamesakesApart(List<ReadMovie> items)
    {
        var counts = items
            .Where(item => item.Movie.Extra is null)
            .CountBy(item => (item.Movie.Title, item.Movie.Year))
            .ToDictionary();
        return items.Select(item => counts.GetValueOrDefault((item.Movie.Title, item.Movie.Year)) > 1
            ? item with { Movie = item.Movie with { Title = $"{item.Movie.Title} {item.Reading.Qualifier}".TrimEnd() } }
            : item);
    }

    private static string WordsOf(ReadMovie item)
    {
        var (movie, name, _) = item;
        return SearchWords.Of(
            movie.Title, movie.Metadata.OriginalTitle, name.Title, movie.Metadata.Collection, $"{movie.Year}");
    }
}
