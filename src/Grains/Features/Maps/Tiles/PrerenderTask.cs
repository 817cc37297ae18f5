using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>Renders a layer's low zooms ahead: the whole world at the lowest, and beyond those wherever there is data.</summary>
internal sealed class PrerenderTask(Sql sql, IGrainFactory grains, TimeProvider time) : IJobKind
{
    public const string NoRenderer = "No silo has the render role (LADA_ROLES).";

    private const string Kind = "prerender";
    private const int LastWholeZoom = 5;
    private const int MetatilesPerCheckpoint = 256;

    private const string WithData =
        """
        SELECT x, y FROM unnest(@xs, @ys) AS metatiles (x, y),
            ST_MakeEnvelope(x * @width - @Edge, @Edge - (y + 8) * @width, (x + 8) * @width - @Edge, @Edge - y * @width, 3857) box
        WHERE EXISTS (SELECT FROM osm.shapes WHERE ST_Intersects(geom, box)) OR EXISTS (SELECT FROM osm.labels WHERE geom && box)
            OR EXISTS (SELECT FROM osm.coastlines WHERE ST_Intersects(geom, box))
        """;

    public string Name => Kind;

    /// <returns>The task's id.</returns>
    public static Task<string> StartAsync(IGrainFactory grains, string layer, int zoom) =>
        grains.EnqueueAsync(JobRequest.Local(Kind, Lane.Cpu, resource: Kind, layer, $"{zoom}") with { Role = Role.Render });

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var arguments = attempt.Arguments<List<string>>();
        var earlier = attempt.ReadCheckpoint<Checkpoint>();
        attempt.Report(attempt.Fraction, "Finding the metatiles");
        var data = await grains.Get<IAtlasGrain>().GetAsync();
        var metatiles = await ListAsync(arguments[0], int.Parse(arguments[1], null), hasData: data.Import is not null);

        // An import or a diff changes the list and makes drawn metatiles stale, so the checkpoint no longer says where to go on.
        var version = DataVersion.Of(data);
        var checkpoint = earlier?.Data == version ? earlier : new Checkpoint(version, Done: 0, Rendered: 0);
        foreach (var batch in SplitIntoBatches(metatiles.Skip(checkpoint.Done)))
        {
            var rendered = await RenderBatchAsync(batch, checkpoint.Done, metatiles.Count, attempt);
            checkpoint = checkpoint with { Done = checkpoint.Done + batch.Length, Rendered = checkpoint.Rendered + rendered };
            await attempt.SaveCheckpointAsync(checkpoint);
        }

        var fresh = checkpoint.Done - checkpoint.Rendered;
        return Outcome.Done($"Rendered {Prose.Count(checkpoint.Rendered, "metatile")}; {fresh:N0} were fresh");
    }

    // Each zoom ends a batch, so that a pre-render with few metatiles saves checkpoints too.
    private static IEnumerable<Metatile[]> SplitIntoBatches(IEnumerable<Metatile> metatiles) =>
        metatiles.GroupBy(metatile => metatile.Zoom).SelectMany(zoom => zoom.Chunk(MetatilesPerCheckpoint));

    /// <returns>How many of them were not fresh.</returns>
    private async Task<int> RenderBatchAsync(Metatile[] batch, int doneBefore, int total, Attempt attempt)
    {
        var done = doneBefore;
        var rendered = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = attempt.Cancel };
        await Parallel.ForEachAsync(batch, options, async (metatile, cancel) =>
        {
            if (await RenderUnlessFreshAsync(metatile, cancel))
            {
                Interlocked.Increment(ref rendered);
            }

            var count = Interlocked.Increment(ref done);
            attempt.Report((double)count / total, $"Zoom {metatile.Zoom}: {count:N0} of {total:N0} metatiles");
        });
        return rendered;
    }

    /// <returns>False if it was fresh.</returns>
    private async Task<bool> RenderUnlessFreshAsync(Metatile metatile, CancellationToken cancel)
    {
        var grain = grains.Get<IMetatileGrain>(metatile.Key);
        var result = await grain.RenderAsync(Urgency.Bulk);
        var wasFresh = result == RenderResult.WasFresh;
        while (result == RenderResult.Busy)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), time, cancel);
            result = await grain.RenderAsync(Urgency.Bulk);
        }

        return !wasFresh;
    }

    private async Task<List<Metatile>> ListAsync(string layer, int lastZoom, bool hasData)
    {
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

    private sealed record Checkpoint(DataVersion Data, int Done, int Rendered);
}
