using System.Collections.Concurrent;

namespace Lada.Grains.Words;

/// <summary>The rows that searches have read. Its owner drops it when the index changes.</summary>
internal sealed class PostingsCache
{
    // The whole index of some 150,000 videos.
    private const long MostBytes = 32 << 20;
    private const int EntryOverhead = 200;

    private readonly ConcurrentDictionary<(string Field, int First, int Last), List<byte[]>> rows = [];
    private long bytes;

    public async ValueTask<List<byte[]>> GetAsync(string field, int first, int last, Func<Task<List<byte[]>>> read)
    {
        if (rows.TryGetValue((field, first, last), out var known))
        {
            return known;
        }

        var fetched = await read();
        if (Interlocked.Add(ref bytes, EntryOverhead + fetched.Sum(row => row.Length)) > MostBytes)
        {
            Interlocked.Exchange(ref bytes, 0);
            rows.Clear();
        }

        return rows[(field, first, last)] = fetched;
    }
}
