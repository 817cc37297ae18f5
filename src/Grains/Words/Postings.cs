using System.Runtime.CompilerServices;
using System.Text;

namespace Lada.Grains.Words;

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

/// <summary>Gathers words and packs them as <see cref="PostingsReader"/> reads them.</summary>
internal sealed class PostingsBuilder
{
    private readonly Dictionary<string, List<int>>.AlternateLookup<ReadOnlySpan<char>> numbersByWord =
        new Dictionary<string, List<int>>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <param name="words">With spaces between them.</param>
    public void Add(int number, ReadOnlySpan<char> words)
    {
        foreach (var word in words.Split(' '))
        {
            if (!words[word].IsEmpty && NumbersOf(words[word]) is var numbers && (numbers.Count == 0 || numbers[^1] != number))
            {
                numbers.Add(number);
            }
        }
    }

    /// <summary>Takes over stored postings, but for the documents that are no longer alive.</summary>
    public void Add(ReadOnlySpan<byte> postings, NumberSet alive)
    {
        Span<char> word = stackalloc char[SearchWords.LongestWord];
        for (var reader = new PostingsReader(postings); reader.NextWord();)
        {
            var numbers = NumbersOf(word[..Encoding.UTF8.GetChars(reader.Word, word)]);
            while (reader.NextNumber())
            {
                if (alive.Contains(reader.Number))
                {
                    numbers.Add(reader.Number);
                }
            }
        }
    }

    /// <summary>The postings, in buckets of the words that share their first bytes.</summary>
    public Dictionary<int, byte[]> Pack(int sharedBytes)
    {
        var buckets = new Dictionary<int, List<byte>>();
        var packed = new List<byte>();
        Span<byte> buffer = stackalloc byte[SearchWords.LongestWord * 3];
        foreach (var (text, numbers) in numbersByWord.Dictionary.Where(word => word.Value.Count > 0))
        {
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

    private List<int> NumbersOf(ReadOnlySpan<char> word) => numbersByWord.TryGetValue(word, out var numbers) ? numbers : numbersByWord[word] = [];

    private static void PackAscending(List<int> numbers, List<byte> packed)
    {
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
