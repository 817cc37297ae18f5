using Lada.Grains.Features.Maps.Styles;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Maps.Tiles;

internal enum Freshness
{
    Fresh,
    Stale,

    /// <summary>It was drawn before its place had any data, so a new one is worth waiting for.</summary>
    Superseded,
}

[GenerateSerializer, Immutable, Alias("cached-tile")]
internal sealed record CachedTile(byte[] Png, Freshness Freshness);

/// <summary>The rendered metatiles in the cache folder, which all silos share. Reading one needs no grain and no database.</summary>
internal sealed class TileCache(CacheFolder cache)
{
    private readonly string folder = Path.Join(cache.Path, "tiles");

    public ExpiryRecord Expiries { get; } = new(Path.Join(cache.Path, "tiles", "expired.json"));

    public static long EditionOf(MapData data, string layer) => data.Edition ^ Layer.Named(layer).Version;

    public string PathOf(Metatile metatile) => Path.Join(folder, metatile.Path);

    /// <param name="data">Null if it is not known; the tile's own marks then decide.</param>
    public CachedTile? Read(Metatile metatile, int index, MapData? data)
    {
        if (MetaFile.Read(PathOf(metatile), metatile, index) is not var (png, found))
        {
            return null;
        }

        // Another renderer's tile is better than Natural Earth alone.
        var freshness = found is not { } stamp ? (data?.Import is null ? Freshness.Fresh : Freshness.Stale)
            : data is not null && stamp.Edition != EditionOf(data, metatile.Layer)
                ? (stamp.Marks.HasFlag(Marks.Bare) ? Freshness.Superseded : Freshness.Stale)
            : stamp.Marks.HasFlag(Marks.Stale) || (data?.Import is { } import && !Expiries.Vouches(import, stamp.Revision))
                ? Freshness.Stale
            : Freshness.Fresh;
        return new CachedTile(png, freshness);
    }

    public IEnumerable<(Metatile Metatile, FileInfo File)> List(int fromZoom = 0) =>
        from layer in Layer.Names
        from zoom in Enumerable.Range(fromZoom, MapOptions.HighestZoom + 1 - fromZoom)
        let top = new DirectoryInfo(Path.Join(folder, layer, $"{zoom}"))
        where top.Exists
        from file in top.EnumerateFiles("*.meta", new EnumerationOptions { RecurseSubdirectories = true })
        let metatile = Metatile.FromPath(file.FullName[(folder.Length + 1)..])
        where metatile is not null
        select (metatile.Value, file);
}
