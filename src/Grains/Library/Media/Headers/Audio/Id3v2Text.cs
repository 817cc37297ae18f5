using System.Runtime.InteropServices;
using System.Text;

namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>Decodes the texts of ID3v2, each of which ends at a NUL or with its frame.</summary>
internal static class Id3v2Text
{
    /// <summary>Of one frame.</summary>
    public const int MostTexts = 50;

    private const int Latin1 = 0;
    private const int MarkedUtf16 = 1;
    private const int BigEndianUtf16 = 2;
    private const int Utf8 = 3;

    /// <summary>Takes the first text off the bytes. Null if its encoding is unknown.</summary>
    public static string? Take(ref ReadOnlySpan<byte> bytes, int encoding)
    {
        switch (encoding)
        {
            case Latin1:
                return Take(ref bytes, Encoding.Latin1, bytes.IndexOf((byte)0), unitSize: 1);
            case Utf8:
                return Take(ref bytes, Encoding.UTF8, bytes.IndexOf((byte)0), unitSize: 1);
            case BigEndianUtf16:
                return TakeWide(ref bytes, Encoding.BigEndianUnicode);
            case MarkedUtf16 when bytes is [0xFE, 0xFF, ..] or [0xFF, 0xFE, ..]:
                var byteOrder = bytes[0] == 0xFE ? Encoding.BigEndianUnicode : Encoding.Unicode;
                bytes = bytes[2..];
                return TakeWide(ref bytes, byteOrder);
            default:
                return null;
        }
    }

    private static string TakeWide(ref ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        var length = MemoryMarshal.Cast<byte, char>(bytes).IndexOf('\0');
        return Take(ref bytes, encoding, length, unitSize: 2);
    }

    /// <param name="length">In units, or -1 for all of them.</param>
    private static string Take(ref ReadOnlySpan<byte> bytes, Encoding encoding, int length, int unitSize)
    {
        var units = length < 0 ? bytes.Length / unitSize : length;
        var text = encoding.GetString(bytes[..(units * unitSize)]);
        bytes = length < 0 ? [] : bytes[((units + 1) * unitSize)..];
        return text;
    }
}
