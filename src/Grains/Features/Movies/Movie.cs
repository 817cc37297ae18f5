using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.UserState;

namespace Lada.Grains.Features.Movies;

/// <summary>A movie, or one of its extras.</summary>
/// <param name="Id">That of its item.</param>
/// <param name="Title">As pages show it.</param>
/// <param name="Parts">What its link plays, in order: the fullest whole file, or else its parts.</param>
/// <param name="Files">Every part and version.</param>
[GenerateSerializer, Immutable, Alias("movie")]
internal sealed record Movie(
    string Id, string Title, WorkMetadata Metadata, List<MediaFile> Parts, List<MediaFile> Files)
{
    [Id(0)] public List<string> Tags { get; init; } = [];

    /// <summary>That of the profile who has asked.</summary>
    [Id(1)] public ItemState State { get; init; } = ItemState.Untouched;

    /// <summary>Null for a movie.</summary>
    [Id(2)] public MovieExtra? Extra { get; init; }

    /// <summary>The titles of those of its files that are DVDs, by the file's id. The main one comes first.</summary>
    [Id(3)] public Dictionary<string, List<DiscTitle>> Discs { get; init; } = [];

    public int? Year => Metadata.Year;

    public bool IsMissing() => Parts[0].Missing;

    public double Duration() => Parts.Sum(part => part.Duration);
}

/// <param name="Kind">Such as "Trailer".</param>
/// <param name="Movies">The ids of those that it comes with. There are several for the extras of a box set.</param>
/// <param name="MovieTitle">That of the first.</param>
[GenerateSerializer, Immutable, Alias("movie-extra")]
internal sealed record MovieExtra(string Kind, List<string> Movies, string MovieTitle);

/// <param name="Collection">The other movies of its collection, the oldest first.</param>
[GenerateSerializer, Immutable, Alias("movie-view")]
internal sealed record MovieView(Movie Movie, List<Movie> Extras, List<Movie> Collection);

/// <param name="Movies">The oldest first.</param>
[GenerateSerializer, Immutable, Alias("movie-collection")]
internal sealed record MovieSet(string Name, List<Movie> Movies);

[GenerateSerializer, Immutable, Alias("tag-use")]
internal sealed record TagUse(string Tag, int Movies);

/// <param name="Tag">Null for any.</param>
/// <param name="Search">Null for any.</param>
[GenerateSerializer, Immutable, Alias("movie-query")]
internal sealed record MovieQuery(
    string? Tag = null, string? Search = null, MovieOrder Order = MovieOrder.Title, bool OnlyUnwatched = false)
{
    [Id(0)] public WorkFilter Filter { get; init; } = WorkFilter.None;
}

internal enum MovieOrder
{
    Title,
    Year,
    Added,
    Rating,
}
