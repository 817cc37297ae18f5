using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Movies;

/// <param name="Id">That of its item.</param>
/// <param name="Parts">What its link plays, in order: the fullest whole file, or else its parts.</param>
/// <param name="Files">Every part and version.</param>
[GenerateSerializer, Immutable, Alias("movie")]
internal sealed record Movie(string Id, string Title, int? Year, List<MediaFile> Parts, List<MediaFile> Files)
{
    [Id(0)] public List<string> Tags { get; init; } = [];

    /// <summary>That of the profile who has asked.</summary>
    [Id(1)] public ItemState State { get; init; } = ItemState.Untouched;

    public bool IsMissing() => Parts[0].Missing;

    public double Duration() => Parts.Sum(part => part.Duration);

    /// <summary>The files as movies, by title.</summary>
    public static List<Movie> From(List<(MediaFile File, MovieName Name)> files)
    {
        var byItem = files
            .OrderBy(file => (file.File.Missing, file.Name.Part ?? 0, -file.File.Height, -file.File.Size))
            .ThenBy(file => file.File.Path, StringComparer.Ordinal)
            .GroupBy(file => file.File.Item)
            .ToList();
        var namesakes = byItem.CountBy(versions => (versions.First().Name.Title, versions.First().Name.Year)).ToDictionary();
        return
        [
            .. byItem
                .Select(versions => FromVersions(versions, namesakes))
                .OrderBy(movie => Folding.SortKey(movie.Title), StringComparer.Ordinal)
                .ThenBy(movie => movie.Year)
                .ThenBy(movie => movie.Id, StringComparer.Ordinal),
        ];
    }

    private static Movie FromVersions(IGrouping<string, (MediaFile File, MovieName Name)> files, Dictionary<(string, int?), int> namesakes)
    {
        var (best, name) = files.First();
        var title = namesakes[(name.Title, name.Year)] > 1 ? $"{name.Title} {name.Qualifier}".TrimEnd() : name.Title;
        var parts = files.Where(file => file.Name.Part is not null).DistinctBy(file => file.Name.Part).Select(file => file.File);
        return new Movie(files.Key, title, name.Year, name.Part is null ? [best] : [.. parts], [.. files.Select(file => file.File)]);
    }
}

[GenerateSerializer, Immutable, Alias("tag-use")]
internal sealed record TagUse(string Tag, int Movies);

/// <param name="Tag">Null for any.</param>
/// <param name="Search">Null for any.</param>
[GenerateSerializer, Immutable, Alias("movie-query")]
internal sealed record MovieQuery(
    string? Tag = null, string? Search = null, MovieOrder Order = MovieOrder.Title, bool OnlyUnwatched = false);

internal enum MovieOrder
{
    Title,
    Year,
    Added,
}
