using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>
/// Reads what the disk itself holds. The page cache is neither asked, since it could hide damage, nor filled, since that would
/// push out what people are watching.
/// </summary>
internal sealed class UncachedFile : IDisposable
{
    /// <summary>Buffers and offsets must be multiples of this.</summary>
    public const int Alignment = 4096;

    private readonly string path;
    private SafeFileHandle file;
    private bool isDirect;

    /// <exception cref="IOException">It cannot be opened.</exception>
    public UncachedFile(string path)
    {
        this.path = path;
        var direct = Disk.TryOpenRead(path, Libc.PastCache);
        isDirect = direct is not null;
        file = direct ?? OpenThroughCache();
    }

    public FileStatus Status => Disk.Stat(file);

    /// <summary>A buffer that such reads can fill.</summary>
    public static Memory<byte> NewBuffer(int length)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(length + Alignment, pinned: true);
        var misfit = (int)(Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0) % Alignment);
        return bytes.AsMemory(Alignment - misfit, length);
    }

    /// <returns>The number of bytes, which is 0 at the end.</returns>
    public int Read(Span<byte> buffer, long offset)
    {
        if (isDirect)
        {
            var count = Libc.Read(file, buffer, buffer.Length, offset);
            if (count >= 0)
            {
                return (int)count;
            }

            // Some file systems refuse such reads only now. A real fault shows again below.
            file.Dispose();
            file = OpenThroughCache();
            isDirect = false;
        }

        var filled = Disk.Read(file, buffer, offset).Length;
        _ = Libc.Advise(file, offset, filled, Libc.WillNotRead);
        return filled;
    }

    public void Dispose() => file.Dispose();

    private SafeFileHandle OpenThroughCache()
    {
        var opened = Disk.OpenRead(path);
        _ = Libc.Advise(opened, 0, 0, Libc.WillNotRead);
        return opened;
    }
}
