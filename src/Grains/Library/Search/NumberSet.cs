using System.Numerics;
using System.Runtime.InteropServices;

namespace Lada.Grains.Library.Search;

/// <summary>An unchanging set of numbers. A few are kept as a sorted list, and many as one bit each, whichever is smaller.</summary>
internal sealed class NumberSet
{
    public static readonly NumberSet Empty = new([], null, 0);

    private readonly int[] few;
    private readonly ulong[]? bits;

    private NumberSet(int[] few, ulong[]? bits, int count) => (this.few, this.bits, Count) = (few, bits, count);

    public int Count { get; }

    public int Bytes => (few.Length * sizeof(int)) + ((bits?.Length ?? 0) * sizeof(ulong));

    public static NumberSet Of(params ReadOnlySpan<int> numbers)
    {
        var builder = new Builder();
        foreach (var number in numbers)
        {
            builder.Add(number);
        }

        return builder.Finish();
    }

    public bool Contains(int number) => bits is null
        ? few.AsSpan().BinarySearch(number) >= 0
        : number >> 6 < bits.Length && (bits[number >> 6] & (1UL << number)) != 0;

    public NumberSet And(NumberSet other) => (bits, other.bits) switch
    {
        (null, _) when Count <= other.Count || other.bits is not null => OfSorted(Array.FindAll(few, other.Contains)),
        (_, null) => OfSorted(Array.FindAll(other.few, Contains)),
        _ => Masked(other.bits, flipped: 0),
    };

    public NumberSet Or(NumberSet other)
    {
        if (bits is null && other.bits is null)
        {
            return Of([.. few, .. other.few]);
        }

        var length = Math.Max(LengthInWords(), other.LengthInWords());
        var both = BitsOf([.. few, .. other.few], length);
        foreach (var dense in new[] { bits, other.bits }.OfType<ulong[]>())
        {
            for (var i = 0; i < dense.Length; i++)
            {
                both[i] |= dense[i];
            }
        }

        return OfBits(both);
    }

    public NumberSet Except(NumberSet other) => bits is null
        ? OfSorted(Array.FindAll(few, number => !other.Contains(number)))
        : Masked(other.bits ?? BitsOf(other.few, bits.Length), flipped: ulong.MaxValue);

    public IEnumerable<int> Ascending(int skipped = 0) => bits is null ? few.Skip(skipped) : SetBits(bits, skipped);

    private static NumberSet OfSorted(int[] numbers) => new(numbers, null, numbers.Length);

    private static NumberSet OfBits(ulong[] bits)
    {
        var count = 0;
        foreach (var word in bits)
        {
            count += BitOperations.PopCount(word);
        }

        return new NumberSet([], bits, count);
    }

    private static ulong[] BitsOf(ReadOnlySpan<int> numbers, int length)
    {
        var bits = new ulong[length];
        foreach (var number in numbers)
        {
            if (number >> 6 < length)
            {
                bits[number >> 6] |= 1UL << number;
            }
        }

        return bits;
    }

    private static IEnumerable<int> SetBits(ulong[] bits, int skipped)
    {
        var (i, passed) = WordHolding(bits, skipped);
        for (; i < bits.Length; i++)
        {
            for (var rest = bits[i]; rest != 0; rest &= rest - 1)
            {
                if (passed++ >= skipped)
                {
                    yield return (i * 64) + BitOperations.TrailingZeroCount(rest);
                }
            }
        }
    }

    private static (int Word, int Before) WordHolding(ulong[] bits, int rank)
    {
        var (word, before) = (0, 0);
        for (; word < bits.Length && before + BitOperations.PopCount(bits[word]) is var through && through <= rank; word++)
        {
            before = through;
        }

        return (word, before);
    }

    private int LengthInWords() => bits?.Length ?? (few is [.., var last] ? (last >> 6) + 1 : 0);

    private NumberSet Masked(ulong[] mask, ulong flipped)
    {
        var kept = GC.AllocateUninitializedArray<ulong>(bits!.Length);
        for (var i = 0; i < kept.Length; i++)
        {
            kept[i] = bits[i] & ((i < mask.Length ? mask[i] : 0) ^ flipped);
        }

        return OfBits(kept);
    }

    /// <summary>Takes numbers in any order, and any number of times.</summary>
    internal sealed class Builder
    {
        // Sorting more than this takes longer than counting the bits of a million documents.
        private const int MostSorted = 1_024;

        private readonly List<int> first = [];
        private ulong[] bits = [];

        public void Add(int number)
        {
            if (first.Count < MostSorted)
            {
                first.Add(number);
                return;
            }

            if (number >> 6 >= bits.Length)
            {
                Array.Resize(ref bits, (int)BitOperations.RoundUpToPowerOf2((uint)(number >> 6) + 1));
            }

            bits[number >> 6] |= 1UL << number;
        }

        public NumberSet Finish()
        {
            if (bits.Length == 0)
            {
                first.Sort();
                return OfSorted([.. first.Distinct()]);
            }

            foreach (var number in CollectionsMarshal.AsSpan(first))
            {
                Add(number);
            }

            var many = OfBits(bits);
            return many.Count * sizeof(int) < many.Bytes ? OfSorted([.. many.Ascending()]) : many;
        }
    }
}
