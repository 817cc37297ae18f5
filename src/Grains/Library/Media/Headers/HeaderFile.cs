using System.Buffers;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Library.Media.Headers;

/// <summary>
/// A file whose headers are being read, with limits on the work that its content can cause. A reader that meets
/// damage, or something that it does not know, marks the file as doubtful. Every later read then gives nothing,
/// which ends the readers' loops without an exception, and their result is thrown away.
/// </summary>
internal sealed class HeaderFile : IDisposable
{
    /// <summary>The most bytes of one value, such as a description.</summary>
    public const int LongestValue = 128 * 1024;

    private const int PageSize = 4096;

    // A thousand chapters whose titles lie all over an MP4 stay within these limits.
    private const int MostLookups = 50_000;
    private const int MostBytesRead = 6 * 1024 * 1024;
    private const int MostBytesKept = 512 * 1024;

    private readonly SafeFileHandle handle;
    private readonly long length;
    private readonly bool isReadWhole;
    private readonly byte[] buffer = ArrayPool<byte>.Shared.Rent(LongestValue);
    private long bufferStart;
    private int bufferLength;
    private long bytesKept;

    private HeaderFile(SafeFileHandle handle, bool isReadWhole)
    {
        this.handle = handle;
        this.isReadWhole = isReadWhole;
        var status = Disk.Stat(handle);
        length = status.IsFile ? status.Size : 0;
    }

    public FileSlice Content => new(this, 0, length);

    public bool IsDoubtful { get; private set; }

    public long Lookups { get; private set; }

    public long BytesRead { get; private set; }

    public static HeaderFile Open(SafeFileHandle handle) => new(handle, isReadWhole: false);

    /// <summary>
    /// For one pass over all of a file. It is read in large pieces, and the limits grow with its size.
    /// </summary>
    public static HeaderFile OpenWhole(SafeFileHandle handle) => new(handle, isReadWhole: true);

    public void MarkDoubtful() => IsDoubtful = true;

    /// <summary>All the bytes that are asked for, or none. They are valid until the next read.</summary>
    public ReadOnlySpan<byte> Read(long offset, long count)
    {
        Lookups++;
        var allowance = isReadWhole ? 4 * length : 0;
        if (count > LongestValue || Lookups > MostLookups + allowance || BytesRead > MostBytesRead + allowance)
        {
            MarkDoubtful();
        }

        if (IsDoubtful || count == 0)
        {
            return [];
        }

        var isBuffered = offset >= bufferStart && offset + count <= bufferStart + bufferLength;
        if (!isBuffered)
        {
            Fill(offset, (int)count);
        }

        return IsDoubtful ? [] : buffer.AsSpan((int)(offset - bufferStart), (int)count);
    }

    /// <summary>Counts bytes that are about to be copied or turned into text against the limit on memory.</summary>
    public bool MayKeep(long count)
    {
        bytesKept += count;
        if (bytesKept > MostBytesKept)
        {
            MarkDoubtful();
        }

        return !IsDoubtful;
    }

    public ReadOnlySpan<byte> ReadToKeep(long offset, long count) => MayKeep(count) ? Read(offset, count) : [];

    public void Dispose() => ArrayPool<byte>.Shared.Return(buffer);

    private void Fill(long offset, int count)
    {
        var wanted = Math.Max(count, isReadWhole ? LongestValue : PageSize);
        var available = (int)Math.Min(wanted, length - offset);
        bufferStart = offset;
        bufferLength = Disk.Read(handle, buffer.AsSpan(0, available), offset).Length;
        BytesRead += bufferLength;
        if (bufferLength < count)
        {
            // The file has shrunk since it was opened.
            MarkDoubtful();
        }
    }
}
