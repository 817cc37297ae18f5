using System.ComponentModel;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;

namespace Lada.Web.Library.Metadata;

// These shapes are promised to scripts, so they are kept apart from the records that pages use.
// What is unknown is null or empty.
internal abstract class ApiWork(WorkMetadata work)
{
    public string? OriginalTitle => work.OriginalTitle;

    public string? SortTitle => work.SortTitle;

    public string? Tagline => work.Tagline;

    public string? Plot => work.Plot;

    [Description("The day of its premiere.")]
    public DateOnly? Released => work.Date;

    [Description("Its age rating.")]
    public string? Certificate => work.Certificate;

    public string? Collection => work.Collection;

    public IReadOnlyList<string> Genres => work.Genres;

    public IReadOnlyList<string> Studios => work.Studios;

    public IReadOnlyList<string> Directors => work.Directors;

    public IReadOnlyList<string> Writers => work.Writers;

    public List<ApiCastMember> Cast => [.. work.Cast.Select(member => new ApiCastMember(member.Name, member.Role))];

    [Description("The preferred one first.")]
    public List<ApiRating> Ratings => ApiRating.Of(work);

    [Description("By site, such as imdb, tmdb and tvdb.")]
    public Dictionary<string, string> ProviderIds => work.Ids.ToDictionary(id => id.Provider, id => id.Value);
}

internal sealed record ApiCastMember(string Name, string? Role);

internal sealed record ApiRating(string? Source, double Value, double Max, int? Votes)
{
    public static List<ApiRating> Of(WorkMetadata work) =>
        [.. work.Ratings.Select(rating =>
            new ApiRating(rating.Source is "" ? null : rating.Source, rating.Value, rating.Max, rating.Votes))];
}

/// <param name="Kind">Such as "Trailer".</param>
internal sealed record ApiExtra(string Item, string Path, string Title, string Kind, double? Duration, bool Missing)
{
    public static ApiExtra Of(MediaFile file, string title, string kind) =>
        new(file.Item, file.Path, title, kind, file.Duration > 0 ? file.Duration : null, file.Missing);
}

internal sealed record ApiFacet(string Name, int Count);

internal sealed class ApiFacets(Facets facets)
{
    public List<ApiFacet> Genres => facets.Genres.ConvertAll(Of);

    public List<ApiFacet> Years => facets.Years.ConvertAll(Of);

    public List<ApiFacet> Collections => facets.Collections.ConvertAll(Of);

    private static ApiFacet Of(Facet facet) => new(facet.Name, facet.Count);
}
