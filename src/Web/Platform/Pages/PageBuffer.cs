using System.Buffers;
using System.IO.Pipelines;

namespace Lada.Web.Platform.Pages;

/// <summary>Gathers a page before it is sent. A template writes thousands of pieces, and Kestrel locks twice for each.</summary>
internal sealed class PageBuffer(HttpResponse response) : PipeWriter, IDisposable
{
    private const int UsualLength = 128 << 10;

    private byte[] bytes = ArrayPool<byte>.Shared.Rent(UsualLength);
    private int filled;
    private bool hasSent;

    public override bool CanGetUnflushedBytes => true;

    public override long UnflushedBytes => filled;

    public override void Advance(int bytes) => filled += bytes;

    public override Memory<byte> GetMemory(int sizeHint = 0) => WithRoomFor(sizeHint).AsMemory(filled);

    public override Span<byte> GetSpan(int sizeHint = 0) => WithRoomFor(sizeHint).AsSpan(filled);

    public override ValueTask<FlushResult> FlushAsync(CancellationToken cancellationToken = default)
    {
        var gathered = bytes.AsMemory(0, filled);
        (filled, hasSent) = (0, true);
        return response.BodyWriter.WriteAsync(gathered, cancellationToken);
    }

    /// <summary>A page that goes out in one piece says its length.</summary>
    public ValueTask<FlushResult> EndAsync()
    {
        if (!hasSent)
        {
            response.ContentLength = filled;
        }

        return FlushAsync();
    }

    public override void CancelPendingFlush() => response.BodyWriter.CancelPendingFlush();

    public override void Complete(Exception? exception = null)
    {
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(bytes);

    private byte[] WithRoomFor(int wanted)
    {
        if (bytes.Length - filled <= wanted)
        {
            var larger = ArrayPool<byte>.Shared.Rent((2 * bytes.Length) + wanted);
            bytes.AsSpan(0, filled).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(bytes);
            bytes = larger;
        }

        return bytes;
    }
}
