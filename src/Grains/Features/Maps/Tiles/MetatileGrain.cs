using System.Data.Common;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Maps.Tiles;

internal enum RenderResult
{
    Rendered,
    WasFresh,

    /// <summary>The queue is full, or the render is still under way. Asking again later will work.</summary>
    Busy,
}

[Alias("metatile")]
internal interface IMetatileGrain : IGrainWithStringKey
{
    /// <summary>Returns when its file is fresh, unless it is busy.</summary>
    [Alias("render")]
    Task<RenderResult> RenderAsync(Urgency urgency);

    /// <summary>Has it rendered unless it is fresh. Only one that is missing is waited for, and only if the caller may wait.</summary>
    /// <returns>Null if there is none yet.</returns>
    [Alias("tile")]
    Task<CachedTile?> GetTileAsync(int index, bool mayWait);
}

/// <summary>
/// The only renderer of its metatile, for the whole cluster. Its state is that file's stamp and no row in the database,
/// so that state and pixels change in one rename, and so that the web can see it without a query.
/// </summary>
[GrainType("metatile"), OnRenderSilo, Reentrant, CollectionAgeLimit(Minutes = 2)]
internal sealed class MetatileGrain(
    TileCache cache,
    RenderQueue queue,
    MetatileRenderer renderer,
    Atlas atlas,
    MapOptions options,
    TimeProvider time,
    ILogger<MetatileGrain> log) : Grain, IMetatileGrain
{
    // Less than the 30 seconds after which a call times out.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private RenderQueue.Job? job;

    private Metatile Metatile => Metatile.FromKey(this.Id());

    public async Task<CachedTile?> GetTileAsync(int index, bool mayWait)
    {
        var data = await atlas.GetAsync();
        var tile = cache.Read(Metatile, index, data);
        if (tile?.Freshness == Freshness.Fresh)
        {
            return tile;
        }

        if (!mayWait || tile?.Freshness == Freshness.Stale)
        {
            _ = Start(Urgency.Renewal, data);
            return tile;
        }

        return await AwaitAsync(Start(Urgency.Waiting, data)) == RenderResult.Busy ? tile : cache.Read(Metatile, index, data: null);
    }

    public async Task<RenderResult> RenderAsync(Urgency urgency)
    {
        var data = await atlas.GetAsync();
        return cache.Read(Metatile, 0, data)?.Freshness == Freshness.Fresh ? RenderResult.WasFresh : await AwaitAsync(Start(urgency, data));
    }

    /// <returns>The render that is under way; null if the queue is full.</returns>
    private Task<Exception?>? Start(Urgency urgency, MapData? known)
    {
        var (metatile, grains) = (Metatile, GrainFactory);
        job = job is { Outcome.Task.IsCompleted: false } ? job : queue.TryAdd(urgency, () => WorkAsync(metatile, known, grains));
        if (job is not null)
        {
            queue.Hurry(job, urgency);
            DelayDeactivation(TimeSpan.FromMinutes(5));
        }

        return job?.Outcome.Task;
    }

    private async Task<RenderResult> AwaitAsync(Task<Exception?>? outcome)
    {
        if (outcome is null)
        {
            return RenderResult.Busy;
        }

        try
        {
            await outcome.WaitAsync(Patience, time);
        }
        catch (TimeoutException)
        {
            return RenderResult.Busy;
        }

        return await outcome switch
        {
            null => RenderResult.Rendered,
            var fault when Outages.IsPassing(fault) => RenderResult.Busy,
            var fault => throw new RenderException($"The tile cannot be drawn: {fault.Message}"),
        };
    }

    private async Task WorkAsync(Metatile metatile, MapData? known, IGrainFactory grains)
    {
        try
        {
            // The last render may have ended between the caller's look at the file and now.
            if (cache.Read(metatile, 0, known)?.Freshness == Freshness.Fresh)
            {
                return;
            }

            var (data, bytes) = await renderer.RenderAsync(metatile);
            await grains.Get<ITileCacheGrain>().NoteRenderAsync(metatile.Zoom > options.KeptZoom ? bytes : 0);

            // An import has died between its commit and its announcement, or is between them now.
            if (data.Edition != known?.Edition)
            {
                await atlas.ReloadAsync();
            }
        }
        catch (Exception failure) when (failure is not OrleansException)
        {
            log.LogError(failure is DbException or IOException ? null
                : failure, "{Metatile} cannot be drawn: {Reason}", metatile.Key, failure.Message);
            throw;
        }
    }
}

[GenerateSerializer, Alias("render-exception")]
internal sealed class RenderException(string message) : Exception(message);
