using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Metadata;

/// <summary>What the elements of an NFO file mean, in the old and the new forms.</summary>
internal static partial class NfoFields
{
    private const int LongestName = 200;
    private const int LongestPlot = 20_000;
    private const int MostNames = 100;
    private const int FirstYear = 1850;
    private const int LastYear = 2200;

    // Kodi exports this day for a date that it does not know.
    private static readonly DateOnly NoDate = new(1969, 12, 31);

    private static readonly string[] DateElements = ["premiered", "aired", "releasedate"];
    private static readonly string[] IdElements = ["imdbid", "imdb_id", "tmdbid", "tvdbid", "youtubeid"];
    private static readonly string[] IdAttributes = [Providers.Imdb, Providers.Tmdb, Providers.Tvdb];

    public static WorkMetadata Read(XmlElementTree root, NfoKind kind)
    {
        var date = DateElements.Select(name => DateOf(root.TextOf(name))).FirstOrDefault(day => day is not null);
        var year = NumberOf(root.TextOf("year"));

        // In a series' file, "season" and "episode" are counts.
        var isEpisode = kind == NfoKind.Episode;
        return new WorkMetadata
        {
            Title = LineOf(root.TextOf("title", "localtitle", "name", "seasonname")),
            OriginalTitle = LineOf(root.TextOf("originaltitle")),
            SortTitle = LineOf(root.TextOf("sorttitle", "sortname")),
            ShowTitle = LineOf(root.TextOf("showtitle")),
            Year = year is >= FirstYear and <= LastYear ? year : date?.Year,
            Date = date,
            Season = isEpisode || kind == NfoKind.Season ? NumberOf(root.TextOf("season", "seasonnumber")) : null,
            Episode = isEpisode ? NumberOf(root.TextOf("episode")) : null,
            LastEpisode = isEpisode ? NumberOf(root.TextOf("episodenumberend")) : null,
            Plot = PlotOf(root.TextOf("plot", "outline")),
            Tagline = LineOf(root.TextOf("tagline")),
            Certificate = CertificateOf(root.TextOf("mpaa", "certification")),
            Collection = CollectionOf(root),
            Genres = NamesOf(root.All("genre").Concat(root.All("genres").SelectMany(list => list.All("genre")))),
            Studios = NamesOf(root.All("studio")),
            Directors = NamesOf(root.All("director")),
            Writers = NamesOf(root.All("credits").Concat(root.All("writer"))),
            Artists = NamesOf(root.All("artist")),
            Cast = CastOf(root),
            Ratings = RatingsOf(root),
            Ids = IdsOf(root, kind).DistinctBy(id => id.Provider).Take(MostNames).ToList(),
            SeasonTitles = SeasonTitlesOf(root),
        };
    }

    // Some programs escape their text twice.
    private static string? LineOf(string? text, int longest = 500) =>
        text is null ? null : Prose.Line(XmlChars.Legal(XmlChars.Unescape(text)), longest);

    private static string? PlotOf(string? text) =>
        text is null
            ? null
            : Prose.Paragraphs(XmlChars.Legal(Styling().Replace(LineBreak().Replace(text, "\n"), "")), LongestPlot);

