using Dapper;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>
/// Puts what an admin has corrected into the videos of one batch. A row can know more than its files still say, so it keeps
/// its scanned values beside the corrected ones.
/// </summary>
internal sealed class VideoCorrections(NpgsqlConnection database, Dictionary<string, Correction> byItem)
{
    private const string Revert =
        """
        UPDATE videos SET uncorrected = NULL, (title, title_key, published, sort_at) =
            (SELECT title, title_key, published, sort_at FROM jsonb_populate_record(NULL::videos, videos.uncorrected))
        WHERE id = ANY(@ids) AND uncorrected IS NOT NULL
        """;

    // A corrected day keeps the time of day, which orders the videos of one day.
    private const string CorrectedTime =
        "(c.date + coalesce((v.published AT TIME ZONE 'UTC')::time, '12:00')) AT TIME ZONE 'UTC'";

    private const string Apply =
        $"""
        UPDATE videos v SET
            uncorrected = jsonb_build_object('title', v.title, 'title_key', v.title_key, 'published', v.published, 'sort_at', v.sort_at),
            title = coalesce(c.title, v.title),
            title_key = coalesce(corrected.title_key, v.title_key),
            published = coalesce({CorrectedTime}, v.published),
            sort_at = coalesce({CorrectedTime}, v.sort_at)
        FROM unnest(@items, @ids, @titleKeys) AS corrected (work, id, title_key) JOIN corrections c USING (work)
        WHERE v.id = corrected.id
        """;

    /// <summary>Gives the rows their scanned values back, for the scan to update.</summary>
    public static async Task<VideoCorrections> BeginAsync(NpgsqlConnection database, List<FoundVideo> videos)
    {
        var ids = videos.ConvertAll(video => video.Id);
        if (ids.Count > 0)
        {
            await database.ExecuteAsync(Revert, new { ids });
        }

        return new VideoCorrections(database, await CorrectionTable.OfWorksAsync(database, ids.Select(VideoItems.ItemOf)));
    }

    /// <summary>With the words of its corrected title beside its own, and the stamp of its chosen thumbnail.</summary>
    public FoundVideo Describe(FoundVideo video)
    {
        if (!byItem.TryGetValue(VideoItems.ItemOf(video.Id), out var correction))
        {
            return video;
        }

        return video with
        {
            HeadlineWords = video.HeadlineWords + SearchWords.Of(correction.Title),
            Words = video.Words + SearchWords.Of(correction.Title),
            Files = video.Files.ConvertAll(file => file with { PictureStamp = correction.Poster ?? file.PictureStamp }),
        };
    }

    /// <summary>Runs once the scan has written the rows.</summary>
    public async Task ApplyAsync()
    {
        if (byItem.Count == 0)
        {
            return;
        }

        await database.ExecuteAsync(Apply, new
        {
            items = byItem.Keys.ToArray(),
            ids = byItem.Keys.Select(VideoItems.VideoOf).ToArray(),
            titleKeys = byItem.Values.Select(correction => correction.Title is { } title ? Folding.SortKey(title) : null).ToArray(),
        });
    }
}
