namespace Lada.Grains.Platform.Caching;

/// <summary>Keeps a few answers for as long as a revision holds. Those who ask at the same time share one reading.</summary>
internal sealed class Remembered<TKey, TValue>(int most)
    where TKey : notnull
{
    private readonly Lock gate = new();
    private readonly Dictionary<TKey, Task<TValue>> answers = [];
    private long known;

    /// <param name="revision">Read before this call, so that an answer is never older than it.</param>
    public Task<TValue> GetAsync(long revision, TKey key, Func<Task<TValue>> read)
    {
        lock (gate)
        {
            if (revision == known && answers.TryGetValue(key, out var answer) && !answer.IsFaulted && !answer.IsCanceled)
            {
                return answer;
            }

            if (revision != known || answers.Count >= most)
            {
                answers.Clear();
                known = revision;
            }

            return answers[key] = Task.Run(read);
        }
    }
}
