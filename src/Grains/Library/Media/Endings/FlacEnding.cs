using System.Numerics;
using Lada.Grains.Library.Media.Headers;

namespace Lada.Grains.Library.Media.Endings;

/// <summary>Compares the number of samples that a FLAC file states with the place of its last frame, as RFC 9639 lays them out.</summary>
internal static class FlacEnding
{
    private const int StreamInfoEnd = 42;
    private const int LongestFrameHeader = 16;
    private const int LastBlockFlag = 0x80;

    public static Ending Read(FileSlice file)
    {
        if (SoundEndings.WithoutTags(file) is not { Length: >= StreamInfoEnd } stream)
        {
            return Ending.Cut;
        }

        if (!stream.StartsWith("fLaC"u8))
        {
            return Ending.Unknown;
        }

        var blockSize = stream.BigEndian(10, 2);
        var longestFrame = stream.BigEndian(15, 3);
        var totalSamples = stream.BigEndian(21, 5) & 0xF_FFFF_FFFF;
        if (FramesOf(stream) is not { } frames)
        {
            return Ending.Cut;
        }

        // An encoder that writes to a pipe states neither.
        if (totalSamples == 0 || longestFrame == 0)
        {
            return Ending.Unknown;
        }

        var tailLength = Math.Min(Math.Min(frames.Length, 3 * longestFrame), HeaderFile.LongestValue);
        return OfTail(frames.From(frames.Length - tailLength).Bytes(), blockSize, totalSamples);
    }

    private static FileSlice? FramesOf(FileSlice stream)
    {
        long at = 4;
        var isLast = false;
        while (!isLast && at + 4 <= stream.Length && !stream.IsEmpty)
        {
            isLast = (stream.Byte(at) & LastBlockFlag) != 0;
            at += 4 + stream.BigEndian(at + 1, 3);
        }

        return isLast && at < stream.Length ? stream.From(at) : null;
    }

    // Sound can look like a frame's header by chance, so every header in the tail is asked.
    private static Ending OfTail(ReadOnlySpan<byte> tail, long blockSize, long totalSamples)
    {
        var ending = Ending.Unknown;
        for (var at = 0; at < tail.Length; at++)
        {
            if (FirstSampleOf(tail[at..], blockSize) is not { } sample || sample >= totalSamples)
            {
                continue;
            }

            var isLastFrame = sample + blockSize >= totalSamples;
            if (Crc(tail[at..], polynomial: 0x8005, bits: 16) == 0)
            {
                // ffmpeg trims a file between two frames and leaves its stated length as it was. A cut hardly ever falls there.
                return isLastFrame ? Ending.Whole : Ending.Unknown;
            }

            // A last frame with a wrong checksum may only be followed by a tag of some other kind.
            ending = isLastFrame || ending == Ending.Ragged ? Ending.Ragged : Ending.Cut;
        }

        return ending;
    }

    /// <summary>Null if no frame begins here.</summary>
    private static long? FirstSampleOf(ReadOnlySpan<byte> frame, long blockSize)
    {
        if (frame is not [0xFF, 0xF8 or 0xF9, _, _, _, ..])
        {
            return null;
        }

        // The number is coded as UTF-8 is. A block size and a sample rate of an unusual kind follow it.
        var leadingOnes = BitOperations.LeadingZeroCount(~((uint)frame[4] << 24));
        var numberLength = Math.Max(1, leadingOnes);
        var sizeLength = (frame[2] >> 4) switch { 6 => 1, 7 => 2, _ => 0 };
        var rateLength = (frame[2] & 0xF) switch { 12 => 1, 13 or 14 => 2, _ => 0 };
        var headerLength = 4 + numberLength + sizeLength + rateLength + 1;
        if (headerLength > Math.Min(frame.Length, LongestFrameHeader) || Crc(frame[..headerLength], polynomial: 7, bits: 8) != 0)
        {
            return null;
        }

        long number = frame[4] & (0x7F >> leadingOnes);
        foreach (var next in frame.Slice(5, numberLength - 1))
        {
            number = (number << 6) | (next & 0x3FL);
        }

        var countsSamples = frame[1] == 0xF9;
        return countsSamples ? number : number * blockSize;
    }

    // Bytes that end in their own checksum give 0.
    private static int Crc(ReadOnlySpan<byte> bytes, int polynomial, int bits)
    {
        var crc = 0;
        foreach (var next in bytes)
        {
            crc ^= next << (bits - 8);
            for (var bit = 0; bit < 8; bit++)
            {
                var overflows = (crc >> (bits - 1)) != 0;
                crc = ((crc << 1) ^ (overflows ? polynomial : 0)) & ((1 << bits) - 1);
            }
        }

        return crc;
    }
}
