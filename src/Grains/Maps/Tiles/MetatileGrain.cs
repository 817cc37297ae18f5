using System.Data.Common;
using Lada.Grains.Roles;
using Lada.Grains.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Lada.Grains.Maps.Tiles;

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

    [Alias("renew"), OneWay]
    Task RenewAsync();

    /// <returns>Whether it was fresh, and older than this revision of the data.</returns>
    [Alias("expire")]
    Task<bool> ExpireAsync(long revision);
}

/// <summary>
/// The only writer of its metatile, for the whole cluster. It stores its state in that file's stamp and not in the database,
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

    private RenderQueue.Job? UnderWay => job is { Outcome.Task.IsCompleted: false } ? job : null;

    public async Task<RenderResult> RenderAsync(Urgency urgency)
    {
        var (metatile, data) = (Metatile, await atlas.GetAsync());
        if (UnderWay is null && cache.Read(metatile, 0, data) is { Freshness: Freshness.Fresh })
        {
            return RenderResult.WasFresh;
        }

        var (grains, known) = (GrainFactory, data);
        if ((job = UnderWay ?? queue.TryAdd(urgency, () => WorkAsync(metatile, known, grains))) is not { Outcome.Task: var outcome })
        {
            return RenderResult.Busy;
        }

        queue.Hurry(job, urgency);
        await ((Task)outcome).WaitAsync(Patience, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!outcome.IsCompleted)
        {
            DelayDeactivation(TimeSpan.FromMinutes(10));
            return RenderResult.Busy;
        }

        return await outcome switch
        {
            null => RenderResult.Rendered,
            DbException { IsTransient: true } or TimeoutException => RenderResult.Busy,
            var fault => throw new RenderException($"The tile cannot be drawn: {fault.Message}"),
        };
    }

    public Task RenewAsync() => RenderAsync(Urgency.Renewal);

    public Task<bool> ExpireAsync(long revision) => Task.FromResult(MetaFile.MarkStale(cache.PathOf(Metatile), revision));

    private async Task WorkAsync(Metatile metatile, MapData? known, IGrainFactory grains)
    {
        try
        {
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
            log.LogError(failure is DbException or IOException ? null : failure, "{Metatile} cannot be drawn: {Reason}", metatile.Key, failure.Message);
            throw;
        }
    }
}

[GenerateSerializer, Alias("render-exception")]
internal sealed class RenderException(string message) : Exception(message);
