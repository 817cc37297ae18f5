using Lada.Grains.Library.Media.Headers;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Library.Media;

/// <summary>
/// Reads from a file's headers what ffprobe would report, because starting ffprobe costs far more than the reading.
/// Of the tags, only those that <see cref="TagNames"/> lists are read in process.
/// </summary>
internal static class MediaHeaders
{
    /// <summary>Reads in process where it can, and otherwise is <see cref="Ffmpeg.ProbeAsync"/>.</summary>
    public static async Task<MediaFacts> ReadAsync(string realPath, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        return TryRead(realPath) ?? await Ffmpeg.ProbeAsync(realPath, cancel);
    }

    /// <summary>Null for another format, and for a file of which ffprobe might say something else.</summary>
    /// <exception cref="IOException">The disk has failed. No content causes an exception.</exception>
    public static MediaFacts? TryRead(SafeFileHandle file, string name)
    {
        using var headers = HeaderFile.Open(file);
        return HeaderFormats.Read(headers, name);
    }

    private static MediaFacts? TryRead(string realPath)
    {
        using var file = Disk.OpenRead(realPath);
        return TryRead(file, realPath);
    }
}
