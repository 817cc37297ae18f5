using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lada.Grains.Words;

/// <summary>A set of document numbers, one bit each.</summary>
internal sealed class NumberSet
{
    private ulong[] bits = [];

    /// <summary>Above every number in the set.</summary>
    public int Size => (bits.AsSpan().LastIndexOfAnyExcept(0UL) + 1) * 64;

    public int Count
    {
        get
        {
            var count = 0;
            foreach (var word in bits)
            {
                count += BitOperations.PopCount(word);
            }

            return count;
        }
    }

    public bool Contains(int number) => number >> 6 < bits.Length && (bits[number >> 6] & (1UL << number)) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int number)
    {
        if (number >> 6 >= bits.Length)
        {
            Array.Resize(ref bits, (int)BitOperations.RoundUpToPowerOf2((uint)(number >> 6) + 1));
        }

        bits[number >> 6] |= 1UL << number;
    }

    public void IntersectWith(NumberSet other)
    {
        for (var i = 0; i < bits.Length; i++)
        {
            bits[i] &= i < other.bits.Length ? other.bits[i] : 0;
        }
    }

    public int[] ToArray()
    {
        var numbers = new List<int>();
        for (var i = 0; i < bits.Length; i++)
        {
            for (var rest = bits[i]; rest != 0; rest &= rest - 1)
            {
                numbers.Add((i * 64) + BitOperations.TrailingZeroCount(rest));
            }
        }

        return [.. numbers];
    }

    /// <summary>In the order that PostgreSQL's get_bit reads.</summary>
    public byte[] ToBits() => MemoryMarshal.AsBytes(bits.AsSpan(0, Size / 64)).ToArray();
}
