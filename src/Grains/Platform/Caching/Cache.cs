namespace Lada.Grains.Platform.Caching;

/// <summary>
/// Keeps values in memory, each for as long as its revision holds. Those who ask at the same time share one reading, a failure
/// is not kept, and the least recently used values go when the limit is passed.
/// </summary>
/// <param name="limit">The most that the sizes of the values may add up to.</param>
/// <param name="sizeOf">Without it each value has the size 1.</param>
internal sealed class Cache<TKey, TValue>(long limit, Func<TValue, long>? sizeOf = null)
    where TKey : notnull
{
    private readonly Lock gate = new();
    private readonly Dictionary<TKey, LinkedListNode<Entry>> entries = [];

    // The most recently used comes last.
    private readonly LinkedList<Entry> byUse = [];
    private long totalSize;

    /// <summary>For a value that never changes.</summary>
    public Task<TValue> GetAsync(TKey key, Func<Task<TValue>> read) => GetAsync(key, revision: 0, read);

    /// <param name="revision">Read it before this call, so that a value is never older than its revision.</param>
    public Task<TValue> GetAsync(TKey key, long revision, Func<Task<TValue>> read)
    {
        lock (gate)
        {
            if (entries.TryGetValue(key, out var known))
            {
                if (known.Value.Revision == revision)
                {
                    byUse.Remove(known);
                    byUse.AddLast(known);
                    var reading = known.Value.Reading!;
                    return reading.IsCompletedSuccessfully ? reading : ShareAsync(reading, key, revision, read);
                }

                Remove(known);
            }

            var added = byUse.AddLast(new Entry(key, revision));
            entries[key] = added;
            added.Value.Reading = Task.Run(() => ReadAsync(added, read));
            return added.Value.Reading;
        }
    }

    private async Task<TValue> ShareAsync(Task<TValue> reading, TKey key, long revision, Func<Task<TValue>> read)
    {
        try
        {
            return await reading;
        }
        catch (OperationCanceledException)
        {
            // Whoever began the reading has left, which is no reason for this caller to fail.
            return await GetAsync(key, revision, read);
        }
    }

    private async Task<TValue> ReadAsync(LinkedListNode<Entry> node, Func<Task<TValue>> read)
    {
        try
        {
            var value = await read();
            Keep(node, sizeOf?.Invoke(value) ?? 1);
            return value;
        }
        catch
        {
            lock (gate)
            {
                Remove(node);
            }

            throw;
        }
    }

    private void Keep(LinkedListNode<Entry> node, long size)
    {
        lock (gate)
        {
            // A value that is too large by itself must not push all others out first.
            if (size > limit)
            {
                Remove(node);
            }

            // It may also have been replaced or pushed out while it was read.
            if (node.List is null)
            {
                return;
            }

            node.Value.Size = size;
            totalSize += size;
            while (totalSize > limit)
            {
                Remove(byUse.First!);
            }
        }
    }

    private void Remove(LinkedListNode<Entry> node)
    {
        if (node.List is not null)
        {
            byUse.Remove(node);
            entries.Remove(node.Value.Key);
            totalSize -= node.Value.Size;
        }
    }

    private sealed class Entry(TKey key, long revision)
    {
        public TKey Key => key;

        public long Revision => revision;

        public Task<TValue>? Reading { get; set; }

        /// <summary>0 until it has been read.</summary>
        public long Size { get; set; }
    }
}
