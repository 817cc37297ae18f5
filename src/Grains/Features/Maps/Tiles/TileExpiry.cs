using Lada.Grains.Features.Maps.Data;

namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>
/// Makes stale each cached metatile that a change touches, or whose neighbour it touches, at the zooms that show the change.
/// It goes from the cache to the changes, because at zoom 20 one forest covers thousands of metatiles that nobody has asked for.
/// </summary>
internal sealed class TileExpiry(TileCache cache)
{
    private const string Touched =
        """
        SELECT (number - 1)::int FROM unnest(@zooms, @xs, @ys) WITH ORDINALITY AS cached (zoom, x, y, number),
            LATERAL (SELECT 2 * @Edge / 2 ^ zoom) tile (width),
            ST_MakeEnvelope((x - 8) * width - @Edge, @Edge - (y + 16) * width,
                (x + 16) * width - @Edge, @Edge - (y - 8) * width, 3857) block
        WHERE EXISTS (SELECT FROM changes WHERE min_zoom <= zoom AND ST_Intersects(geom, block))
        """;

    public async Task<int> ExpireAsync(MapSession session)
    {
        var (edition, settled, revision) = await session.OneAsync<(long, long, long)>("SELECT edition, settled, revision FROM about");
        var count = 0;
        foreach (var batch in cache.List().Select(entry => entry.Metatile).Chunk(5_000))
        {
            var touched = await session.ListAsync<int>(
                Touched,
                new { zooms = Column(tile => tile.Zoom), xs = Column(tile => tile.X), ys = Column(tile => tile.Y), Mercator.Edge });
            count += touched.Count(index => MetaFile.MarkStale(cache.PathOf(batch[index]), revision));

            int[] Column(Converter<Metatile, int> field) => Array.ConvertAll(batch, field);
        }

        cache.Expiries.Add(edition, settled, revision);
        return count;
    }
}