    // Kodi writes -1 for a number that it does not know.
    private static int? NumberOf(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static double? DecimalOf(string? text) =>
        double.TryParse(
            text?.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number) ? number : null;

    private static DateOnly? DateOf(string? text)
    {
        string[] formats = ["yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "d.M.yyyy"];
        var day = text?.Split(' ', 'T')[0];
        var isDate =
            DateOnly.TryParseExact(day, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        return isDate && date.Year is >= FirstYear and <= LastYear && date != NoDate ? date : null;
    }

    // "Rated PG-13", "US:PG-13" and "US:PG-13 / US:Rated PG-13" all mean PG-13.
    private static string? CertificateOf(string? text) =>
        text is null ? null : LineOf(CertificatePrefix().Replace(text.Split(" / ")[0], ""), longest: 40);

    private static string? CollectionOf(XmlElementTree root)
    {
        var set = root.First("set") ?? root.First("sets")?.First("set") ?? root.First("collection");
        return LineOf(set is not null && set.Children.Any() ? set.TextOf("name", "setname") : set?.Text, LongestName);
    }

    // Older files have all names in one element.
    private static List<string> NamesOf(IEnumerable<XmlElementTree> elements) => elements
        .SelectMany(
            element => (element.TextOf("name") ?? element.Text ?? "").Split([" / ", "|"], StringSplitOptions.None))
        .Select(name => LineOf(name, LongestName))
        .OfType<string>()
        .Distinct(StringComparer.OrdinalIgnoreCase)
        .Take(MostNames)
        .ToList();

    // Jellyfin lists the crew among the actors, and tells them apart by their type.
    private static List<CastMember> CastOf(XmlElementTree root) => root.All("actor")
        .Where(actor => actor.TextOf("type")?.ToLowerInvariant() is null or "actor" or "gueststar")
        .OrderBy(actor => NumberOf(actor.TextOf("order", "sortorder")) ?? int.MaxValue)
        .Select(actor =>
            new CastMember(LineOf(actor.TextOf("name"), LongestName) ?? "", LineOf(actor.TextOf("role"), LongestName)))
        .Where(member => member.Name.Length > 0)
        .DistinctBy(member => member.Name)
        .Take(MostNames)
        .ToList();

    private static List<Rating> RatingsOf(XmlElementTree root)
    {
        var listed = root.All("ratings")
            .SelectMany(list => list.All("rating"))
            .OrderByDescending(IsDefault)
            .Select(rating => RatingOf(rating["name"], rating.TextOf("value"), rating["max"], rating.TextOf("votes")))
            .OfType<Rating>()
            .ToList();
        if (listed.Count > 0)
        {
            return listed.DistinctBy(rating => rating.Source).Take(MostNames).ToList();
        }

        Rating?[] single =
        [
            RatingOf(
                source: null,
                root.TextOf("rating", "communityrating"),
                root.First("rating")?["max"],
                root.TextOf("votes")),
            RatingOf("critics", root.TextOf("criticrating"), max: "100", votes: null),
        ];
        return single.OfType<Rating>().ToList();
    }

    // A rating of 0 stands for none.
    private static Rating? RatingOf(string? source, string? value, string? max, string? votes)
    {
        if (DecimalOf(value) is not { } number || number == 0)
        {
            return null;
        }

        var scale = DecimalOf(max) ?? (number > 10 ? 100 : 10);
        var name = Providers.Normalize(LineOf(source, LongestName) ?? "");
        var count = NumberOf(string.Concat((votes ?? "").Where(char.IsAsciiDigit)));
        return number > scale
            ? null
            : new Rating(name is "default" or "nfo" ? "" : name, number, scale, count > 0 ? count : null);
    }

    private static IEnumerable<ProviderId> IdsOf(XmlElementTree root, NfoKind kind)
    {
        var plain = root.First("id");
        var written = root
            .All("uniqueid")
            .OrderByDescending(IsDefault)
            .Select(id => (Provider: id["type"], Value: id.Text))
            .Concat(IdElements.Select(name => (Provider: (string?)name, Value: root.TextOf(name))))
            .Concat(IdAttributes.Select(name => (Provider: (string?)name, Value: plain?[name])))
            .Append((Provider: plain?["moviedb"], Value: plain?.Text));
        var values = new HashSet<string>();
        foreach (var (provider, text) in written)
        {
            if (LineOf(text, LongestName) is not { } value || value is "0" or "-1")
            {
                continue;
            }

            var name = Providers.Normalize(LineOf(provider, LongestName) ?? Providers.Unknown);
            var isNew = values.Add(value);
            if (name != Providers.Unknown)
            {
                yield return new ProviderId(name, value);
            }
            else if (isNew)
            {
                yield return new ProviderId(GuessProvider(value, kind), value);
            }
        }
    }

    // A bare number is the id at the site that Kodi used to ask about that kind of work.
    private static string GuessProvider(string id, NfoKind kind)
    {
        if (id.StartsWith("tt", StringComparison.Ordinal) && NumberOf(id[2..]) is not null)
        {
            return Providers.Imdb;
        }

        if (NumberOf(id) is null || kind == NfoKind.MusicVideo)
        {
            return Providers.Unknown;
        }

        return kind == NfoKind.Movie ? Providers.Tmdb : Providers.Tvdb;
    }

    private static List<SeasonTitle> SeasonTitlesOf(XmlElementTree root) => root.All("namedseason")
        .Select(season => new SeasonTitle(NumberOf(season["number"]) ?? -1, LineOf(season.Text, LongestName) ?? ""))
        .Where(season => season.Season >= 0 && season.Title.Length > 0)
        .DistinctBy(season => season.Season)
        .Take(MostNames)
        .ToList();

    private static bool IsDefault(XmlElementTree element) =>
        "true".Equals(element["default"], StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^([A-Za-z ]{2,20}:)?\s*(Rated\s+)?")]
    private static partial Regex CertificatePrefix();

    [GeneratedRegex(@"<br\s*/?>|\[CR\]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LineBreak();

    [GeneratedRegex(@"</?(?:[bip]|em|strong)>|\[/?[BI]\]")]
    private static partial Regex Styling();
}
