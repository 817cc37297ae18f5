using System.Globalization;
using System.Text.Json;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Tmdb;

/// <summary>Reads TMDB's answers. Where a movie has a title and a release date, a series has a name and a first air date.</summary>
internal static class TmdbAnswers
{
    private const int MostCast = 30;
    private const int MostGuests = 12;
    private const int LongestName = 200;
    private const int LongestPlot = 6_000;

    /// <summary>The id of the search result that is surely this work; null if none is. A wrong plot is worse than none.</summary>
    public static string? Choose(WorkQuery query, JsonElement search)
    {
        var key = ReleaseNames.Key(query.Title);
        var namesakes = search.Field("results").Items()
            .Select(ReadBasics)
            .Where(found => new[] { found.Title, found.OriginalTitle }.Any(title => title is not null && ReleaseNames.Key(title) == key))
            .ToList();
        if (query.Year is not { } year)
        {
            return namesakes is [var only] ? only.IdAt(Providers.Tmdb) : null;
        }

        // A film often has its premiere in one year and comes to the cinemas in the next.
        var match = namesakes.Find(found => found.Year == year) ?? namesakes.Find(found => found.Year - year is 1 or -1);
        return match?.IdAt(Providers.Tmdb);
    }

    public static string? IdOf(JsonElement work) =>
        work.Field("id").Number(int.MaxValue) is { } id ? ((int)id).ToString(CultureInfo.InvariantCulture) : null;

    /// <param name="movie">Its details, with its credits and release dates.</param>
    public static WorkMetadata ReadMovie(JsonElement movie, string country)
    {
        var credits = movie.Field("credits");
        var releases = OfCountry(movie.Field("release_dates"), country).SelectMany(one => one.Field("release_dates").Items());
        var basics = WithCrew(ReadBasics(movie), credits.Field("crew"));
        return basics with
        {
            Collection = Name(movie.Field("belongs_to_collection").Field("name")),
            Certificate = releases.Select(release => Name(release.Field("certification"))).FirstOrDefault(name => name is not null),
            Studios = Names(movie.Field("production_companies").Items()),
            Cast = ReadCast(credits.Field("cast"), MostCast),
            Ids = Name(movie.Field("imdb_id")) is { } imdb ? [.. basics.Ids, new ProviderId(Providers.Imdb, imdb)] : basics.Ids,
        };
    }

    /// <param name="series">Its details, with its aggregate credits and content ratings.</param>
    public static WorkMetadata ReadSeries(JsonElement series, string country) => ReadBasics(series) with
    {
        Certificate = OfCountry(series.Field("content_ratings"), country).Select(one => Name(one.Field("rating"))).FirstOrDefault(),
        Studios = Names(series.Field("networks").Items()),
        Writers = Names(series.Field("created_by").Items()),
        Cast = ReadCast(series.Field("aggregate_credits").Field("cast"), MostCast),
    };

    public static WorkMetadata ReadSeason(JsonElement season) => new() { Plot = PlotOf(season) };

    /// <summary>By their numbers.</summary>
    public static Dictionary<int, WorkMetadata> ReadEpisodes(JsonElement season, int seasonNumber)
    {
        var episodes = new Dictionary<int, WorkMetadata>();
        foreach (var episode in season.Field("episodes").Items())
        {
            if (episode.Field("episode_number").Number(int.MaxValue) is { } number)
            {
                episodes[(int)number] = WithCrew(ReadBasics(episode), episode.Field("crew")) with
                {
                    Season = seasonNumber,
                    Episode = (int)number,
                    Cast = ReadCast(episode.Field("guest_stars"), MostGuests),
                };
            }
        }

        return episodes;
    }

    private static WorkMetadata ReadBasics(JsonElement work)
    {
        var day = Either("release_date", "first_air_date") ?? Name(work.Field("air_date"));
        var isDated = DateOnly.TryParseExact(day, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        var votes = (int?)work.Field("vote_count").Number(int.MaxValue);
        var score = work.Field("vote_average").Number(10);
        return new WorkMetadata
        {
            Title = Either("title", "name"),
            OriginalTitle = Either("original_title", "original_name"),
            Date = isDated ? date : null,
            Year = isDated ? date.Year : null,
            Plot = PlotOf(work),
            Tagline = Name(work.Field("tagline")),
            Genres = Names(work.Field("genres").Items()),
            Ratings = votes > 0 && score > 0 ? [new Rating(Providers.Tmdb, score.Value, 10, votes)] : [],
            Ids = IdOf(work) is { } id ? [new ProviderId(Providers.Tmdb, id)] : [],
        };

        string? Either(string one, string other) => Name(work.Field(one)) ?? Name(work.Field(other));
    }

    private static WorkMetadata WithCrew(WorkMetadata work, JsonElement crew) => work with
    {
        Directors = Names(crew.Items().Where(person => person.Field("job").Text() == "Director")),
        Writers = Names(crew.Items().Where(person => person.Field("department").Text() == "Writing")),
    };

    private static List<CastMember> ReadCast(JsonElement cast, int most)
    {
        var members = new List<CastMember>();
        foreach (var person in cast.Items().Take(most))
        {
            // In a series, a person can have several roles.
            var role = Name(person.Field("character")) ?? Name(person.Field("roles").Items().FirstOrDefault().Field("character"));
            if (Name(person.Field("name")) is { } name)
            {
                members.Add(new CastMember(name, role));
            }
        }

        return members;
    }

    private static IEnumerable<JsonElement> OfCountry(JsonElement list, string country) =>
        list.Field("results").Items().Where(entry => entry.Field("iso_3166_1").Text() == country);

    private static string? PlotOf(JsonElement work) => Prose.Paragraphs(work.Field("overview").Text(), LongestPlot);

    private static string? Name(JsonElement value) => Prose.Line(value.Text(), LongestName);

    private static List<string> Names(IEnumerable<JsonElement> things) =>
        [.. things.Select(thing => Name(thing.Field("name"))).OfType<string>().Distinct()];
}
