namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>Finds how many seconds an MP3 lasts, which the format itself does not say.</summary>
internal static class Mp3Length
{
    private const int HasFrameCount = 1;
    private const int HasByteCount = 2;
    private const int VbriOffset = 36;
    private const int SpotChecks = 8;

    /// <summary>From the encoder's note or a constant bit rate. 0 if it would be a guess.</summary>
    /// <param name="sound">The frames, without any tags.</param>
    /// <param name="trailer">The length of the tags after them, which ffprobe takes for sound.</param>
    public static double FromHeaders(FileSlice sound, Mp3Frame first, long trailer)
    {
        if (NoteOf(sound, first) is not { } note)
        {
            var trailerSeconds = trailer * 8.0 / first.BitRate;
            var isSure = trailerSeconds < 0.5 && HasConstantBitRate(sound, first);
            return isSure ? (sound.Length * 8.0 / first.BitRate) + trailerSeconds : 0;
        }

        // A file that was cut short or joined to another still has the note of the original.
        var statedBytes = note.Bytes ?? sound.Length;
        var isCut = sound.Length + first.Length < statedBytes;
        var isExtended = sound.Length + trailer > statedBytes + (statedBytes / 16);
        return isCut || isExtended ? 0 : note.Frames * first.Seconds;
    }

    /// <summary>How long the encoder has said that the sound is; null if it has not.</summary>
    public static long? StatedBytes(FileSlice sound, Mp3Frame first) => NoteOf(sound, first)?.Bytes;

    /// <summary>Adds up all frames, and so reads the whole file. Bytes between frames are skipped.</summary>
    public static double ByCounting(FileSlice sound, CancellationToken cancel)
    {
        double seconds = 0;
        var rest = FromNextFrame(sound, cancel);
        while (Mp3Frame.At(rest, 0) is { } frame && frame.Length <= rest.Length)
        {
            cancel.ThrowIfCancellationRequested();
            seconds += NoteOf(rest, frame) is null ? frame.Seconds : 0;
            rest = rest.From(frame.Length);
            if (Mp3Frame.At(rest, 0) is null)
            {
                rest = FromNextFrame(rest, cancel);
            }
        }

        return seconds;
    }

    /// <summary>Skips to the first place where several frames follow one another, as one can be chance.</summary>
    public static FileSlice FromNextFrame(FileSlice sound, CancellationToken cancel)
    {
        const int LongestGap = 64 * 1024;
        cancel.ThrowIfCancellationRequested();
        for (long at = 0; at < Math.Min(sound.Length, LongestGap); at++)
        {
            if (BeginsRun(sound, at))
            {
                return sound.From(at);
            }
        }

        // So much that is no sound means another format, or damage that ffprobe should judge.
        sound.Require(sound.Length <= LongestGap);
        return sound.Empty;
    }

    private static bool BeginsRun(FileSlice sound, long at)
    {
        for (var i = 0; i < 4; i++)
        {
            if (Mp3Frame.At(sound, at) is not { } frame)
            {
                return false;
            }

            at += frame.Length;
        }

        return true;
    }

    // Encoders put the note into a silent first frame. That frame's bit rate is whatever makes room for the note, so
    // in a file with a low bit rate it is higher than that of the sound.
    private static EncoderNote? NoteOf(FileSlice sound, Mp3Frame first)
    {
        if (sound.Has("VBRI"u8, VbriOffset))
        {
            return new EncoderNote(sound.BigEndian(VbriOffset + 14, 4), sound.BigEndian(VbriOffset + 10, 4));
        }

        if (!sound.Has("Xing"u8, first.DataOffset) && !sound.Has("Info"u8, first.DataOffset))
        {
            return null;
        }

        var fields = sound.From(first.DataOffset + 4);
        var flags = fields.BigEndian(0, 4);
        var frames = (flags & HasFrameCount) != 0 ? fields.BigEndian(4, 4) : 0;
        return new EncoderNote(frames, (flags & HasByteCount) != 0 ? fields.BigEndian(8, 4) : null);
    }

    // At a constant bit rate the place of every frame can be worked out, so a few places stand for the whole file.
    private static bool HasConstantBitRate(FileSlice sound, Mp3Frame first)
    {
        var lastFrame = (long)(sound.Length / first.AverageLength) - 1;
        if (lastFrame < SpotChecks)
        {
            return false;
        }

        for (var check = 1; check <= SpotChecks; check++)
        {
            var expected = (long)(lastFrame * check / SpotChecks * first.AverageLength);
            if (!HasFrameNear(sound, expected, first))
            {
                return false;
            }
        }

        return true;
    }

    // Encoders differ in which frames get the padding byte.
    private static bool HasFrameNear(FileSlice sound, long expected, Mp3Frame first)
    {
        for (var at = expected - 2; at <= expected + 2; at++)
        {
            if (Mp3Frame.At(sound, at) is { } frame && frame with { Padding = first.Padding } == first)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A Xing, Info or VBRI header.</summary>
    private readonly record struct EncoderNote(long Frames, long? Bytes);
}
