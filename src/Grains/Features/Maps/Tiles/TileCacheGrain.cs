using Lada.Grains.Platform.Cluster;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Features.Maps.Tiles;

/// <param name="Renders">Since this grain's silo started.</param>
/// <param name="CappedBytes">Of the zooms that are not kept; null until they have been measured.</param>
[GenerateSerializer, Immutable, Alias("tile-cache-use")]
internal sealed record TileCacheUse(long Renders, long? CappedBytes);

[Alias("tile-cache")]
internal interface ITileCacheGrain : IGrainWithStringKey
{
    [Alias("note-render")]
    Task NoteRenderAsync(int cappedBytes);

    [Alias("use")]
    Task<TileCacheUse> GetUseAsync();
}

/// <summary>Holds the zooms that are not kept under their cap. It adds up what is rendered, and measures when that is too much.</summary>
[GrainType("tile-cache"), OnRenderSilo, KeepAlive]
internal sealed class TileCacheGrain(TileCache cache, MapOptions options, TimeProvider time, ILogger<TileCacheGrain> log) : Grain,
ITileCacheGrain
{
    // Whoever has asked for a metatile has yet to read it.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private long renders;
    private long? measured;
    private long addedSince;
    private Task trimming = Task.CompletedTask;

    private bool IsOverCap => !(measured + addedSince <= options.CacheBytes);

    public Task NoteRenderAsync(int cappedBytes)
    {
        (renders, addedSince) = (renders + 1, addedSince + cappedBytes);
        return GetUseAsync();
    }

    public Task<TileCacheUse> GetUseAsync()
    {
        if (trimming.IsCompleted && IsOverCap)
        {
            trimming = TrimAsync();
        }

        return Task.FromResult(new TileCacheUse(renders, measured + addedSince));
    }

    private async Task TrimAsync()
    {
        try
        {
            while (IsOverCap)
            {
                addedSince = 0;
                measured = await Task.Run(DeleteOldest);
                await Task.Delay(IsOverCap ? Grace : TimeSpan.Zero, time);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            log.LogWarning("The tile cache cannot be trimmed: {Reason}", failure.Message);
        }
    }

    /// <returns>The bytes that are left.</returns>
    private long DeleteOldest()
    {
        var files = cache.List(options.KeptZoom + 1).Select(entry => entry.File).Where(file => file.Exists).ToList();
        var total = files.Sum(file => file.Length);

        // Well under the cap, so that the next render does not walk the cache again.
        var goal = total > options.CacheBytes ? options.CacheBytes * 0.9 : total;
        var settled = files.Where(file => file.LastWriteTimeUtc < time.GetUtcNow() - Grace);
        foreach (var file in settled.OrderBy(file => Math.Max(file.LastAccessTimeUtc.Ticks, file.LastWriteTimeUtc.Ticks))
            .TakeWhile(_ => total > goal))
        {
            total -= file.Length;
            file.Delete();
        }

        return total;
    }
}
