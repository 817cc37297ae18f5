using System.Runtime.InteropServices;
using System.Text;

namespace Lada.Grains.Words;

/// <summary>Gathers words and packs them as <see cref="PostingsReader"/> reads them.</summary>
internal sealed class PostingsBuilder
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> latestByWord =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    // One chain for each word, all in one list: a list for each of many thousand words would mostly feed the collector.
    private readonly List<(int Number, int Previous)> chains = [default];

    /// <param name="words">With spaces between them.</param>
    public void Add(int number, ReadOnlySpan<char> words)
    {
        foreach (var word in words.Split(' '))
        {
            if (!words[word].IsEmpty)
            {
                Link(ref LatestOf(words[word]), number);
            }
        }
    }

    /// <summary>Takes over stored postings, but for the documents that are no longer alive.</summary>
    public void Add(ReadOnlySpan<byte> postings, NumberSet alive)
    {
        Span<char> word = stackalloc char[SearchWords.LongestWord];
        for (var reader = new PostingsReader(postings); reader.NextWord();)
        {
            ref var latest = ref LatestOf(word[..Encoding.UTF8.GetChars(reader.Word, word)]);
            while (reader.NextNumber())
            {
                if (alive.Contains(reader.Number))
                {
                    Link(ref latest, reader.Number);
                }
            }
        }
    }

    /// <summary>The postings, in buckets of the words that share their first bytes.</summary>
    public Dictionary<int, byte[]> Pack(int sharedBytes)
    {
        var buckets = new Dictionary<int, List<byte>>();
        var (numbers, packed) = (new List<int>(), new List<byte>());
        Span<byte> buffer = stackalloc byte[SearchWords.LongestWord * 3];
        foreach (var (text, latest) in latestByWord.Dictionary)
        {
            numbers.Clear();
            for (var link = latest; link != 0; link = chains[link].Previous)
            {
                numbers.Add(chains[link].Number);
            }

            if (numbers.Count == 0)
            {
                continue;
            }

            var word = buffer[..Encoding.UTF8.GetBytes(text, buffer)];
            var key = WordIndex.BucketOf(word, sharedBytes);
            var bucket = buckets.GetValueOrDefault(key) ?? (buckets[key] = []);
            PackAscending(numbers, packed);
            AddVarint(bucket, word.Length);
            bucket.AddRange(word);
            AddVarint(bucket, packed.Count);
            bucket.AddRange(packed);
        }

        return buckets.ToDictionary(bucket => bucket.Key, bucket => bucket.Value.ToArray());
    }

    private ref int LatestOf(ReadOnlySpan<char> word) => ref CollectionsMarshal.GetValueRefOrAddDefault(latestByWord, word, out _);

    private void Link(ref int latest, int number)
    {
        if (latest == 0 || chains[latest].Number != number)
        {
            chains.Add((number, latest));
            latest = chains.Count - 1;
        }
    }

    private static void PackAscending(List<int> numbers, List<byte> packed)
    {
        // A chain runs from the latest number back, and is then mostly in order already.
        numbers.Reverse();
        numbers.Sort();
        packed.Clear();
        var previous = 0;
        foreach (var number in numbers)
        {
            AddVarint(packed, number - previous);
            previous = number;
        }
    }

    private static void AddVarint(List<byte> bytes, int value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            bytes.Add((byte)(value | 0x80));
        }

        bytes.Add((byte)value);
    }
}
