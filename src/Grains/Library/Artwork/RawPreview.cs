namespace Lada.Grains.Library.Artwork;

/// <summary>
/// The JPEG that a camera puts into a RAW file. Each maker points to it in a way of its own, so it is found by its
/// first bytes, which works for all of them. It mostly lies in the first megabytes.
/// </summary>
/// <param name="Offset">Where it begins in the file.</param>
internal sealed record RawPreview(long Offset, int Width, int Height)
{
    private const int ChunkLength = 1 << 16;
    private const int MostSegments = 64;
    private const int LongestPreview = 32 << 20;

    // Cameras write several sizes. The search ends at one that fills a screen, to spare reading the rest of the file.
    private const int LargeEnough = 1_600;

    private static ReadOnlySpan<byte> JpegStart => [0xFF, 0xD8, 0xFF];

    private long Pixels => (long)Width * Height;

    /// <summary>Null if the file has none.</summary>
    public static RawPreview? Find(Stream file)
    {
        RawPreview? best = null;
        foreach (var offset in JpegStartsIn(file))
        {
            if (ReadAt(file, offset) is not { } found || found.Pixels <= best?.Pixels)
            {
                continue;
            }

            best = found;
            if (Math.Max(best.Width, best.Height) >= LargeEnough)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Its bytes, and perhaps some that follow it.</summary>
    public MemoryStream Read(Stream file)
    {
        // No JPEG of a camera takes more than two bytes for a pixel, besides its own EXIF block and colour profile.
        var longest = Math.Min(LongestPreview, (2 * Pixels) + (1 << 20));
        var bytes = new byte[Math.Min(longest, file.Length - Offset)];
        file.Position = Offset;
        return new MemoryStream(bytes, 0, file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
    }

    private static IEnumerable<long> JpegStartsIn(Stream file)
    {
        var chunk = new byte[ChunkLength];
        for (long start = 0; start < file.Length; start += ChunkLength - (JpegStart.Length - 1))
        {
            file.Position = start;
            var length = file.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
            var at = 0;
            while (true)
            {
                var next = chunk.AsSpan(at, length - at).IndexOf(JpegStart);
                if (next < 0)
                {
                    break;
                }

                yield return start + at + next;
                at += next + 1;
            }
        }
    }

    // The sensor's data is often a lossless JPEG, which has another kind of frame and is passed over.
    private static RawPreview? ReadAt(Stream file, long offset)
    {
        file.Position = offset + 2;
        for (var i = 0; i < MostSegments && file.ReadByte() == 0xFF; i++)
        {
            var marker = file.ReadByte();
            var length = (file.ReadByte() << 8) | file.ReadByte();
            if (marker is < 0xC0 or JpegSegment.Scan || length < 2)
            {
                return null;
            }

            if (marker is 0xC0 or 0xC1 or JpegSegment.ProgressiveFrame)
            {
                var content = new byte[length - 2];
                file.ReadAtLeast(content, content.Length, throwOnEndOfStream: false);
                var frame = JpegFrame.Parse(new JpegSegment(marker, content));
                var isPicture = content is [8, ..] && frame is { Width: > 0, Height: > 0 };
                return isPicture ? new RawPreview(offset, frame!.Width, frame.Height) : null;
            }

            file.Position += length - 2;
        }

        return null;
    }
}
