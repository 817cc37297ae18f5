using System.Numerics;
using Lada.Grains.Features.Maps.Drawing;

namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>
/// Reduces a tile to few colours. The most frequent colour comes first; each next is the one that is worst served so far,
/// by its count times its squared distance. Large areas thus keep their exact colours, and match from tile to tile.
/// </summary>
internal sealed class Palette
{
    private const int Size = Viewport.TileSize;
    private const int MostColours = 96;

    // A colour that would mend less than this is not worth its bytes: about five pixels that are each off by ten.
    private const float SmallestGain = 500;
    private const int SlotBits = 17;

    private readonly ushort[] slots = new ushort[1 << SlotBits];
    private readonly int[] usedSlots = new int[Size * Size];
    private readonly uint[] colours = new uint[Size * Size];
    private readonly ushort[] numbers = new ushort[Size * Size];
    private readonly float[][] channels = [.. Enumerable.Range(0, 4).Select(_ => NewColumn())];
    private readonly float[] counts = NewColumn();
    private readonly float[] distances = NewColumn();
    private readonly int[] nearest = new int[(Size * Size) + Vector<float>.Count];
    private int distinct;

    /// <param name="pixels">Premultiplied RGBA, beginning at the tile's first pixel.</param>
    /// <param name="rows">Gets each row as PNG has it: a zero for "unfiltered", then an index for each pixel.</param>
    public List<uint> Reduce(ReadOnlySpan<uint> pixels, int stride, Span<byte> rows)
    {
        Count(pixels, stride);
        var chosen = Choose();
        for (var y = 0; y < Size; y++)
        {
            var row = rows.Slice(y * (Size + 1), Size + 1);
            var source = numbers.AsSpan(y * Size, Size);
            row[0] = 0;
            for (var x = 0; x < Size; x++)
            {
                row[x + 1] = (byte)nearest[source[x]];
            }
        }

        return chosen;
    }

    private static float[] NewColumn() => new float[(Size * Size) + Vector<float>.Count];

    private void Count(ReadOnlySpan<uint> pixels, int stride)
    {
        for (var i = 0; i < distinct; i++)
        {
            slots[usedSlots[i]] = 0;
        }

        distinct = 0;
        for (var y = 0; y < Size; y++)
        {
            var row = pixels.Slice(y * stride, Size);
            for (var x = 0; x < Size;)
            {
                var colour = row[x];
                var run = x + 1 < Size && row[x + 1] != colour ? 1 : row[x..].IndexOfAnyExcept(colour) is >= 0 and var end ? end : Size - x;
                var number = NumberOf(colour);
                counts[number] += run;
                numbers.AsSpan((y * Size) + x, run).Fill((ushort)number);
                x += run;
            }
        }
    }

    private int NumberOf(uint colour)
    {
        var slot = (int)((colour * 0x9E3779B1) >> (32 - SlotBits));
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.Length - 1))
        {
            if (colours[slots[slot] - 1] == colour)
            {
                return slots[slot] - 1;
            }
        }

        (slots[slot], usedSlots[distinct], colours[distinct], counts[distinct]) = ((ushort)(distinct + 1), slot, colour, 0);
        return distinct++;
    }

    private List<uint> Choose()
    {
        var next = 0;
        for (var i = 0; i < distinct; i++)
        {
            for (var channel = 0; channel < 4; channel++)
            {
                channels[channel][i] = (byte)(colours[i] >> (8 * channel));
            }

            (distances[i], next) = (float.MaxValue, counts[i] > counts[next] ? i : next);
        }

        counts.AsSpan(distinct, Vector<float>.Count).Clear();
        var chosen = new List<uint>();
        while (next >= 0 && chosen.Count < MostColours)
        {
            chosen.Add(colours[next]);
            next = Assign(next, chosen.Count - 1);
        }

        return chosen;
    }

    /// <summary>Gives a new entry the colours that are nearer to it than to any before.</summary>
    /// <returns>The colour that is now worst served; -1 if none is worth an entry.</returns>
    private int Assign(int colour, int entry)
    {
        var (worst, worstAt) = (new Vector<float>(SmallestGain), new Vector<int>(-1));
        var (red, green, blue, alpha) = (channels[0], channels[1], channels[2], channels[3]);
        for (var i = 0; i < distinct; i += Vector<float>.Count)
        {
            var distance = Squared(red, i) + Squared(green, i) + Squared(blue, i) + Squared(alpha, i);
            var before = new Vector<float>(distances, i);
            Vector.ConditionalSelect(Vector.LessThan(distance, before), new Vector<int>(entry), new Vector<int>(nearest, i))
                .CopyTo(nearest, i);
            distance = Vector.MinNative(distance, before);
            distance.CopyTo(distances, i);
            var error = distance * new Vector<float>(counts, i);
            worstAt = Vector.ConditionalSelect(Vector.GreaterThan(error, worst), Vector<int>.Indices + new Vector<int>(i), worstAt);
            worst = Vector.MaxNative(error, worst);
        }

        // Of equals the earliest, so that the width of the machine's vectors makes no difference.
        var best = 0;
        for (var lane = 1; lane < Vector<float>.Count; lane++)
        {
            best = (worst[lane], worstAt[best]).CompareTo((worst[best], worstAt[lane])) > 0 ? lane : best;
        }

        return worstAt[best];

        Vector<float> Squared(float[] channel, int at)
        {
            var difference = new Vector<float>(channel, at) - new Vector<float>(channel[colour]);
            return difference * difference;
        }
    }
}
