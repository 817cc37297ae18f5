using System.IO.Hashing;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Media;

/// <summary>What the first bytes of a video or sound file tell.</summary>
/// <param name="Fault">Why it cannot be video or sound; null if it can.</param>
/// <param name="Fingerprint">A hash of the size and those bytes, by which the file is known again under another name.</param>
internal readonly record struct MediaStart(string? Fault, long Fingerprint)
{
    // One page of the disk. Fingerprints are stored, so it never changes.
    private const int Length = 4096;

    public static MediaStart Read(string realPath, long size)
    {
        using var handle = Disk.OpenRead(realPath);
        var start = Disk.Read(handle, stackalloc byte[Length]);
        var fault = start.IsEmpty ? "The file is empty."
            : MediaSignatures.IsKnown(start) ? null
            : "The file does not begin like video or sound.";
        return new MediaStart(fault, (long)XxHash3.HashToUInt64(start, seed: size));
    }
}
