using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Photos;

/// <summary>The longest side of a copy.</summary>
internal enum CopySize
{
    Thumbnail = 480,
    Screen = 2_048,
}

/// <summary>Upright JPEGs of a photo. The variant is a <see cref="CopySize"/>.</summary>
internal sealed class PhotoArtwork(Sql sql) : IArtworkSource
{
    public const string Source = "photo";

    public string Name => Source;

    // Browsers keep a copy for as long as its stamp stays, so the cache's version is part of that.
    public static string StampOf(Photo photo, CopySize size) => Digest.Of($"{photo.Stamp} {(int)size} {PictureCache.Version}");

    public async Task<Thumbnail?> FindAsync(string id, string? variant)
    {
        if (await sql.FirstAsync<Photo>(Photo.SelectById, new { id }) is not { } photo)
        {
            return null;
        }

        var size = Enum.Parse<CopySize>(variant!);
        var others = Enum.GetValues<CopySize>().Where(other => other != size).Select(other => Describe(photo, other));
        return Describe(photo, size) with { OtherSizes = [.. others] };
    }

    private static Thumbnail Describe(Photo photo, CopySize size)
    {
        var source = photo.Duration is { } seconds
            ? new PictureSource(StampOf(photo, size), Picture: null, Media: photo.Path, seconds)
            : new PictureSource(StampOf(photo, size), Picture: photo.Path, Media: null, Duration: 0);
        return (source with { Orientation = photo.Orientation }).Whole((int)size);
    }
}
