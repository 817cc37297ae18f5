using System.Buffers;
using System.Text;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Links;

/// <summary>The words, values and comments of MySQL's dialect, from a stream of any length and with lines of any length.</summary>
internal sealed class SqlScanner(Stream stream)
{
    public const int End = -1;

    /// <summary>MediaWiki's titles have up to 255 bytes.</summary>
    public const int LongestRow = 1 << 16;

    private static readonly SearchValues<byte> EndsOfBareValue = SearchValues.Create(",()'; \t\r\n"u8);

    private readonly byte[] buffer = new byte[1 << 16];
    private readonly byte[] kept = new byte[LongestRow];
    private int position;
    private int filled;
    private int keptLength;

    /// <summary>Gets the beginning of each comment that starts with two dashes.</summary>
    public Action<string>? OnComment { get; init; }

    /// <summary>The values that were read since <see cref="Forget"/>, end to end.</summary>
    public ReadOnlySpan<byte> Kept => kept.AsSpan(0, keptLength);

    private ReadOnlySpan<byte> Rest => buffer.AsSpan(position, filled - position);

    public static InvalidDataException CutShort() => new("it is cut short, in the middle of a statement");

    public void Forget() => keptLength = 0;

    /// <summary>The next byte that is neither space nor comment, which stays unread.</summary>
    public int Peek()
    {
        while (true)
        {
            switch (At(0))
            {
                case ' ' or '\n' or '\r' or '\t':
                    position++;
                    break;
                case 0xEF when At(1) == 0xBB && At(2) == 0xBF:
                    position += 3;
                    break;
                case '-' when At(1) == '-':
                    SkipLine();
                    break;
                case '/' when At(1) == '*':
                    SkipBlockComment();
                    break;
                case var next:
                    return next;
            }
        }
    }

    public bool TryTake(char sign)
    {
        var isThere = Peek() == sign;
        position += isThere ? 1 : 0;
        return isThere;
    }

    /// <summary>A keyword, or a name with or without backticks; empty if something else comes next.</summary>
    public string Word()
    {
        Forget();
        if (Peek() == '`')
        {
            KeepQuoted((byte)'`');
        }
        else
        {
            while (At(0) is >= 0 and var next && (char.IsAsciiLetterOrDigit((char)next) || next == '_'))
            {
                Keep(Rest[..1]);
                position++;
            }
        }

        return Encoding.UTF8.GetString(Kept);
    }

    /// <summary>Adds a string, without its quotes and escapes, or a number or NULL as it is written.</summary>
    /// <returns>False if no value comes next.</returns>
    public bool KeepValue()
    {
        var start = keptLength;
        if (Peek() != '\'')
        {
            KeepUntil(EndsOfBareValue);
            if (Kept[start..] is not [(byte)'_', ..] || Peek() != '\'')
            {
                return keptLength > start;
            }

            // MySQL writes _binary before a string.
            keptLength = start;
        }

        KeepQuoted((byte)'\'');
        return true;
    }

    /// <summary>Passes over all up to one of the signs, outside quotes and brackets, and takes that.</summary>
    public char SkipPast(string signs)
    {
        for (var depth = 0; ;)
        {
            var next = Peek();
            if (next is '\'' or '"' or '`')
            {
                Forget();
                KeepQuoted((byte)next);
                continue;
            }

            position += next == End ? throw CutShort() : 1;
            if (depth <= 0 && signs.Contains((char)next, StringComparison.Ordinal))
            {
                return (char)next;
            }

            depth += next == '(' ? 1 : next == ')' ? -1 : 0;
        }
    }

    /// <summary>What comes next, for a message.</summary>
    public string Excerpt()
    {
        At(24);
        return Prose.Line(Encoding.UTF8.GetString(Rest[..Math.Min(Rest.Length, 24)])) ?? "";
    }

    private int At(int ahead) => position + ahead < filled || Fill(ahead + 1) ? buffer[position + ahead] : End;

    private bool Fill(int least)
    {
        Rest.CopyTo(buffer);
        (filled, position) = (filled - position, 0);
        filled += stream.ReadAtLeast(buffer.AsSpan(filled), least - filled, throwOnEndOfStream: false);
        return filled >= least;
    }

    private void Keep(ReadOnlySpan<byte> bytes) => keptLength += bytes.TryCopyTo(kept.AsSpan(keptLength))
        ? bytes.Length
        : throw new InvalidDataException($"it has a row of more than {LongestRow >> 10} KiB, or a quote that is never closed");

    private void KeepUntil(SearchValues<byte> ends)
    {
        for (var length = -1; length < 0;)
        {
            length = At(0) == End ? throw CutShort() : Rest.IndexOfAny(ends);
            var part = length < 0 ? Rest : Rest[..length];
            Keep(part);
            position += part.Length;
        }
    }

    private void KeepQuoted(byte quote)
    {
        position++;
        while (true)
        {
            var length = At(0) == End ? throw CutShort() : Rest.IndexOfAny(quote, (byte)'\\');
            var part = length < 0 ? Rest : Rest[..length];
            Keep(part);
            position += part.Length;
            if (length < 0)
            {
                continue;
            }

            var (sign, next) = (At(0), At(1));
            if (sign == quote && next != quote)
            {
                position++;
                return;
            }

            Keep([next == End ? throw CutShort() : Unescape((byte)next)]);
            position += 2;
        }
    }

    private static byte Unescape(byte letter) => (char)letter switch
    {
        '0' => 0,
        'b' => (byte)'\b',
        'n' => (byte)'\n',
        'r' => (byte)'\r',
        't' => (byte)'\t',
        'Z' => 0x1A,
        _ => letter,
    };

    private void SkipLine()
    {
        OnComment?.Invoke(Excerpt());
        while (At(0) is not (End or '\n'))
        {
            position++;
        }
    }

    private void SkipBlockComment()
    {
        position += 2;
        while (At(0) != '*' || At(1) != '/')
        {
            position += At(0) == End ? throw CutShort() : 1;
        }

        position += 2;
    }
}
