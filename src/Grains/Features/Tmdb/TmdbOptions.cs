namespace Lada.Grains.Features.Tmdb;

/// <param name="Key">An API key or a read access token. Null turns the lookups off.</param>
/// <param name="Language">Such as "en-US" or "de".</param>
internal sealed record TmdbOptions(string? Key, Uri Api, string Language)
{
    public static readonly TmdbOptions Off = new(Key: null, new Uri("https://api.themoviedb.org"), "en-US");

    /// <summary>The country whose age ratings are shown.</summary>
    public string Country => Language.Split('-') is [_, var country] ? country.ToUpperInvariant() : "US";

    // A record would print the key.
    public override string ToString() => Api.Authority;
}
