using Lada.Grains.Library.Libraries;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Artwork;

/// <summary>Says what the pictures of a feature's things are made from.</summary>
internal interface IArtworkSource
{
    string Name { get; }

    /// <param name="variant">Which of the thing's pictures is wanted, where it has several.</param>
    /// <returns>Null if there is no such picture.</returns>
    Task<Thumbnail?> FindAsync(string id, string? variant);
}

[Alias("artwork")]
internal interface IArtworkGrain : IGrainWithStringKey
{
    /// <param name="source">The name of an <see cref="IArtworkSource"/>.</param>
    /// <returns>Null if there is no such picture, or the caller may not see a file that it is made from.</returns>
    [Alias("find")]
    Task<Thumbnail?> FindAsync(string source, string id, string? variant);
}

/// <summary>Describes every thumbnail, cover and copy of a photo. <see cref="ThumbnailMaker"/> makes them.</summary>
[GrainType("artwork"), StatelessWorker(1), Reentrant]
internal sealed class ArtworkGrain(IEnumerable<IArtworkSource> sources) : Grain, IArtworkGrain
{
    public async Task<Thumbnail?> FindAsync(string source, string id, string? variant)
    {
        var thumbnail = await sources.Single(one => one.Name == source).FindAsync(id, variant);
        string?[] madeFrom = [thumbnail?.Source.Picture, thumbnail?.Source.Media];

        // A stored picture lies in no library, so the media that it stands for decides.
        var files = madeFrom.OfType<string>().Where(path => !StoredPictures.IsStored(path));
        return files.All(Visibility.Current.Allows) ? thumbnail : null;
    }
}
