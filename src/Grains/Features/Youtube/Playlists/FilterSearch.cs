using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Search;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube.Playlists;

/// <summary>Finds one filter's videos. A filter is only the parameters of a statement that is the same for all.</summary>
internal sealed class FilterSearch(VisibleSql sql, Revisions revisions, VideoIndex index)
{
    // A size or length of 0 is unknown, and meets no bound.
    private const string Matches =
        $"""
        SELECT number FROM videos v, LATERAL (
            SELECT nullif(greatest(least(width, height), greatest(width, height) * 9::bigint / 16), 0) AS lines
        ) picture
        WHERE (cardinality(@channels) = 0 OR channel_id = ANY(@channels) OR folder_channel = ANY(@channels))
            AND (@Site::text IS NULL OR (({YoutubeSql.Site}) = @Site) <> @ExcludesSite)
            AND (@since::timestamptz IS NULL OR published >= @since)
            AND (@until::timestamptz IS NULL OR published <= @until)
            AND (@LeastSeconds::float8 IS NULL OR nullif(duration, 0) >= @LeastSeconds)
            AND (@MostSeconds::float8 IS NULL OR nullif(duration, 0) <= @MostSeconds)
            AND (@LeastLines::integer IS NULL OR lines >= @LeastLines)
            AND (@MostLines::integer IS NULL OR lines <= @MostLines)
            AND (@Watched::boolean IS NULL OR @Watched = ({VideoItems.OfV} IN (
                SELECT item_id FROM user_state WHERE profile = @profile AND kind = '{ItemKinds.Video}' AND watched)))
        """;

    private const string AmongAll = $"SELECT ARRAY({Matches} ORDER BY sort_at DESC, number DESC)";
    private const string AmongOthers = $"SELECT ARRAY({Matches} AND {YoutubeSql.MayBeFromElsewhere} ORDER BY sort_at DESC, number DESC)";

    private (VideoFilter Filter, long Revision, string Visibility, int[] Numbers)? last;

    /// <summary>The videos' numbers, newest first.</summary>
    public async Task<int[]> FindAsync(VideoFilter filter)
    {
        var revision = await revisions.ReadAsync();

        // Who has watched what is in no revision of the videos.
        var visibility = Visibility.Current.Key;
        if (last is not { } known || filter.Watched is not null
            || (known.Filter, known.Revision, known.Visibility) != (filter, revision.Videos, visibility))
        {
            last = known = (filter, revision.Videos, visibility, await SearchAsync(filter, revision));
        }

        return known.Numbers;
    }

    private async Task<int[]> SearchAsync(VideoFilter filter, Revision revision)
    {
        var isForOthers = filter is { Site: "youtube", ExcludesSite: true } or { Site: not (null or "youtube"), ExcludesSite: false };
        var numbers = await sql.FirstAsync<int[]>(isForOthers ? AmongOthers : AmongAll, new
        {
            channels = filter.Channels.ToArray(),
            filter.Site,
            filter.ExcludesSite,
            since = filter.From?.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc),
            until = filter.Until?.ToDateTime(TimeOnly.MaxValue, DateTimeKind.Utc),
            filter.LeastSeconds,
            filter.MostSeconds,
            filter.LeastLines,
            filter.MostLines,
            filter.Watched,
            profile = Profiles.Current,
        }) ?? [];
        if (filter.Text is null)
        {
            return numbers;
        }

        var videos = await index.AtAsync(revision);
        var places = await videos.FindAsync(VideoIndex.Texts, SearchWords.ToTerms(filter.Text));
        return [.. numbers.Intersect(videos.NumbersOf(Window.Everything, places))];
    }
}
