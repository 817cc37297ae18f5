using System.Text;
using Dapper;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Search;

/// <summary>
/// Finds documents by the beginnings of their words, where there are too many for PostgreSQL's own text index, which
/// took two thirds of a scan's time in the database.
///
/// A document is a number. Each write adds one row for every two-byte beginning, packed with all the words that
/// have it; compacting merges such rows and splits them into short runs of words. Nothing is ever updated: a
/// document that changes gets a new number, its old one matches no row of its table, and compacting drops it.
/// </summary>
/// <param name="field">Stored with each row, so it never changes.</param>
internal sealed class WordIndex(string field)
{
    private const int WrittenBytes = 2;
    private const int CompactedBytes = 3;
    private const int RowsWorthMerging = 24;

    /// <summary>A word's first bytes as one number, with zeros after them, so that a beginning is a range of buckets.</summary>
    public static int BucketOf(ReadOnlySpan<byte> word, int sharedBytes)
    {
        var bucket = 0;
        for (var i = 0; i < CompactedBytes; i++)
        {
            bucket = (bucket << 8) | (i < sharedBytes && i < word.Length ? word[i] : 0);
        }

        return bucket;
    }

    /// <summary>The rows for some new documents. It needs no database, so it can run while that is busy.</summary>
    public static List<PostingsRow> Pack(IEnumerable<(int Number, string Words)> documents)
    {
        var builder = new PostingsBuilder();
        foreach (var (number, words) in documents)
        {
            builder.Add(number, words);
        }

        return builder.Pack(WrittenBytes);
    }

    public Task InsertAsync(NpgsqlConnection database, List<PostingsRow> rows) => database.ExecuteAsync(
        "INSERT INTO word_postings SELECT @field, * FROM unnest(@buckets, @postings, @firsts, @lasts) ORDER BY 2",
        new
        {
            field,
            buckets = rows.Select(row => row.Bucket).ToArray(),
            postings = rows.Select(row => row.Postings).ToArray(),
            firsts = rows.Select(row => row.FirstWord).ToArray(),
            lasts = rows.Select(row => row.LastWord).ToArray(),
        });

    /// <summary>The documents that have the term, each as its entry in the table. A negative or absent entry drops it.</summary>
    public async Task<NumberSet> FindAsync(Sql sql, Term term, int[] table)
    {
        var word = Encoding.UTF8.GetBytes(term.Word);
        var first = BucketOf(word, CompactedBytes);
        var last = term.IsWhole ? first : first | ((1 << (8 * Math.Max(0, CompactedBytes - word.Length))) - 1);

        // No UTF-8 has the byte 255, so every word with this beginning comes before it.
        byte[] beyond = [.. word, byte.MaxValue];
        var rows = await sql.ListAsync<byte[]>(
            """
            SELECT postings FROM word_postings WHERE field = @field AND bucket BETWEEN @first AND @last
                AND (last_word IS NULL OR (last_word >= @word AND first_word < @beyond))
            UNION ALL
            SELECT postings FROM word_postings WHERE field = @field AND bucket = @written AND @written < @first AND last_word IS NULL
            """,
            new { field, first, last, word, beyond, written = BucketOf(word, WrittenBytes) });
        return Match(rows, word, term.IsWhole, table);
    }

    /// <summary>The caller must be the only writer.</summary>
    /// <param name="alive">The numbers in use; asked for only if there is something to merge.</param>
    public async Task CompactAsync(NpgsqlConnection database, Lazy<Task<NumberSet>> alive)
    {
        var crowded = await database.QueryAsync<int>(
            """
            SELECT bucket FROM word_postings WHERE field = @field AND last_word IS NULL
            GROUP BY bucket HAVING count(*) >= @RowsWorthMerging
            """,
            new { field, RowsWorthMerging });

        // A few beginnings at a time, which bounds both the memory and the number of statements.
        foreach (var beginnings in crowded.Chunk(8))
        {
            var inUse = await alive.Value;
            await using var transaction = await database.BeginTransactionAsync();
            var builder = new PostingsBuilder();
            var rows = await database.QueryAsync<byte[]>(
                """
                DELETE FROM word_postings WHERE ctid = ANY(ARRAY(
                    SELECT unnest(ARRAY(SELECT ctid FROM word_postings WHERE field = @field AND bucket BETWEEN first AND first + 255))
                    FROM unnest(@beginnings) AS first))
                RETURNING postings
                """,
                new { field, beginnings });
            foreach (var postings in rows)
            {
                builder.Add(postings, inUse);
            }

            await InsertAsync(database, builder.Compact(CompactedBytes));
            await transaction.CommitAsync();
        }
    }

    private static NumberSet Match(List<byte[]> rows, byte[] word, bool isWhole, int[] table)
    {
        var matches = new NumberSet.Builder();
        foreach (var postings in rows)
        {
            for (var reader = new PostingsReader(postings); reader.NextWord();)
            {
                var isMatch = isWhole ? reader.Word.SequenceEqual(word) : reader.Word.StartsWith(word);
                while (isMatch && reader.NextNumber())
                {
                    if (reader.Number < table.Length && table[reader.Number] is >= 0 and var entry)
                    {
                        matches.Add(entry);
                    }
                }
            }
        }

        return matches.Finish();
    }
}
