using Dapper;
using Lada.Grains.Library.Roots;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>
/// The videos of a removed library, and those that are excluded now, are not lost. They leave the lists, and their
/// items keep the marks for when they return.
/// </summary>
internal sealed class LeftOutVideos(NpgsqlConnection database, ArchiveLayout layout)
{
    private const string Hide =
        $"""
        UPDATE files SET state = 'hidden' WHERE id = ANY(@files) AND state = 'missing';
        WITH dropped AS (
            DELETE FROM videos v WHERE id = ANY(@videos) AND missing
                AND NOT EXISTS (SELECT FROM files WHERE item_id = {VideoItems.OfV} AND state = 'missing')
            RETURNING id, channel_id
        ), details AS (
            DELETE FROM video_details WHERE id = ANY(ARRAY(SELECT id FROM dropped))
        )
        SELECT DISTINCT channel_id FROM dropped
        """;

    public async Task HideAsync()
    {
        var missing = await database.QueryAsync<(string Id, string Item, string Path)>(
            $"SELECT id, item_id, path FROM files WHERE library = '{VideoItems.Library}' AND state = 'missing'");
        var leftOut = missing.Where(file => layout.IsLeftOut(file.Path)).ToList();
        if (leftOut.Count == 0)
        {
            return;
        }

        await using var transaction = await database.BeginTransactionAsync();
        var channels = await database.QueryAsync<string>(Hide, new
        {
            files = leftOut.ConvertAll(file => file.Id),
            videos = leftOut.ConvertAll(file => VideoItems.VideoOf(file.Item)),
        });
        await new ChannelStore(database).RecountAsync([.. channels]);
        await transaction.CommitAsync();
    }
}
