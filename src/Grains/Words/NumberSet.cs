using System.Numerics;
using System.Runtime.CompilerServices;

namespace Lada.Grains.Words;

/// <summary>A set of document numbers, one bit each.</summary>
internal sealed class NumberSet
{
    private ulong[] bits = [];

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

    /// <summary>The set with each number replaced by its entry in the table. A negative or absent entry drops it.</summary>
    public NumberSet Map(int[] table)
    {
        // Plain loops, as a common word is in every document.
        var mapped = new NumberSet { bits = new ulong[bits.Length] };
        for (var i = 0; i < bits.Length; i++)
        {
            for (var rest = bits[i]; rest != 0; rest &= rest - 1)
            {
                var number = (i * 64) + BitOperations.TrailingZeroCount(rest);
                if (number < table.Length && table[number] >= 0)
                {
                    mapped.Add(table[number]);
                }
            }
        }

        return mapped;
    }

    public IEnumerable<int> Ascending()
    {
        for (var i = 0; i < bits.Length; i++)
        {
            for (var rest = bits[i]; rest != 0; rest &= rest - 1)
            {
                yield return (i * 64) + BitOperations.TrailingZeroCount(rest);
            }
        }
    }
}
