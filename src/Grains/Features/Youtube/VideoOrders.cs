using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube;

/// <summary>The numbers of all videos that the caller may see, in order.</summary>
internal sealed class VideoOrders(VisibleSql sql)
{
    // PostgreSQL counts its way to a page, which costs less than the page itself only near the beginning.
    private const int DeepestCounted = 2_000;

    private static readonly Dictionary<VideoOrder, string> Part = YoutubeSql.ForEachOrder(order =>
        $"SELECT ARRAY(SELECT number FROM videos v ORDER BY {order} LIMIT @Limit OFFSET @Offset)");

    private readonly VisibleCache<VideoOrder, int[]> whole = new(limit: 3);

    public Task<int[]> AllAsync(Revision revision, VideoOrder order) =>
        whole.GetAsync(order, revision.Videos, () => ReadAsync(order, Window.Everything));

    public async Task<int[]> PageAsync(Revision revision, VideoOrder order, Window window)
    {
        // Even the first page of a limited caller can lie behind all the videos of the others.
        var isNear = window.Offset <= DeepestCounted && !Visibility.Current.IsLimited;
        return isNear || order == VideoOrder.Shuffled
            ? await ReadAsync(order, window)
            : window.Of(await AllAsync(revision, order));
    }

    private async Task<int[]> ReadAsync(VideoOrder order, Window window) => await sql.FirstAsync<int[]>(Part[order], window) ?? [];
}
