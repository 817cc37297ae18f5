using System.Runtime.CompilerServices;

namespace Lada.Grains.Library.Search;

/// <summary>
/// Reads the stored form of "which documents have this word": entries of a word's length, its UTF-8, the length of
/// what follows, and the ascending document numbers as differences. Every number is a 7-bit varint.
/// </summary>
internal ref struct PostingsReader(ReadOnlySpan<byte> postings)
{
    private ReadOnlySpan<byte> rest = postings;
    private ReadOnlySpan<byte> numbers;

    public ReadOnlySpan<byte> Word { get; private set; }

    public int Number { get; private set; }

    public bool NextWord()
    {
        if (rest.IsEmpty)
        {
            return false;
        }

        Word = Take(ref rest);
        numbers = Take(ref rest);
        Number = 0;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NextNumber()
    {
        if (numbers.IsEmpty)
        {
            return false;
        }

        Number += ReadVarint(ref numbers);
        return true;
    }

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> bytes)
    {
        var length = ReadVarint(ref bytes);
        var taken = bytes[..length];
        bytes = bytes[length..];
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadVarint(scoped ref ReadOnlySpan<byte> bytes)
    {
        var (value, length) = (0, 0);
        do
        {
            value |= (bytes[length] & 0x7F) << (7 * length);
        }
        while (bytes[length++] >= 0x80);
        bytes = bytes[length..];
        return value;
    }
}
