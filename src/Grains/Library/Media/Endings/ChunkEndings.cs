using System.Numerics;
using Lada.Grains.Library.Media.Headers;

namespace Lada.Grains.Library.Media.Endings;

/// <summary>The endings of containers whose outermost parts state their lengths.</summary>
internal static class ChunkEndings
{
    private const int BoxHeaderLength = 8;
    private const int LongBoxHeaderLength = 16;
    private const int ChunkHeaderLength = 8;
    private const int AsfHeaderLength = 30;
    private const int AsfObjectHeaderLength = 24;

    // A program that writes to a pipe cannot go back to fill in a length, and leaves one of about 2 or 4 GB.
    private const long LeastMadeUpLength = 0x7FFF0000;
    private const long GreatestMadeUpLength = 0x80010000;

    private static readonly string[] FirstBoxes = ["ftyp", "moov", "mdat", "wide", "free"];
    private static readonly string[] ContentBoxes = ["ftyp", "moov", "mdat", "moof", "meta", "mfra", "sidx"];

    public static bool IsMp4(FileSlice file) => FirstBoxes.Contains(file.Code(4));

    /// <summary>Also for MOV, M4A, HEIF and Canon's CR3.</summary>
    public static Ending OfMp4(FileSlice file)
    {
        var seen = new HashSet<string>();
        var rest = file;
        while (rest.Length >= BoxHeaderLength && !rest.IsEmpty)
        {
            var type = rest.Code(4);
            var length = LengthOfBox(rest);
            if (length < BoxHeaderLength || length > rest.Length)
            {
                // Phones and taggers append data of their own, which is no box.
                return ContentBoxes.Contains(type) ? Ending.Cut : OfBoxes(seen, isOpenEnded: false);
            }

            seen.Add(type);
            if (rest.BigEndian(0, 4) == 0)
            {
                return OfBoxes(seen, isOpenEnded: type == "mdat");
            }

            rest = rest.From(length);
        }

        return OfBoxes(seen, isOpenEnded: false);
    }

    public static Ending OfMatroska(FileSlice file)
    {
        const int IdLength = 4;
        var headerSize = ReadSize(file.From(IdLength));
        var segmentAt = IdLength + headerSize.Width + (headerSize.Value ?? 0);
        if (segmentAt + IdLength + sizeof(long) > file.Length)
        {
            return Ending.Cut;
        }

        if (!file.Has([0x18, 0x53, 0x80, 0x67], segmentAt))
        {
            return Ending.Unknown;
        }

        var segmentSize = ReadSize(file.From(segmentAt + IdLength));
        if (segmentSize.Value is not { } length)
        {
            return Ending.Unknown;
        }

        return segmentAt + IdLength + segmentSize.Width + length > file.Length ? Ending.Cut : Ending.Whole;
    }

    /// <summary>AVI, WAV, WebP and AIFF. A large AVI file has several such chunks.</summary>
    public static Ending OfRiff(FileSlice file)
    {
        var isBigEndian = file.StartsWith("FORM"u8);
        var rest = file;
        do
        {
            var length = isBigEndian ? rest.BigEndian(4, 4) : rest.LittleEndian(4, 4);
            if (length is 0 or uint.MaxValue or (>= LeastMadeUpLength and <= GreatestMadeUpLength))
            {
                return Ending.Unknown;
            }

            // Some programs count the chunk's own header too.
            if (length > rest.Length)
            {
                return Ending.Cut;
            }

            if (length + ChunkHeaderLength > rest.Length)
            {
                return Ending.Ragged;
            }

            rest = rest.From(length + ChunkHeaderLength);
        }
        while (rest.Length >= ChunkHeaderLength && rest.StartsWith("RIFF"u8));
        return Ending.Whole;
    }

    /// <summary>WMV and WMA. One of the objects in the header holds the file's size, unless it is a broadcast.</summary>
    public static Ending OfAsf(FileSlice file)
    {
        var headerLength = file.LittleEndian(16, 8);
        if (headerLength > file.Length)
        {
            return Ending.Cut;
        }

        var objects = file.Slice(AsfHeaderLength, headerLength - AsfHeaderLength);
        while (!objects.IsEmpty && !objects.StartsWith([0xA1, 0xDC, 0xAB, 0x8C]))
        {
            objects = objects.From(Math.Max(AsfObjectHeaderLength, objects.LittleEndian(16, 8)));
        }

        var isBroadcast = objects.IsEmpty || (objects.Byte(88) & 1) != 0;
        if (isBroadcast)
        {
            return Ending.Unknown;
        }

        return objects.LittleEndian(40, 8) > file.Length ? Ending.Cut : Ending.Whole;
    }

    // 0 stands for the rest of the file, and 1 for a longer number that follows the type.
    private static long LengthOfBox(FileSlice box) => box.BigEndian(0, 4) switch
    {
        0 => box.Length,
        1 => box.Length < LongBoxHeaderLength ? long.MaxValue : box.BigEndian(BoxHeaderLength, 8),
        var length => length,
    };

    private static Ending OfBoxes(HashSet<string> seen, bool isOpenEnded)
    {
        var isDescribed = seen.Contains("moov") || seen.Contains("meta");

        // A small HEIF picture can lie inside its description.
        var hasContent = seen.Contains("mdat") || !seen.Contains("moov");
        if (!isDescribed || !hasContent)
        {
            return Ending.Cut;
        }

        // A fragmented file can be cut between two fragments, unless it ends in their index.
        var mayHaveHadMore = isOpenEnded || (seen.Contains("moof") && !seen.Contains("mfra"));
        return mayHaveHadMore ? Ending.Unknown : Ending.Whole;
    }

    // The leading zeros give the number's width. With every bit set, the size is left open.
    private static (long? Value, int Width) ReadSize(FileSlice at)
    {
        var width = BitOperations.LeadingZeroCount((uint)at.Byte(0) << 24) + 1;
        if (!at.Require(width <= sizeof(long)))
        {
            return (null, 0);
        }

        var allBits = (1L << (7 * width)) - 1;
        var value = at.BigEndian(0, width) & allBits;
        return (value == allBits ? null : value, width);
    }
}
