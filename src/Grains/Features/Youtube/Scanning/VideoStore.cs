using System.Text.Json;
using Dapper;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Writes videos. A video outlives its files: with none left it is marked missing.</summary>
internal sealed class VideoStore(NpgsqlConnection database, ArchiveFiles archive)
{
    private const int BulkBatch = 100;

    // In characters. Each different word takes some hundred bytes while it is packed.
    private const int MostIndexedAtOnce = 2_000_000;

    private const string Columns =
        """
        id, origin, described, channel_id, title, title_key, published, sort_at, added_at, duration, views,
        missing, play_path, width, height, audio_only, picture_stamp, folder_channel
        """;

    // What has been found out about a guessed channel holds for as long as the guess does.
    private const string KeepsChannel =
        "excluded.folder_channel IS NOT NULL"
        + " AND (videos.is_channel_listed OR videos.folder_channel = excluded.folder_channel)";

    /// <returns>The channels whose videos have changed.</returns>
    public async Task<string[]> ReplaceAsync(IReadOnlyList<ItemKey> replaced, List<FoundVideo> videos)
    {
        var lost = await FileTable.MarkMissingAsync(database, VideoItems.Library, replaced);
        var ids = lost.Select(file => VideoItems.VideoOf(file.Item)).Union(videos.Select(video => video.Id)).ToArray();
        var known = await database.QueryAsync<(string Id, string Channel)>(
            "SELECT id, channel_id FROM videos WHERE id = ANY(@ids)", new { ids });

        var corrections = await VideoCorrections.BeginAsync(database, videos);
        videos = videos.ConvertAll(corrections.Describe);
        var bestInformedFirst = videos.OrderByDescending(video => (video.Facts.Described, video.Facts.Published.HasValue));
        var written = await UpsertAsync([.. bestInformedFirst.DistinctBy(video => video.Id)]);
        await corrections.ApplyAsync();
        var headlines = Task.Run(() => WordIndex.Pack(written.Select(row => (row.Number, row.Video.HeadlineWords))));
        var texts = Task.Run(() => WordIndex.Pack(written.Select(row => (row.Number, row.Video.Words))));

        await new VideoFileStore(database, archive).WriteAsync(videos, lost.ConvertAll(file => file.Id));
        await database.ExecuteAsync(
            """
            INSERT INTO video_details SELECT * FROM unnest(@ids, @details) ON CONFLICT (id) DO UPDATE SET details = excluded.details
            """,
            new
            {
                ids = written.ConvertAll(row => row.Video.Id),
                details = written.ConvertAll(row => row.Video.DetailsJson),
            });
        await VideoIndex.Headlines.InsertAsync(database, await headlines);
        await VideoIndex.Texts.InsertAsync(database, await texts);
        await ReplaceSpeechAsync(written, [.. known.Select(video => video.Id)]);

        // A new video with one file is right as it was written.
        var withSeveralFiles = videos.GroupBy(video => video.Id)
            .Where(finds => finds.Sum(video => video.Files.Count) > 1)
            .Select(finds => finds.Key);
        await FollowFilesAsync(database, [.. known.Select(video => video.Id).Union(withSeveralFiles)], isBulk: ids.Length >= BulkBatch);
        return [.. known.Select(video => video.Channel).Union(videos.Select(video => video.Channel.Id))];
    }

    /// <summary>The size shown is the fullest file's.</summary>
    public static Task FollowFilesAsync(NpgsqlConnection database, string[] ids, bool isBulk) => database.ExecuteAsync(
        $"""
        UPDATE videos followed SET missing = false, play_path = main.path, width = fullest.width, height = fullest.height,
            audio_only = fullest.audio_only, picture_stamp = pictured.picture_stamp
        FROM unnest(@ids) AS v (id),
            LATERAL (SELECT * FROM {VideoItems.FilesOfV} ORDER BY {YoutubeSql.FullestFileFirst} LIMIT 1) fullest,
            LATERAL (SELECT path FROM {VideoItems.FilesOfV} ORDER BY {YoutubeSql.MainFileFirst} LIMIT 1) main,
            LATERAL (SELECT picture_stamp FROM {VideoItems.FilesOfV} ORDER BY {YoutubeSql.PicturedFileFirst} LIMIT 1) pictured
        WHERE followed.id = v.id
            AND (followed.missing, followed.play_path, followed.width, followed.height, followed.audio_only, followed.picture_stamp)
            <> (false, main.path, fullest.width, fullest.height, fullest.audio_only, pictured.picture_stamp);

        UPDATE videos v SET missing = true WHERE id = ANY(@ids) AND NOT EXISTS (SELECT FROM {VideoItems.FilesOfV});
        {YoutubeSql.RaiseRevision}, in_bulk = in_bulk + @isBulk::integer
        """,
        new { ids, isBulk });

