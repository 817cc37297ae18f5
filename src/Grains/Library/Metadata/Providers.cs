using System.Text.RegularExpressions;

namespace Lada.Grains.Library.Metadata;

/// <summary>The sites that give works their ids, and the ways in which people write such ids down.</summary>
internal static partial class Providers
{
    public const string Imdb = "imdb";
    public const string Tmdb = "tmdb";
    public const string Tvdb = "tvdb";
    public const string Youtube = "youtube";

    /// <summary>For an id whose NFO file does not say whose it is.</summary>
    public const string Unknown = "unknown";

    private static readonly string[] Named = [Imdb, Tmdb, Tvdb, Youtube];

    /// <summary>The usual name for any of a provider's spellings.</summary>
    public static string Normalize(string written) => written.ToLowerInvariant() switch
    {
        "themoviedb" or "tmdbid" => Tmdb,
        "thetvdb" or "tvdbid" => Tvdb,
        "imdbid" or "imdb_id" => Imdb,
        "youtubeid" => Youtube,
        var other => other,
    };

    /// <summary>The ids in the web addresses that a text holds.</summary>
    public static IEnumerable<ProviderId> InAddresses(string text) =>
        from address in Address().Matches(text)
        from provider in Named
        where address.Groups[provider].Success
        select new ProviderId(provider, address.Groups[provider].Value);

    /// <summary>The ids in a name such as "Moor {tvdb-12345}" or "Moor [imdbid-tt0012345]".</summary>
    public static List<ProviderId> InName(string name) => Bracketed().Matches(name)
        .Select(id => new ProviderId(Normalize(id.Groups["provider"].Value), id.Groups["value"].Value))
        .DistinctBy(id => id.Provider)
        .ToList();

    [GeneratedRegex(
        @"imdb\.com/(?:[a-z]{2}/)?title/(?<imdb>tt[0-9]{5,10})"
        + @"|themoviedb\.org/(?:movie|tv)/(?<tmdb>[0-9]{1,10})"
        + @"|thetvdb\.com/(?:\S{0,60}?[?&;](?:series)?id=|(?:dereferrer/)?series/)(?<tvdb>[0-9]{1,10})(?![\w-])"
        + @"|(?:youtube\.com/watch\?v=|youtu\.be/)(?<youtube>[A-Za-z0-9_-]{11})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Address();

    [GeneratedRegex(
        @"[\[{(](?<provider>imdb|tmdb|tvdb)(?:id)?[-= ](?<value>(?:tt)?[0-9]{1,10})[\]})]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Bracketed();
}
