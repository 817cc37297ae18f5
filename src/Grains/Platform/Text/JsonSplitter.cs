using System.Buffers;
using System.Text;

namespace Lada.Grains.Platform.Text;

/// <summary>
/// Walks JSON of any size through a fixed buffer, and copies out the values that its caller wants. Utf8JsonReader would
/// need room for the longest string, and stops at Python's NaN. What lies inside a value is left for a parser to check.
/// </summary>
internal sealed class JsonSplitter(Stream utf8)
{
    private const int LongestName = 256;
    private const int EndOfText = -1;

    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n"u8);
    private static readonly SearchValues<byte> EndsOfWord = SearchValues.Create(" \t\r\n,:/\"[]{}"u8);
    private static readonly SearchValues<byte> SpecialInString = SearchValues.Create("\"\\"u8);
    private static readonly SearchValues<byte> SpecialInContainer = SearchValues.Create("\"/[]{}"u8);

    private readonly byte[] buffer = new byte[1 << 16];
    private readonly ArrayBufferWriter<byte> name = new();
    private int position;
    private int filled;
    private long linesBefore;
    private bool isFirstMember;

    // Where the bytes that are passed go, and how many more may go there.
    private IBufferWriter<byte>? copy;
    private long room;

    /// <summary>The line that it has reached, from 1.</summary>
    public long Line => linesBefore + buffer.AsSpan(0, position).Count((byte)'\n') + 1;

    public bool IsAtEnd => PeekToken() == EndOfText;

    public bool IsAtString => PeekToken() == '"';

    /// <summary>Steps into the next value if that is an object.</summary>
    public bool TryEnterObject() => TryEnter('{');

    public bool TryEnterArray() => TryEnter('[');

    /// <summary>The name as it is written, escapes and all. Null at the object's end, which it then leaves.</summary>
    /// <exception cref="InvalidDataException">Here and in the other methods: the text is no JSON.</exception>
    public string? NextProperty()
    {
        if (!NextMember('}'))
        {
            return null;
        }

        if (!IsAtString)
        {
            throw Invalid();
        }

        name.ResetWrittenCount();
        CopyStringStart(name, LongestName);
        Expect(':');
        return Encoding.UTF8.GetString(name.WrittenSpan[1..^1]);
    }

    /// <summary>False at the array's end, which it then leaves.</summary>
    public bool NextItem() => NextMember(']');

    public void SkipValue()
    {
        switch (PeekToken())
        {
            case '"':
                PassString();
                break;
            case '{' or '[':
                PassContainer();
                break;
            case ',' or ':' or '}' or ']' or EndOfText:
                throw Invalid();
            default:
                PassUpTo(EndsOfWord);
                break;
        }
    }

    /// <returns>False if the value is longer than given, so that the copy is not whole.</returns>
    public bool TryCopyValue(IBufferWriter<byte> target, long longest)
    {
        PeekToken();
        copy = target;
        room = longest;
        SkipValue();
        copy = null;
        return room >= 0;
    }

    /// <summary>
    /// Copies a string with its quotes. A longer one is cut near the given length, between two characters.
    /// </summary>
    public void CopyStringStart(ArrayBufferWriter<byte> target, int longest)
    {
        var start = target.WrittenCount;
        if (TryCopyValue(target, longest))
        {
            return;
        }

        var whole = WholeCharactersIn(target.WrittenSpan[start..]);
        var kept = target.WrittenSpan[..(start + whole)].ToArray();
        target.ResetWrittenCount();
        target.Write(kept);
        target.Write("\""u8);
    }

    private static int WholeCharactersIn(ReadOnlySpan<byte> cutString)
    {
        var length = 0;
        while (length < cutString.Length)
        {
            var next = cutString[length..] switch
            {
                [(byte)'\\', (byte)'u', ..] => 6,
                [(byte)'\\', ..] => 2,
                [>= 0xF0, ..] => 4,
                [>= 0xE0, ..] => 3,
                [>= 0xC0, ..] => 2,
                _ => 1,
            };
            if (length + next > cutString.Length)
            {
                break;
            }

            length += next;
        }

        return length;
    }

    private bool TryEnter(char bracket)
    {
        if (PeekToken() != bracket)
        {
            return false;
        }

        Advance(1);
        isFirstMember = true;
        return true;
    }

    // A comma before the closing bracket is let pass.
    private bool NextMember(char closingBracket)
    {
        if (!isFirstMember && PeekToken() != closingBracket)
        {
            Expect(',');
        }

        isFirstMember = false;
        if (PeekToken() != closingBracket)
        {
            return true;
        }

        Advance(1);
        return false;
    }

    private void Expect(char sign)
    {
        if (PeekToken() != sign)
        {
            throw Invalid();
        }

        Advance(1);
    }

    private void PassString()
    {
        Advance(1);
        while (PassUpTo(SpecialInString) == '\\')
        {
            Take();
            Take();
        }

        Take();
    }

    private void PassContainer()
    {
        long depth = 0;
        do
        {
            switch (PassUpTo(SpecialInContainer))
            {
                case '"':
                    PassString();
                    break;
                case '/':
                    PassComment();
                    break;
                default:
                    depth += Take() is '{' or '[' ? 1 : -1;
                    break;
            }
        }
        while (depth > 0);
    }

    private void PassComment()
    {
        Advance(1);
        var kind = Take();
        if (kind is not ('/' or '*'))
        {
            throw Invalid();
        }

        var hasEnded = false;
        while (!hasEnded)
        {
            var passed = Take();
            hasEnded = kind == '/' ? passed == '\n' : passed == '*' && Peek() == '/';
        }

        if (kind == '*')
        {
            Advance(1);
        }
    }

    // The first byte after any blanks and comments.
    private int PeekToken()
    {
        while (true)
        {
            var next = Peek();
            if (next == '/')
            {
                PassComment();
            }
            else if (next != EndOfText && Blanks.Contains((byte)next))
            {
                Advance(1);
            }
            else
            {
                return next;
            }
        }
    }

    private int PassUpTo(SearchValues<byte> stops)
    {
        while (Peek() != EndOfText)
        {
            var found = buffer.AsSpan(position..filled).IndexOfAny(stops);
            if (found >= 0)
            {
                Advance(found);
                return buffer[position];
            }

            Advance(filled - position);
        }

        return EndOfText;
    }

    private int Take()
    {
        var next = Peek();
        if (next == EndOfText)
        {
            throw Invalid();
        }

        Advance(1);
        return next;
    }

    private int Peek()
    {
        if (position == filled)
        {
            linesBefore = Line - 1;
            position = 0;
            filled = utf8.Read(buffer);
        }

        return position < filled ? buffer[position] : EndOfText;
    }

    private void Advance(int count)
    {
        if (copy is not null)
        {
            copy.Write(buffer.AsSpan(position, (int)Math.Clamp(room, 0, count)));
            room -= count;
        }

        position += count;
    }

    private InvalidDataException Invalid() => new($"it is cut short or no valid JSON, at line {Line}");
}
