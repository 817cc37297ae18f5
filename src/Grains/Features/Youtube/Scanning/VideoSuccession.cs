using Dapper;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.UserState;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Finds, once a scan has seen all files, the missing videos that live on under another id, and makes the two one.</summary>
internal sealed class VideoSuccession(NpgsqlConnection database)
{
    // A file that was first seen half-copied, or before its info.json, is now another video. The guess is not missing but wrong.
    private const string WrongGuesses =
        $"""
        SELECT DISTINCT ON (v.id) lost.item_id, heir.item_id FROM videos v
            JOIN files lost ON lost.item_id = {VideoItems.OfV} AND lost.path = v.play_path AND lost.state = 'missing'
            JOIN files heir ON heir.path = lost.path AND heir.state = 'present'
        WHERE v.missing AND NOT v.described
            AND (heir.fingerprint = lost.fingerprint OR (SELECT origin FROM items WHERE id = heir.item_id) = lost.item_id)
        """;

    // A file was copied or linked under a name with no id, and one of the two has gone since.
    private const string OnlyCopies =
        $"""
        SELECT lost.item_id AS lost, min(heir.item_id) AS heir, min(heir.joined_at) < min(lost.joined_at) AS is_heir_older
        FROM videos v JOIN files lost ON lost.item_id = {VideoItems.OfV} AND lost.state = 'missing' AND lost.fingerprint <> 0,
            LATERAL (
                SELECT item_id, joined_at FROM files
                WHERE fingerprint = lost.fingerprint AND state = 'present' AND library || '' = '{VideoItems.Library}'
                    AND (middle_hash = lost.middle_hash OR 0 IN (middle_hash, lost.middle_hash)) LIMIT 10
            ) heir
        WHERE v.missing GROUP BY 1 HAVING min(heir.item_id) = max(heir.item_id)
        """;

    private const string Drop =
        """
        DELETE FROM video_details WHERE id = @dropped;
        DELETE FROM videos WHERE id = @dropped RETURNING channel_id
        """;

    // With no info.json, all that is known of a video comes from its file's name, and that is the copy's now.
    private const string TakeOverName =
        """
        UPDATE videos v SET (number, title, title_key, channel_id, folder_channel) =
            (SELECT number, title, title_key, channel_id, folder_channel FROM videos WHERE id = @dropped)
        WHERE id = @kept;
        UPDATE video_details SET details = (SELECT details FROM video_details WHERE id = @dropped) WHERE id = @kept;
        DELETE FROM transcripts WHERE video_id = @kept;
        UPDATE transcripts SET video_id = @kept WHERE video_id = @dropped
        """;

    private const string MarkReplaced =
        $"""
        UPDATE files lost SET state = 'replaced' WHERE library = '{VideoItems.Library}' AND state = 'missing'
            AND EXISTS (SELECT FROM files WHERE item_id = lost.item_id AND state = 'present')
        """;

    public async Task RunAsync()
    {
        await database.ExecuteAsync(MarkReplaced);
        foreach (var (guess, heir) in await database.QueryAsync<(string, string)>(WrongGuesses))
        {
            await DropGuessAsync(guess, heir);
        }

        var merged = new Dictionary<string, string>();
        foreach (var (lost, heir, isHeirOlder) in await database.QueryAsync<(string, string, bool)>(OnlyCopies))
        {
            // Several lost videos can have one heir, which then goes by the id that has survived.
            var current = merged.GetValueOrDefault(heir, heir);
            merged[heir] = await InheritAsync(lost, current, isHeirOlder || current != heir);
        }
    }

    /// <returns>The item that has the file afterwards.</returns>
    private async Task<string> InheritAsync(string lost, string heir, bool isHeirOlder)
    {
        var isLostNameless = await IsNamelessAsync(lost);
        var isHeirNameless = await IsNamelessAsync(heir);
        if (isLostNameless && (isHeirOlder || !isHeirNameless))
        {
            await DropGuessAsync(lost, heir);
            return heir;
        }

        // Two videos with ids of their own are two, whatever their bytes are.
        return isHeirNameless && await TakeOverAsync(lost, heir) ? lost : heir;
    }

    private async Task<bool> IsNamelessAsync(string item)
    {
        var id = VideoItems.VideoOf(item);
        var isDescribed = await database.ExecuteScalarAsync<bool>("SELECT described FROM videos WHERE id = @id", new { id });
        return !isDescribed && !VideoNames.LooksRandom(id);
    }

    private async Task DropGuessAsync(string guess, string heir)
    {
        await using var transaction = await database.BeginTransactionAsync();
        var channel = await database.QuerySingleOrDefaultAsync<string>(Drop, new { dropped = VideoItems.VideoOf(guess) });
        await database.ExecuteAsync("UPDATE files SET state = 'replaced' WHERE item_id = @guess", new { guess });
        await ItemMarks.MergeAsync(database, guess, heir);
        await CorrectionTable.CarryOverAsync(database, guess, heir);
        await new ChannelStore(database).RecountAsync([channel ?? ""]);
        await transaction.CommitAsync();
    }

    // The original keeps its id, because playlists and links name that.
    private async Task<bool> TakeOverAsync(string original, string copy)
    {
        var videos = new { kept = VideoItems.VideoOf(original), dropped = VideoItems.VideoOf(copy) };
        await using var transaction = await database.BeginTransactionAsync();
        var (formerChannel, isDescribed) = await database.QuerySingleOrDefaultAsync<(string?, bool)>(
            "SELECT channel_id, described FROM videos WHERE id = @kept FOR UPDATE", videos);
        if (formerChannel is null)
        {
            // An admin has just forgotten it.
            return false;
        }

        if (!isDescribed)
        {
            await database.ExecuteAsync(TakeOverName, videos);
        }

        var channel = await database.QuerySingleAsync<string>(Drop, videos);
        await database.ExecuteAsync(
            """
            UPDATE files SET state = 'replaced' WHERE item_id = @original;
            UPDATE files SET item_id = @original WHERE item_id = @copy
            """,
            new { original, copy });
        await database.ExecuteAsync(VideoFileStore.SumUpItems, new { ids = new[] { videos.kept } });
        await ItemMarks.MergeAsync(database, copy, original);
        await CorrectionTable.CarryOverAsync(database, copy, original);
        await VideoStore.FollowFilesAsync(database, [videos.kept], isBulk: false);
        await new ChannelStore(database).RecountAsync([formerChannel, channel]);
        await transaction.CommitAsync();
        return true;
    }
}
