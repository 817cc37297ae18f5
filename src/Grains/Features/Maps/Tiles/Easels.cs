using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Lada.Grains.Features.Maps.Drawing;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>The pixels of one metatile, and the tables to pack them with.</summary>
internal sealed class Easel : IDisposable
{
    private const int Side = Metatile.Span * Viewport.TileSize;

    // Rows that are a power of two apart would all compete for the same few lines of the processor's cache.
    private const int Stride = Side + 16;

    private readonly PngWriter writer = new();

    public SKBitmap Picture { get; } = new(new SKImageInfo(Side, Side), Stride * sizeof(uint));

    /// <param name="across">Below zoom 3, the world is fewer than eight tiles wide.</param>
    public byte[]?[] Cut(int across)
    {
        var tiles = new byte[]?[Metatile.Span * Metatile.Span];
        var pixels = MemoryMarshal.Cast<byte, uint>(Picture.GetPixelSpan());
        for (var y = 0; y < across; y++)
        {
            for (var x = 0; x < across; x++)
            {
                tiles[Metatile.IndexOf(x, y)] = writer.Write(pixels[(((y * Stride) + x) * Viewport.TileSize)..], Stride);
            }
        }

        return tiles;
    }

    public void Dispose() => Picture.Dispose();
}

/// <summary>
/// Getting 18 MB from the system is a tenth of a render. So easels are kept, until nobody has looked at the map for a while.
/// </summary>
internal sealed class Easels : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly ConcurrentStack<Easel> spare = [];
    private readonly ITimer idle;

    public Easels(TimeProvider time) => idle = time.CreateTimer(_ => Free(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    public T Use<T>(Func<Easel, T> work)
    {
        var easel = spare.TryPop(out var used) ? used : new Easel();
        try
        {
            return work(easel);
        }
        finally
        {
            spare.Push(easel);
            idle.Change(Patience, Timeout.InfiniteTimeSpan);
        }
    }

    public void Dispose()
    {
        idle.Dispose();
        Free();
    }

    private void Free()
    {
        while (spare.TryPop(out var easel))
        {
            easel.Dispose();
        }
    }
}
