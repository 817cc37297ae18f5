using Lada.Grains.Library.Media.Headers;

namespace Lada.Grains.Library.Media.Endings;

/// <summary>Finds whether a TIFF file has all that its directories point to. Most cameras' RAW files are such files.</summary>
internal sealed class TiffEnding(FileSlice file)
{
    private const int MostDirectories = 32;
    private const int EntryLength = 12;
    private const int ShortType = 3;
    private const int SubDirectories = 330;

    // The tags of strips, tiles and an embedded JPEG: where they begin, and how long they are.
    private static readonly (int Offsets, int Lengths)[] DataTags = [(273, 279), (324, 325), (513, 514)];

    private readonly bool isBigEndian = file.StartsWith("MM"u8);
    private readonly Queue<long> directories = [];
    private long furthest;

    public Ending Read()
    {
        directories.Enqueue(Number(4, 4));
        for (var read = 0; read < MostDirectories && directories.TryDequeue(out var at); read++)
        {
            if (at > 0)
            {
                ReadDirectory(at);
            }
        }

        // Makers put data of their own where no standard tag points, so a file can lack that and still pass.
        return furthest > file.Length ? Ending.Cut : Ending.Unknown;
    }

    private void ReadDirectory(long at)
    {
        var count = Reaches(at + 2) ? Number(at, 2) : 0;
        var end = at + 2 + (count * EntryLength);
        if (!Reaches(end + 4))
        {
            return;
        }

        var entries = new Dictionary<long, long>();
        for (var entry = at + 2; entry < end; entry += EntryLength)
        {
            entries[Number(entry, 2)] = entry;
        }

        foreach (var (offsets, lengths) in DataTags)
        {
            if (entries.TryGetValue(offsets, out var starts) && entries.TryGetValue(lengths, out var sizes))
            {
                Reaches(ValuesOf(starts).LastOrDefault() + ValuesOf(sizes).LastOrDefault());
            }
        }

        directories.Enqueue(Number(end, 4));
        if (entries.TryGetValue(SubDirectories, out var inner))
        {
            ValuesOf(inner).ForEach(directories.Enqueue);
        }
    }

    // Only the last few, as a picture can have thousands of strips.
    private List<long> ValuesOf(long entry)
    {
        var width = Number(entry + 2, 2) == ShortType ? 2 : 4;
        var count = Number(entry + 4, 4);
        var start = count * width <= 4 ? entry + 8 : Number(entry + 8, 4);
        var values = new List<long>();
        if (Reaches(start + (count * width)))
        {
            for (var i = Math.Max(0, count - MostDirectories); i < count; i++)
            {
                values.Add(Number(start + (i * width), width));
            }
        }

        return values;
    }

    private bool Reaches(long end)
    {
        furthest = Math.Max(furthest, end);
        return end <= file.Length;
    }

    private long Number(long at, int size) => isBigEndian ? file.BigEndian(at, size) : file.LittleEndian(at, size);
}
