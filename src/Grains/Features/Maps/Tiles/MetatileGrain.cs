using System.Data.Common;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Storage;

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
    /// <summary>Returns when its file is fresh, unless it is busy. An admin asks for this, so it does not back off.</summary>
    [Alias("render")]
    Task<RenderResult> RenderAsync(Urgency urgency);

    /// <summary>Has it rendered unless it is fresh. Only one that is missing is waited for, and only if the caller may wait.</summary>
    /// <returns>Null if there is none yet.</returns>
    [Alias("tile")]
    Task<CachedTile?> GetTileAsync(int index, bool mayWait);

    /// <summary>Begins a render though it is backing off, and does not wait for it.</summary>
    [Alias("retry")]
    Task RetryAsync();

    [Alias("state")]
    Task<MetatileState> GetStateAsync();
}

/// <summary>
/// The only renderer of its metatile, for the whole cluster. It remembers its last render and its failures.
/// The file's own trailer says whether that is fresh, so that the web serves a fresh tile with no query and no grain.
/// </summary>
[GrainType("metatile"), OnRenderSilo, Reentrant, CollectionAgeLimit(Minutes = 2)]
internal sealed class MetatileGrain(
    [PersistentState("metatile")] IPersistentState<MetatileState> stored,
    Sql sql,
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
    private Task<Exception?>? render;
    private Task saving = Task.CompletedTask;

    private Metatile Metatile => Metatile.FromKey(this.Id());

    public async Task<CachedTile?> GetTileAsync(int index, bool mayWait)
    {
        var data = await atlas.GetAsync();
        var tile = cache.Read(Metatile, index, data);
        if (tile?.Freshness == Freshness.Fresh)
        {
            return tile;
        }

        if (stored.State.IsBackingOff(DataVersion.Of(data), time.GetUtcNow()))
        {
            return tile ?? throw CannotBeDrawn(stored.State.Failures!.Error);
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

    public async Task RetryAsync() => _ = Start(Urgency.Bulk, await atlas.GetAsync());

    public Task<MetatileState> GetStateAsync() => Task.FromResult(stored.State);

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        saving.WaitAsync(cancellationToken);

    private static RenderException CannotBeDrawn(string error) => new($"The tile cannot be drawn: {error}");

    /// <returns>The render that is under way, which ends with its fault or with null; null if the queue is full.</returns>
    private Task<Exception?>? Start(Urgency urgency, MapData? known)
    {
        if (render is not { IsCompleted: false })
        {
            render = RenderAndRememberAsync(urgency, known);
        }

        if (job is null)
        {
            return null;
        }

        queue.Hurry(job, urgency);
        DelayDeactivation(TimeSpan.FromMinutes(5));
        return render;
    }

    private async Task<Exception?> RenderAndRememberAsync(Urgency urgency, MapData? known)
    {
        var metatile = Metatile;
        var grains = GrainFactory;
        RenderRecord? drawn = null;
        job = queue.TryAdd(urgency, async () => drawn = await DrawAsync(metatile, known, grains));
        if (job is null)
        {
            return null;
        }

        // An outage of the database is no fault of this metatile.
        var fault = await job.Outcome.Task;
        if (fault is null)
        {
            Remember(new MetatileState { LastRender = drawn ?? stored.State.LastRender });
        }
        else if (!Outages.IsPassing(fault))
        {
            Remember(stored.State.WithFailure(fault.Message, DataVersion.Of(known), time.GetUtcNow(), Random.Shared.NextDouble()));
        }

        return fault;
    }

    // Nobody waits for the write, as it would delay each new tile.
    private void Remember(MetatileState changed)
    {
        var wasListed = stored.State.KeepsFailing();
        stored.State = changed;
        saving = SaveAsync(saving, wasListed);
    }

    private async Task SaveAsync(Task earlierSave, bool wasListed)
    {
        await earlierSave;
        var key = this.Id();
        try
        {
            if (stored.State.KeepsFailing())
            {
                await sql.ExecuteAsync("INSERT INTO failing_metatiles VALUES (@key) ON CONFLICT DO NOTHING", new { key });
            }
            else if (wasListed)
            {
                await sql.ExecuteAsync("DELETE FROM failing_metatiles WHERE key = @key", new { key });
            }

            await stored.WriteStateAsync();
        }
        catch (InconsistentStateException)
        {
            // Another activation has written meanwhile. The next one reads what that has stored.
            DeactivateOnIdle();
        }
        catch (Exception failure) when (failure is DbException || Outages.IsPassing(failure))
        {
            log.LogWarning("The state of {Metatile} was not stored: {Reason}", key, failure.Message);
        }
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
            var fault => throw CannotBeDrawn(fault.Message),
        };
    }

    /// <returns>Null if it did not have to be drawn.</returns>
    private async Task<RenderRecord?> DrawAsync(Metatile metatile, MapData? known, IGrainFactory grains)
    {
        try
        {
            // The last render may have ended between the caller's look at the file and now.
            if (cache.Read(metatile, 0, known)?.Freshness == Freshness.Fresh)
            {
                return null;
            }

            var began = time.GetTimestamp();
            var (data, bytes) = await renderer.RenderAsync(metatile);
            var drawn = new RenderRecord(DataVersion.Of(data), time.GetUtcNow(), time.GetElapsedTime(began).TotalSeconds, bytes);
            await grains.Get<ITileCacheGrain>().NoteRenderAsync(metatile.Zoom > options.KeptZoom ? bytes : 0);

            // An import has died between its commit and its announcement, or is between them now.
            if (data.Edition != known?.Edition)
            {
                await atlas.ReloadAsync();
            }

            return drawn;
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
