using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Lada.Grains.Platform.Text;

/// <summary>Reads text as people and their tools save it.</summary>
internal static class TextFiles
{
    /// <summary>What text that is no Unicode at all most often turns out to be.</summary>
    public static readonly Encoding Legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    public static string ReadAllText(string path) => Decode(File.ReadAllBytes(path));

    public static string Decode(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(ToUtf8(bytes));

    /// <summary>For a file too large to hold. It is taken for Unicode of some kind; other bytes become U+FFFD.</summary>
    public static StreamReader OpenLarge(FileStream file)
    {
        Span<byte> start = stackalloc byte[2];
        var encoding = UnmarkedWide(start[..RandomAccess.Read(file.SafeFileHandle, start, 0)]) ?? Encoding.UTF8;
        return new StreamReader(file, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    /// <summary>
    /// For a file too large to hold: its bytes after any byte-order mark, recoded if they are UTF-16 or UTF-32.
    /// </summary>
    public static Stream OpenAsUtf8(Stream file)
    {
        var start = new byte[4];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        var marked = Marked.Append(Encoding.UTF8).FirstOrDefault(encoding => start.StartsWith(encoding.Preamble));
        file.Position = marked?.Preamble.Length ?? 0;
        var encoding = marked ?? UnmarkedWide(start);
        return encoding is null or UTF8Encoding
            ? file
            : Encoding.CreateTranscodingStream(file, encoding, Encoding.UTF8);
    }

    /// <summary>The text as UTF-8 with no byte-order mark. Clean input is returned as it is, with no copy.</summary>
    public static ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return Recode(bytes[encoding.Preamble.Length..], encoding);
            }
        }

        if (bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        return UnmarkedWide(bytes) is { } wide ? Recode(bytes, wide)
            : Utf8.IsValid(bytes) ? bytes
            : Encoding.UTF8.GetBytes(DecodeMixed(bytes));
    }

    /// <summary>Windows-1252, or UTF-8 into which some of that has been pasted.</summary>
    public static string DecodeMixed(ReadOnlySpan<byte> bytes)
    {
        if (!HasUtf8(bytes))
        {
            return Legacy.GetString(bytes);
        }

        var (text, length) = (new char[bytes.Length], 0);
        while (Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false) is var status)
        {
            length += written;
            if (status == OperationStatus.Done)
            {
                break;
            }

            length += Legacy.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }

        return new string(text, 0, length);
    }

    private static Encoding? UnmarkedWide(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    // "ß“" in Windows-1252 is valid UTF-8 by chance. Western accents and quotes never are, nor is most of a text.
    private static bool HasUtf8(ReadOnlySpan<byte> bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        return text.AsSpan().ContainsAnyInRange('À', 'ÿ')
            || text.AsSpan().ContainsAnyInRange('–', '…')
            || text.Count(character => character > 127) > 2 * text.AsSpan().Count('\uFFFD');
    }

    private static byte[] Recode(ReadOnlySpan<byte> bytes, Encoding encoding) => Encoding.UTF8.GetBytes(encoding.GetString(bytes));
}
