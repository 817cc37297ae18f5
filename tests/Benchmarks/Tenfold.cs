using System.Text;
using Dapper;
using Lada.Grains.Library.Search;
using Npgsql;

namespace Lada.Benchmarks;

/// <summary>Adds nine copies of every channel and video to the database, as a scan would. Their files would take 4 GB.</summary>
internal static class Tenfold
{
    public const int Copies = 10;

    private const string Rows =
        """
        CREATE TEMPORARY VIEW copies AS SELECT copy, '-' || copy AS suffix FROM generate_series(1, 9) AS copy;
        INSERT INTO channels (id, title, title_key, words, titled_at, video_count, duration, newest_at)
        SELECT id || suffix, title, title_key, words, titled_at, video_count, duration, newest_at FROM copies, channels;
        INSERT INTO videos
        SELECT id || suffix, number + copy * (SELECT max(number) FROM videos), origin, described, channel_id || suffix, title, title_key,
            published, sort_at, added_at, duration, views, missing, play_path, width, height, audio_only, picture_stamp
        FROM copies, videos ORDER BY 2;
        INSERT INTO video_details SELECT id || suffix, details FROM copies, video_details;
        INSERT INTO items SELECT id || suffix, kind, library, parent || suffix, title, duration FROM copies, items;
        INSERT INTO files
        SELECT copied.* FROM copies, files f, jsonb_populate_record(
            f, jsonb_build_object('id', id || suffix, 'item_id', item_id || suffix, 'folder', folder || suffix)) AS copied;
        INSERT INTO sponsor_segments
        SELECT (jsonb_populate_record(s, jsonb_build_object('video_id', video_id || suffix))).* FROM copies, sponsor_segments s
        """;

    /// <summary>What the ids of a copy end in.</summary>
    public static string Suffix(int copy) => copy == 0 ? "" : $"-{copy}";

    public static async Task SeedAsync(Subject lada)
    {
        await using var database = new NpgsqlConnection(lada.Database);
        await database.OpenAsync();
        var step = await database.ExecuteScalarAsync<int>("SELECT max(number) FROM videos");
        await database.ExecuteAsync($"SET synchronous_commit = off; SET work_mem = '256MB'; {Rows}");
        var parts = await database.QueryAsync<(string, int)>("SELECT DISTINCT field, bucket / 256 FROM word_postings");
        foreach (var (field, beginning) in parts)
        {
            var builder = new PostingsBuilder();
            var rows = await database.QueryAsync<byte[]>(
                "DELETE FROM word_postings WHERE field = @field AND bucket BETWEEN @first AND @first + 255 RETURNING postings",
                new { field, first = beginning * 256 });
            rows.AsList().ForEach(postings => Repeat(postings, step, builder));
            await new WordIndex(field).InsertAsync(database, builder.Compact(sharedBytes: 3));
        }

        await lada.PsqlAsync("UPDATE video_revision SET revision = revision + 1", "VACUUM ANALYZE", "CHECKPOINT");
    }

    private static void Repeat(byte[] postings, int step, PostingsBuilder builder)
    {
        for (var copy = 0; copy < Copies; copy++)
        {
            for (var reader = new PostingsReader(postings); reader.NextWord();)
            {
                for (var word = Encoding.UTF8.GetString(reader.Word); reader.NextNumber();)
                {
                    builder.Add(reader.Number + (copy * step), word);
                }
            }
        }
    }
}
