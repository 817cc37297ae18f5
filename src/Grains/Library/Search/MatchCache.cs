using System.Collections.Concurrent;

namespace Lada.Grains.Library.Search;

/// <summary>The matches of the terms that were asked for lately. Its owner drops it when the index changes.</summary>
internal sealed class MatchCache
{
    private const long BytesPerHalf = 16 << 20;
    private const int EntryOverhead = 200;

    // When the newer half is full the older one is dropped, so a word that is asked for often stays.
    private ConcurrentDictionary<(WordIndex, Term), NumberSet> newer = [];
    private ConcurrentDictionary<(WordIndex, Term), NumberSet> older = [];
    private long bytes;

    public async ValueTask<NumberSet> GetAsync(WordIndex field, Term term, Func<Task<NumberSet>> read)
    {
        if (newer.TryGetValue((field, term), out var matches))
        {
            return matches;
        }

        matches = older.GetValueOrDefault((field, term)) ?? await read();
        if (Interlocked.Add(ref bytes, EntryOverhead + matches.Bytes) > BytesPerHalf && Interlocked.Exchange(ref bytes, 0) > BytesPerHalf)
        {
            (older, newer) = (newer, []);
        }

        return newer[(field, term)] = matches;
    }
}
