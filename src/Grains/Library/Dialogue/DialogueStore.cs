using System.Text;
using Dapper;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Dialogue;

/// <summary>The subtitles inside one file, or those beside it.</summary>
internal sealed record DialogueSource(string FileId, bool IsEmbedded, string Stamp, string ItemId, string Path);

/// <summary>Keeps the tables of dialogue in step with the library's files.</summary>
internal sealed class DialogueStore(Sql sql)
{
    // A tsvector holds one megabyte. A film has a few thousand different words.
    private const int MostVocabularyBytes = 900_000;

    /// <summary>Those that are new or have changed. The quick ones come first.</summary>
    public Task<List<DialogueSource>> ListUnreadAsync() => sql.ListAsync<DialogueSource>(
        """
        SELECT s.file_id, s.is_embedded, s.stamp, f.item_id, f.path
        FROM dialogue_sources s JOIN files f ON f.id = s.file_id
        WHERE NOT EXISTS (SELECT FROM dialogue_readings r WHERE (r.file_id, r.is_embedded, r.stamp) = (s.file_id, s.is_embedded, s.stamp))
        ORDER BY s.is_embedded, f.size
        """);

    /// <summary>Forgets subtitles that are gone. Those of a missing file stay, so that a disk which returns is not read again.</summary>
    public Task PruneAsync() => sql.ExecuteAsync(
        """
        DELETE FROM dialogue_readings r
        WHERE NOT EXISTS (SELECT FROM files WHERE id = r.file_id AND state = 'missing')
            AND NOT EXISTS (SELECT FROM dialogue_sources s WHERE (s.file_id, s.is_embedded) = (r.file_id, r.is_embedded))
        """);

    public Task ReplaceAsync(DialogueSource source, List<Transcript> transcripts) => sql.InTransactionAsync(async database =>
    {
        await database.ExecuteAsync(
            """
            DELETE FROM dialogue_readings WHERE file_id = @FileId AND is_embedded = @IsEmbedded;
            INSERT INTO dialogue_readings VALUES (@FileId, @IsEmbedded, @Stamp)
            """,
            source);
        var rows = transcripts.Select(transcript => new
        {
            source.FileId,
            source.IsEmbedded,
            transcript.Language,
            transcript.Starts,
            lines = Encoding.UTF8.GetString(transcript.Lines),
            words = Encoding.UTF8.GetString(transcript.Words),
            vocabulary = VocabularyOf(transcript),
        });
        return await database.ExecuteAsync(
            """
            INSERT INTO dialogue
            VALUES (@FileId, @IsEmbedded, @Language, @Starts, string_to_array(@lines, E'\n'), @words, array_to_tsvector(@vocabulary))
            """,
            rows);
    });

    private static string[] VocabularyOf(Transcript transcript)
    {
        var vocabulary = new List<string>();
        var size = 0;
        foreach (var word in transcript.WordsByLine().SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Distinct())
        {
            size += Encoding.UTF8.GetByteCount(word) + sizeof(int);
            if (size > MostVocabularyBytes)
            {
                break;
            }

            vocabulary.Add(word);
        }

        return [.. vocabulary];
    }
}
