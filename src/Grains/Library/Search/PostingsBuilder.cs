using System.Runtime.InteropServices;
using System.Text;

namespace Lada.Grains.Library.Search;

/// <summary>A row of word_postings. Only a compacted one names the first and the last of its words.</summary>
internal sealed record PostingsRow(int Bucket, byte[] Postings, byte[]? FirstWord = null, byte[]? LastWord = null);

/// <summary>Gathers words and packs them as <see cref="PostingsReader"/> reads them.</summary>
internal sealed class PostingsBuilder
{
    private const int CompactedRowLength = 8_000;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> latestByWord =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    // One chain for each word, all in one list: a list for each of many thousand words would mostly feed the collector.
    private readonly List<(int Number, int Previous)> chains = [default];

    // Of the word that is being packed.
    private readonly List<int> numbers = [];
    private readonly List<byte> packed = [];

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
    public List<PostingsRow> Pack(int sharedBytes)
    {
        var buckets = new Dictionary<int, List<byte>>();
        Span<byte> buffer = stackalloc byte[SearchWords.LongestWord * 3];
        foreach (var (text, latest) in latestByWord.Dictionary)
        {
            var word = buffer[..Encoding.UTF8.GetBytes(text, buffer)];
            var key = WordIndex.BucketOf(word, sharedBytes);
            if (PackChain(latest))
            {
                AddEntry(buckets.GetValueOrDefault(key) ?? (buckets[key] = []), word);
            }
        }

        return [.. buckets.Select(bucket => new PostingsRow(bucket.Key, [.. bucket.Value]))];
    }

    /// <summary>The same in short rows of sorted words. A common word has a row to itself, so no other is read along with it.</summary>
    public List<PostingsRow> Compact(int sharedBytes)
    {
        var words = latestByWord.Dictionary.Select(entry => (Bytes: Encoding.UTF8.GetBytes(entry.Key), Latest: entry.Value)).ToList();
        words.Sort((one, other) => one.Bytes.AsSpan().SequenceCompareTo(other.Bytes));
        var (rows, postings) = (new List<PostingsRow>(), new List<byte>());
        byte[] first = [], last = [];
        foreach (var (word, _) in words.Where(word => PackChain(word.Latest)))
        {
            if (postings.Count + packed.Count > CompactedRowLength
                || WordIndex.BucketOf(word, sharedBytes) != WordIndex.BucketOf(last, sharedBytes))
            {
                EndRow();
            }

            (first, last) = (postings.Count == 0 ? word : first, word);
            AddEntry(postings, word);
        }

        EndRow();
        return rows;

        void EndRow()
        {
            if (postings.Count > 0)
            {
                rows.Add(new PostingsRow(WordIndex.BucketOf(first, sharedBytes), [.. postings], first, last));
                postings.Clear();
            }
        }
    }

    private void AddEntry(List<byte> postings, ReadOnlySpan<byte> word)
    {
        AddVarint(postings, word.Length);
        postings.AddRange(word);
        AddVarint(postings, packed.Count);
        postings.AddRange(packed);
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

    /// <returns>False if no document has the word any more.</returns>
    private bool PackChain(int latest)
    {
        numbers.Clear();
        for (var link = latest; link != 0; link = chains[link].Previous)
        {
            numbers.Add(chains[link].Number);
        }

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

        return numbers.Count > 0;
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