    // What an info.json has said is never replaced by guesses from a file's name.
    private async Task<List<(int Number, FoundVideo Video)>> UpsertAsync(List<FoundVideo> videos)
    {
        var numbers = (await database.QueryAsync<(string Id, int Number)>(
            $"""
            INSERT INTO videos ({Columns}) SELECT {Columns} FROM json_populate_recordset(NULL::videos, @rows::json)
            ON CONFLICT (id) DO UPDATE SET
                number = excluded.number, origin = excluded.origin, described = excluded.described,
                channel_id = CASE WHEN {KeepsChannel} THEN videos.channel_id ELSE excluded.channel_id END,
                folder_channel = excluded.folder_channel,
                title = excluded.title, title_key = excluded.title_key,
                published = coalesce(excluded.published, videos.published),
                sort_at = coalesce(excluded.published, videos.published, excluded.sort_at),
                added_at = least(excluded.added_at, videos.added_at), duration = excluded.duration, views = excluded.views
            WHERE excluded.described OR NOT videos.described
            RETURNING id, number
            """,
            new { rows = Sql.ToJson(videos.Select(RowOf)) })).ToDictionary();
        return [.. videos.Where(video => numbers.ContainsKey(video.Id)).Select(video => (numbers[video.Id], video))];
    }

    private async Task ReplaceSpeechAsync(List<(int Number, FoundVideo Video)> written, HashSet<string> known)
    {
        var rewritten = written.Select(row => row.Video.Id).Where(known.Contains).ToArray();
        var spoken = written.FindAll(row => row.Video.Transcripts.Count > 0);
        if (rewritten.Length + spoken.Count == 0)
        {
            return;
        }

        // The texts go as they are held. As JSON they would be copied several times over.
        var rows = spoken
            .SelectMany(row => row.Video.Transcripts, (row, said) => (row.Number, row.Video.Id, Said: said))
            .ToList();
        await database.ExecuteAsync(
            """
            DELETE FROM transcripts WHERE video_id = ANY(@rewritten);
            INSERT INTO transcripts
            SELECT id, language, translate(starts, '[]', '{}')::real[],
                string_to_array(convert_from(lines, 'UTF8'), chr(10)), convert_from(words, 'UTF8')
            FROM unnest(@ids::text[], @languages::text[], @starts::text[], @lines::bytea[], @words::bytea[])
                AS said (id, language, starts, lines, words)
            """,
            new
            {
                rewritten,
                ids = rows.ConvertAll(row => row.Id),
                languages = rows.ConvertAll(row => row.Said.Language),
                starts = rows.ConvertAll(row => JsonSerializer.Serialize(row.Said.Starts)),
                lines = rows.Select(row => row.Said.Lines).ToArray(),
                words = rows.Select(row => row.Said.Words).ToArray(),
            });
        await IndexSpeechAsync(rows.SelectMany(row => row.Said.WordsByLine(), (row, line) => (row.Number, line)));
    }

    private async Task IndexSpeechAsync(IEnumerable<(int Number, string Words)> lines)
    {
        var pending = new List<(int Number, string Words)>();
        var pendingLength = 0;
        foreach (var line in lines)
        {
            pending.Add(line);
            pendingLength += line.Words.Length;
            if (pendingLength >= MostIndexedAtOnce)
            {
                await VideoIndex.Speech.InsertAsync(database, WordIndex.Pack(pending));
                pending.Clear();
                pendingLength = 0;
            }
        }

        await VideoIndex.Speech.InsertAsync(database, WordIndex.Pack(pending));
    }

    private static object RowOf(FoundVideo video)
    {
        var (facts, file) = (video.Facts, video.Files[0]);
        return new
        {
            video.Id,
            facts.Origin,
            facts.Described,
            ChannelId = video.Channel.Id,
            FolderChannel = video.IsChannelGuessed ? video.Channel.Id : null,
            facts.Title,
            TitleKey = Folding.SortKey(facts.Title),
            facts.Published,
            video.SortAt,
            AddedAt = video.Added,
            facts.Duration,
            facts.Views,
            Missing = false,
            PlayPath = file.Traits.Path,
            file.Width,
            file.Height,
            file.AudioOnly,
            file.PictureStamp,
        };
    }
}
