using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.Caching;

namespace Lada.Grains.Features.Youtube;

/// <summary>
/// Keeps what <see cref="VisibleSql"/> has read, for those who see the same libraries. The values of limited callers
/// have a limit of their own, so that they push out nobody else's.
/// </summary>
internal sealed class VisibleCache<TKey, TValue>(long limit)
    where TKey : notnull
{
    private const int KindsOfLimitedCallers = 3;

    private readonly Cache<TKey, TValue> unlimited = new(limit);
    private Cache<(string Visibility, TKey), TValue>? limited;

    public Task<TValue> GetAsync(TKey key, long revision, Func<Task<TValue>> read)
    {
        var visibility = Visibility.Current;
        if (!visibility.IsLimited)
        {
            return unlimited.GetAsync(key, revision, read);
        }

        // Each channel has a cache, and most never meet a limited caller.
        limited ??= new(limit * KindsOfLimitedCallers);
        return limited.GetAsync((visibility.Key, key), revision, read);
    }
}
