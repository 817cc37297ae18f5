using Lada.Grains.Jobs;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>Renders a layer's low zooms ahead: the whole world at the lowest, and beyond those wherever there is data.</summary>
internal sealed class PrerenderTask(Sql sql, IGrainFactory grains, SiloRoles roles, TimeProvider time) : ITaskKind
{
    public const string NoRenderer = "No silo has the render role (LADA_ROLES).";

    private const string Kind = "prerender";
    private const int LastWholeZoom = 5;

    private const string WithData =
        """
        SELECT x, y FROM unnest(@xs, @ys) AS metatiles (x, y),
            ST_MakeEnvelope(x * @width - @Edge, @Edge - (y + 8) * @width, (x + 8) * @width - @Edge, @Edge - y * @width, 3857) box
        WHERE EXISTS (SELECT FROM osm.shapes WHERE ST_Intersects(geom, box)) OR EXISTS (SELECT FROM osm.labels WHERE geom && box)
            OR EXISTS (SELECT FROM osm.coastlines WHERE ST_Intersects(geom, box))
        """;

    public string Name => Kind;

    public static Task<string> StartAsync(IGrainFactory grains, string layer, int zoom) =>
        grains.Get<ITaskListGrain>().StartAsync(Kind, [layer, $"{zoom}"]);

    public async Task<string> RunAsync(IReadOnlyList<string> arguments, TaskProgress progress, CancellationToken cancel)
    {
        progress.Report(0, "Finding the metatiles");
        var metatiles = await ListAsync(arguments[0], int.Parse(arguments[1], null));
        var (done, rendered) = (0, 0);
        await Parallel.ForEachAsync(
            metatiles, new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancel }, async (metatile, stop) =>
        {
            var (result, hasWaited) = (RenderResult.Busy, false);
            while ((result = await RenderAsync(metatile)) == RenderResult.Busy)
            {
                hasWaited = true;
                await Task.Delay(TimeSpan.FromSeconds(1), time, stop);
            }

            Interlocked.Add(ref rendered, result == RenderResult.Rendered || hasWaited ? 1 : 0);
            progress.Report((double)Interlocked.Increment(
                ref done) / metatiles.Count, $"Zoom {metatile.Zoom}: {done:N0} of {metatiles.Count:N0} metatiles");
        });
        return $"Rendered {Prose.Count(rendered, "metatile")}; {metatiles.Count - rendered:N0} were fresh";
    }

    private Task<RenderResult> RenderAsync(Metatile metatile) => roles.AnyHas(Role.Render)
        ? grains.Get<IMetatileGrain>(metatile.Key).RenderAsync(Urgency.Bulk)
        : throw new InvalidDataException(NoRenderer);

    private async Task<List<Metatile>> ListAsync(string layer, int lastZoom)
    {
        var hasData = (await grains.Get<IAtlasGrain>().GetAsync()).Import is not null;
        var (all, level) = (new List<Metatile>(), new List<(int X, int Y)> { (0, 0) });
        for (var zoom = 0; zoom <= lastZoom && (hasData || zoom <= LastWholeZoom); zoom++)
        {
            if (zoom > LastWholeZoom)
            {
                var (xs, ys) = (level.Select(tile => tile.X).ToArray(), level.Select(tile => tile.Y).ToArray());
                level = await sql.ListAsync<(int, int)>(WithData, new { xs, ys, width = Mercator.TileWidth(zoom), Mercator.Edge });
            }

            all.AddRange(level.Select(tile => new Metatile(layer, zoom, tile.X, tile.Y)));
            int[] steps = 1 << zoom < Metatile.Span ? [0] : [0, Metatile.Span];
            level = [.. from tile in level from across in steps from down in steps select ((2 * tile.X) + across, (2 * tile.Y) + down)];
        }

        return all;
    }
}
