using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Media.Headers;

namespace Lada.Grains.Library.Media.Endings;

/// <summary>The endings of pictures that close with a mark.</summary>
internal static class PictureEndings
{
    private const int SearchLength = 64 * 1024;
    private const int PngSignatureLength = 8;

    // A chunk's length, its type and its checksum.
    private const int PngChunkFrame = 12;

    private static ReadOnlySpan<byte> EndOfImage => [0xFF, 0xD9];

    public static Ending OfJpeg(FileSlice file)
    {
        // The thumbnail in the EXIF block has an end mark too, so the search begins after the segments.
        long at = 2;
        while (!file.Has([0xFF, JpegSegment.Scan], at))
        {
            if (at + 4 > file.Length)
            {
                return Ending.Cut;
            }

            if (file.Byte(at) != 0xFF)
            {
                return Ending.Unknown;
            }

            var isFillByte = file.Byte(at + 1) == 0xFF;
            at += isFillByte ? 1 : 2 + file.BigEndian(at + 2, 2);
        }

        if (file.Has(EndOfImage, file.Length - EndOfImage.Length))
        {
            return Ending.Whole;
        }

        // Phones append a video or a depth map, of which the picture's own end says nothing.
        return HasEndOfImage(file.From(at)) ? Ending.Unknown : Ending.Cut;
    }

    public static Ending OfPng(FileSlice file)
    {
        if (file.Has("\0\0\0\0IEND"u8, file.Length - PngChunkFrame))
        {
            return Ending.Whole;
        }

        long at = PngSignatureLength;
        while (at + PngChunkFrame <= file.Length && !file.IsEmpty)
        {
            if (file.Has("IEND"u8, at + 4))
            {
                return Ending.Whole;
            }

            at += PngChunkFrame + file.BigEndian(at, 4);
        }

        return Ending.Cut;
    }

    // The pieces overlap by a byte, so that no mark falls between two.
    private static bool HasEndOfImage(FileSlice data)
    {
        for (long at = 0; at < data.Length; at += SearchLength - 1)
        {
            if (data.From(at).AtMost(SearchLength).Bytes().IndexOf(EndOfImage) >= 0)
            {
                return true;
            }
        }

        return false;
    }
}
