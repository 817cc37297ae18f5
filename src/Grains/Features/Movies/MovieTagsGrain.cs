using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Movies;

/// <summary>The tags of all movies. A tag exists for as long as a movie has it, and its case does not matter.</summary>
[Alias("movie-tags")]
internal interface IMovieTagsGrain : IGrainWithStringKey
{
    public const int LongestTag = 60;

    [Alias("get")]
    Task<MovieTags> GetAsync();

    /// <summary>Movies that are not named keep what they have, so two people can edit one tag at once.</summary>
    [Alias("change"), Repeatable]
    Task ChangeAsync(string tag, List<string> added, List<string> removed);

    /// <summary>It keeps all its movies. Nothing happens if there is no such tag.</summary>
    /// <returns>False if another tag has the new name.</returns>
    [Alias("rename"), Repeatable]
    Task<bool> RenameAsync(string tag, string newName);
}

[GrainType("movie-tags")]
internal sealed class MovieTagsGrain([PersistentState("movie-tags")] IPersistentState<MovieTags> stored) : Grain, IMovieTagsGrain
{
    public Task<MovieTags> GetAsync() => Task.FromResult(stored.State);

    public Task ChangeAsync(string tag, List<string> added, List<string> removed)
    {
        tag = stored.State.Spelling(tag) ?? tag;
        var tags = new Dictionary<string, List<string>>(stored.State.MoviesByTag);
        tags[tag] = [.. tags.GetValueOrDefault(tag, []).Except(removed).Union(added)];
        return stored.SaveAsync(new MovieTags { MoviesByTag = tags.Where(entry => entry.Value.Count > 0).ToDictionary() });
    }

    public async Task<bool> RenameAsync(string tag, string newName)
    {
        if (stored.State.Spelling(tag) is not { } oldName)
        {
            return true;
        }

        if (stored.State.Spelling(newName) is { } taken && taken != oldName)
        {
            return false;
        }

        var tags = new Dictionary<string, List<string>>(stored.State.MoviesByTag);
        tags.Remove(oldName);
        tags[newName] = stored.State.MoviesByTag[oldName];
        await stored.SaveAsync(new MovieTags { MoviesByTag = tags });
        return true;
    }
}

[GenerateSerializer, Immutable, Alias("movie-tags-state")]
internal sealed record MovieTags
{
    [Id(0)] public Dictionary<string, List<string>> MoviesByTag { get; init; } = [];

    /// <summary>The tag as it was first typed; null if there is none like it.</summary>
    public string? Spelling(string tag) => MoviesByTag.Keys.FirstOrDefault(known => known.Equals(tag, StringComparison.OrdinalIgnoreCase));

    public ILookup<string, string> ByMovie() => MoviesByTag
        .OrderBy(tag => Folding.SortKey(tag.Key), StringComparer.Ordinal)
        .SelectMany(tag => tag.Value.Select(movie => (movie, tag.Key)))
        .ToLookup(use => use.movie, use => use.Key);
}
