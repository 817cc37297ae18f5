using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Metadata;

/// <summary>Narrows a list of movies or series. Null lets everything pass, and case does not matter.</summary>
/// <param name="Person">Someone who acts in it, directs it or writes it.</param>
[GenerateSerializer, Immutable, Alias("work-filter")]
internal sealed record WorkFilter(
    string? Genre = null, int? Year = null, string? Collection = null, string? Person = null)
{
    public static readonly WorkFilter None = new();

    public bool Matches(WorkMetadata work) =>
        (Year is null || work.Year == Year)
        && (Genre is null || Has(work.Genres, Genre))
        && (Collection is null || Collection.Equals(work.Collection, StringComparison.OrdinalIgnoreCase))
        && (Person is null || Has(PeopleOf(work), Person));

    private static IEnumerable<string> PeopleOf(WorkMetadata work) =>
        work.Cast.Select(member => member.Name).Concat(work.Directors).Concat(work.Writers);

    private static bool Has(IEnumerable<string> names, string wanted) =>
        names.Contains(wanted, StringComparer.OrdinalIgnoreCase);
}

/// <param name="Count">How many works have it.</param>
[GenerateSerializer, Immutable, Alias("facet")]
internal sealed record Facet(string Name, int Count);

/// <summary>The values by which a list of works can be filtered.</summary>
/// <param name="Years">The latest first.</param>
[GenerateSerializer, Immutable, Alias("facets")]
internal sealed record Facets(List<Facet> Genres, List<Facet> Years, List<Facet> Collections)
{
    public static Facets Of(List<WorkMetadata> works) => new(
        Count(works.SelectMany(work => work.Genres)),
        [.. works.Select(work => work.Year).OfType<int>().OrderDescending().CountBy(year => $"{year}").Select(FacetOf)],
        Count(works.Select(work => work.Collection).OfType<string>()));

    private static List<Facet> Count(IEnumerable<string> names) =>
    [
        .. names
            .CountBy(name => name, StringComparer.OrdinalIgnoreCase)
            .OrderBy(name => Folding.SortKey(name.Key), StringComparer.Ordinal)
            .Select(FacetOf),
    ];

    private static Facet FacetOf(KeyValuePair<string, int> counted) => new(counted.Key, counted.Value);
}
