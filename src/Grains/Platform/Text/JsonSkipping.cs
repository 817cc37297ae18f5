using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Lada.Grains.Platform.Text;

/// <summary>
/// Finds the end of a JSON object or array without parsing it, as Utf8JsonReader.Skip would have to.
/// It takes 64 bytes at a time as bit masks. A running XOR over the quotes marks the bytes inside strings, and
/// only the brackets outside them are counted. Nothing else is checked.
/// </summary>
internal static class JsonSkipping
{
    private const int Block = 64;

    /// <param name="json">Begins with the opening bracket.</param>
    /// <returns>The length up to and with the closing bracket; -1 if the text ends first.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int LengthOfContainer(ReadOnlySpan<byte> json)
    {
        Span<byte> tail = stackalloc byte[Block];
        json[(json.Length - (json.Length % Block))..].CopyTo(tail);
        var depth = 0;
        ulong startsInString = 0;
        ulong startsEscaped = 0;
        for (var offset = 0; offset < json.Length; offset += Block)
        {
            var bytes = Vector512.Create(offset + Block <= json.Length ? json.Slice(offset, Block) : tail);
            var quotes = Find(bytes, '"') & ~Escaped(Find(bytes, '\\'), ref startsEscaped);
            if (quotes == 0 && startsInString != 0)
            {
                continue;
            }

            var inString = RunningXor(quotes) ^ startsInString;
            startsInString = (ulong)((long)inString >> (Block - 1));

            // Square and curly brackets differ in one bit.
            var curly = bytes | Vector512.Create((byte)0x20);
            var opening = Find(curly, '{');
            for (var brackets = (opening | Find(curly, '}')) & ~inString; brackets != 0; brackets &= brackets - 1)
            {
                var position = BitOperations.TrailingZeroCount(brackets);
                depth += ((opening >> position) & 1) == 1 ? 1 : -1;
                if (depth == 0)
                {
                    return offset + position + 1;
                }
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Find(Vector512<byte> bytes, char wanted) =>
        Vector512.Equals(bytes, Vector512.Create((byte)wanted)).ExtractMostSignificantBits();

    /// <param name="carry">1 if the block's first byte is escaped; on return, the same for the next block.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Escaped(ulong backslashes, ref ulong carry)
    {
        var escaped = carry;
        carry = 0;
        for (; backslashes != 0; backslashes &= backslashes - 1)
        {
            var escaping = backslashes & (0 - backslashes) & ~escaped;
            escaped |= escaping << 1;
            carry = escaping >> (Block - 1);
        }

        return escaped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong RunningXor(ulong bits)
    {
        bits ^= bits << 1;
        bits ^= bits << 2;
        bits ^= bits << 4;
        bits ^= bits << 8;
        bits ^= bits << 16;
        return bits ^ (bits << 32);
    }
}
