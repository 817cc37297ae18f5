namespace Lada.Grains.Library.Storage;

/// <summary>A channel, a podcast or a series, with the count and the size of some or all of its items.</summary>
/// <param name="Library">As in the table items: the name of a scanner, and no library's id.</param>
[GenerateSerializer, Immutable, Alias("parent-size")]
internal sealed record ParentSize(string Library, string Parent, string Title, int Items, long Bytes);

/// <summary>For a feature whose items have parents with titles.</summary>
internal interface IParentTitles
{
    /// <summary>As in the table items.</summary>
    IReadOnlyList<string> Libraries { get; }

    /// <summary>By parent. One that is unknown is left out.</summary>
    Task<Dictionary<string, string>> FindAsync(string[] parents);
}

internal static class ParentTitles
{
    /// <summary>A parent that its feature does not know keeps the title that it has.</summary>
    public static async Task<List<ParentSize>> AddToAsync(this IEnumerable<IParentTitles> features, List<ParentSize> parents)
    {
        foreach (var feature in features)
        {
            bool IsOwn(ParentSize parent) => feature.Libraries.Contains(parent.Library);
            var titles = await feature.FindAsync([.. parents.Where(IsOwn).Select(parent => parent.Parent)]);
            parents = parents.ConvertAll(parent =>
                IsOwn(parent) && titles.TryGetValue(parent.Parent, out var title) ? parent with { Title = title } : parent);
        }

        return parents;
    }
}
