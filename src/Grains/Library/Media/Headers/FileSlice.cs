using System.Text;
using System.Text.Unicode;

namespace Lada.Grains.Library.Media.Headers;

/// <summary>
/// A range of a file, which is read only where a value is asked for. Reaching outside it marks the file as doubtful,
/// and gives zero or nothing.
/// </summary>
internal readonly record struct FileSlice(HeaderFile File, long Start, long Length)
{
    public long End => Start + Length;

    /// <summary>Every slice of a doubtful file counts as empty, so that loops over it end.</summary>
    public bool IsEmpty => Length == 0 || File.IsDoubtful;

    public FileSlice Empty => this with { Length = 0 };

    /// <summary>
    /// Marks the file as doubtful unless the condition holds, and returns whether reading may go on.
    /// </summary>
    public bool Require(bool condition)
    {
        if (!condition)
        {
            File.MarkDoubtful();
        }

        return !File.IsDoubtful;
    }

    public void MarkDoubtful() => File.MarkDoubtful();

    public FileSlice Slice(long at, long count)
    {
        var isInside = at >= 0 && count >= 0 && count <= Length - at;
        return Require(isInside) ? new FileSlice(File, Start + at, count) : Empty;
    }

    public FileSlice From(long at) => Slice(at, Length - at);

    /// <summary>What follows one of its parts.</summary>
    public FileSlice After(FileSlice part) => From(part.End - Start);

    /// <summary>Its first bytes, or all of it if it is shorter.</summary>
    public FileSlice AtMost(long count) => Slice(0, Math.Min(count, Length));

    /// <summary>They are valid until the file's next read.</summary>
    public ReadOnlySpan<byte> Bytes() => File.Read(Start, Length);

    public byte[] ToArray() => File.ReadToKeep(Start, Length).ToArray();

    public bool StartsWith(ReadOnlySpan<byte> expected) => Has(expected, at: 0);

    public bool Has(ReadOnlySpan<byte> expected, long at) =>
        at >= 0 && expected.Length <= Length - at && Slice(at, expected.Length).Bytes().SequenceEqual(expected);

    public int Byte(long at) => (int)BigEndian(at, 1);

    /// <summary>A number of up to eight bytes. Only one of eight can be negative.</summary>
    public long BigEndian(long at, int size) => BigEndian(Slice(at, size).Bytes());

    public static long BigEndian(ReadOnlySpan<byte> bytes)
    {
        long number = 0;
        foreach (var next in bytes)
        {
            number = (number << 8) | next;
        }

        return number;
    }

    public long LittleEndian(long at, int size)
    {
        var bytes = Slice(at, size).Bytes();
        long number = 0;
        for (var i = bytes.Length - 1; i >= 0; i--)
        {
            number = (number << 8) | bytes[i];
        }

        return number;
    }

    /// <summary>The name of a box, chunk or frame, with a character for each byte.</summary>
    public string Code(long at, int size = 4)
    {
        var code = Slice(at, size);
        return Encoding.Latin1.GetString(File.ReadToKeep(code.Start, code.Length));
    }

    /// <summary>UTF-8, up to the first NUL. Anything else makes the file doubtful.</summary>
    public string Text()
    {
        var bytes = TextBytes();
        return Require(Utf8.IsValid(bytes)) ? Encoding.UTF8.GetString(bytes) : "";
    }

    /// <summary>Text of a format that names no encoding: UTF-8 if it can be that, and otherwise Latin-1.</summary>
    public string LegacyText()
    {
        var bytes = TextBytes();
        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Encoding.Latin1.GetString(bytes);
    }

    private ReadOnlySpan<byte> TextBytes()
    {
        var bytes = File.ReadToKeep(Start, Length);
        var end = bytes.IndexOf((byte)0);
        return end < 0 ? bytes : bytes[..end];
    }
}
