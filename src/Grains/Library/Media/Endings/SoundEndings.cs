using Lada.Grains.Library.Media.Headers;
using Lada.Grains.Library.Media.Headers.Audio;

namespace Lada.Grains.Library.Media.Endings;

/// <summary>The endings of MP3 and Ogg files, which are runs of frames or pages.</summary>
internal static class SoundEndings
{
    private const int Id3HeaderLength = 10;
    private const int Mp3TailLength = 16 * 1024;
    private const int ShortestRunOfFrames = 6_000;
    private const int LongestOggPage = 65_307;
    private const int OggHeaderLength = 27;
    private const int EndOfStreamFlag = 4;

    /// <summary>The sound between the tags at the start and those at the end. Null if the file ends inside a tag at its start.</summary>
    public static FileSlice? WithoutTags(FileSlice file)
    {
        var sound = file;
        while (sound.Length >= Id3HeaderLength && sound.StartsWith("ID3"u8))
        {
            var length = Id3HeaderLength + Id3v2Frame.SevenBitNumber(sound.Slice(6, 4));
            if (length >= sound.Length)
            {
                return null;
            }

            sound = sound.From(length);
        }

        var ignored = new Dictionary<string, string>();
        sound = TrailingTags.ReadId3v1(sound, ignored);
        sound = TrailingTags.ReadId3v2(sound, ignored);
        return TrailingTags.ReadApe(sound, ignored);
    }

    public static Ending OfMp3(FileSlice file)
    {
        if (WithoutTags(file) is not { } sound)
        {
            return Ending.Cut;
        }

        var frames = Mp3Length.FromNextFrame(sound, CancellationToken.None);
        if (Mp3Frame.At(frames, 0) is not { } first)
        {
            return sound.Length < ShortestRunOfFrames ? Ending.Ragged : Ending.Unknown;
        }

        // Splitters and servers that insert adverts leave the encoder's note as it was, so that alone proves no cut.
        var statedBytes = Mp3Length.StatedBytes(frames, first);
        var isTooShort = frames.Length + first.Length < statedBytes;
        var endsInsideFrame = EndsInsideFrame(frames);
        if (isTooShort && endsInsideFrame)
        {
            return Ending.Cut;
        }

        if (isTooShort || endsInsideFrame)
        {
            return Ending.Ragged;
        }

        return statedBytes is null ? Ending.Unknown : Ending.Whole;
    }

    public static Ending OfOgg(FileSlice file)
    {
        var tail = file.From(Math.Max(0, file.Length - LongestOggPage)).Bytes();
        var lastStart = tail.LastIndexOf("OggS\0"u8);
        if (lastStart < 0)
        {
            return Ending.Unknown;
        }

        var lastPage = tail[lastStart..];
        if (LengthOfPage(lastPage) > lastPage.Length)
        {
            return Ending.Cut;
        }

        return (lastPage[5] & EndOfStreamFlag) != 0 ? Ending.Whole : Ending.Ragged;
    }

    private static int LengthOfPage(ReadOnlySpan<byte> page)
    {
        if (page.Length < OggHeaderLength || page.Length < OggHeaderLength + page[OggHeaderLength - 1])
        {
            return int.MaxValue;
        }

        var segments = page.Slice(OggHeaderLength, page[OggHeaderLength - 1]);
        var length = OggHeaderLength + segments.Length;
        foreach (var segment in segments)
        {
            length += segment;
        }

        return length;
    }

    private static bool EndsInsideFrame(FileSlice frames)
    {
        var tail = frames.From(Math.Max(0, frames.Length - Mp3TailLength));
        var rest = Mp3Length.FromNextFrame(tail, CancellationToken.None);
        while (Mp3Frame.At(rest, 0) is { } frame)
        {
            if (frame.Length > rest.Length)
            {
                return true;
            }

            rest = rest.From(frame.Length);
        }

        // More than the start of a header is a tag of some other kind.
        return rest.Length is > 0 and < Mp3Frame.HeaderLength;
    }
}
