using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Artwork;

/// <summary>
/// A picture's file. Skia reads it from native code, where an exception would end the process. So a read that fails
/// looks like the end of the file, and <see cref="RequireWhole"/> throws afterwards.
/// </summary>
internal sealed class PictureStream(string realPath) : FileStream(Disk.OpenRead(realPath), FileAccess.Read, BufferSize)
{
    private const int BufferSize = 1 << 16;

    private IOException? failure;

    /// <summary>In a subclass of FileStream, a read into a span ends here too.</summary>
    public override int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            return base.Read(buffer, offset, count);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            failure = new IOException(thrown.Message, thrown);
            return 0;
        }
    }

    /// <exception cref="IOException">A read has failed.</exception>
    public void RequireWhole()
    {
        if (failure is not null)
        {
            throw failure;
        }
    }
}
