using System.Buffers;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>Reads and closes another stream on its disk's threads. Make it on one of them too.</summary>
internal sealed class DiskStream(Stream inner, GuardedDisk disk) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = inner.Length;

    public override long Position { get; set; }

    /// <summary>Fills a buffer that the caller may use again at once, also after a time-out.</summary>
    /// <param name="read">Gets an array and the number of bytes wanted, and says how many it has put there.</param>
    /// <exception cref="DiskNotAnsweringException">The disk has hung.</exception>
    public static async ValueTask<int> FillAsync(Memory<byte> buffer, GuardedDisk disk, Func<byte[], int, int> read)
    {
        // A read that is left behind still writes to its array. So it gets its own, which then is never used again.
        var own = ArrayPool<byte>.Shared.Rent(buffer.Length);
        var count = await disk.RunAsync(() => read(own, buffer.Length));
        own.AsSpan(0, count).CopyTo(buffer.Span);
        ArrayPool<byte>.Shared.Return(own);
        return count;
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var count = await FillAsync(buffer, disk, (array, wanted) =>
        {
            inner.Position = Position;
            return inner.Read(array, 0, wanted);
        });
        Position += count;
        return count;
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override int Read(byte[] buffer, int offset, int count) =>
        GuardedDisk.Wait(ReadAsync(buffer, offset, count, CancellationToken.None));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        disk.DisposeLater(inner);
        base.Dispose(disposing);
    }
}
