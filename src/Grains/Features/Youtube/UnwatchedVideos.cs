using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;

namespace Lada.Grains.Features.Youtube;

internal static class UnwatchedVideos
{
    private const string WatchedNumbers =
        $"""
        SELECT ARRAY(
            SELECT v.number FROM user_state s JOIN videos v ON v.id = {VideoItems.VideoOfS}
            WHERE s.profile = @profile AND s.kind = '{ItemKinds.Video}' AND s.watched)
        """;

    /// <summary>Those of the videos that the caller has not watched, in the same order.</summary>
    public static async Task<int[]> AmongAsync(VisibleSql sql, int[] numbers)
    {
        var watched = await sql.FirstAsync<int[]>(WatchedNumbers, new { profile = Profiles.Current });
        return [.. numbers.Except(watched ?? [])];
    }
}
