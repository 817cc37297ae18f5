using System.Text;
using Dapper;
using Lada.Grains.Storage;
using Npgsql;

namespace Lada.Grains.Words;

/// <summary>
/// Finds documents by the beginnings of their words, where there are too many for PostgreSQL's own text index, which
/// took two thirds of a scan's time in the database.
///
/// A document is a number. Each write adds one row for every two-byte beginning, packed with all the words that
/// have it; compacting merges such rows and splits them by the third byte. Nothing is ever updated: a document that
/// changes gets a new number, its old one matches no row of its table, and compacting drops it.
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
    public static Dictionary<int, byte[]> Pack(IEnumerable<(int Number, string Words)> documents)
    {
        var builder = new PostingsBuilder();
        foreach (var (number, words) in documents)
        {
            builder.Add(number, words);
        }

        return builder.Pack(WrittenBytes);
    }

    public Task InsertAsync(NpgsqlConnection database, Dictionary<int, byte[]> rows) => database.ExecuteAsync(
        "INSERT INTO word_postings SELECT @field, * FROM unnest(@buckets, @postings) ORDER BY 2",
        new { field, buckets = rows.Keys.ToArray(), postings = rows.Values.ToArray() });

    /// <summary>The documents that have every term, and perhaps some numbers that are no longer in use.</summary>
    public async Task<NumberSet> FindAsync(Sql sql, PostingsCache cache, IReadOnlyList<Term> terms)
    {
        NumberSet? found = null;

        // The longest word is likely the rarest, and may make the others needless.
        foreach (var term in terms.OrderByDescending(term => term.Word.Length).TakeWhile(_ => found is not { Count: 0 }))
        {
            var matches = await FindAsync(sql, cache, Encoding.UTF8.GetBytes(term.Word), term.IsWhole);
            found?.IntersectWith(matches);
            found ??= matches;
        }

        return found ?? new NumberSet();
    }

    /// <summary>The caller must be the only writer.</summary>
    /// <param name="alive">The numbers in use; asked for only if there is something to merge.</param>
    public async Task CompactAsync(NpgsqlConnection database, Lazy<Task<NumberSet>> alive)
    {
        var crowded = await database.QueryAsync<int>(
            "SELECT bucket FROM word_postings WHERE field = @field GROUP BY bucket HAVING count(*) >= @RowsWorthMerging",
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

            await InsertAsync(database, builder.Pack(CompactedBytes));
            await transaction.CommitAsync();
        }
    }

    private async Task<NumberSet> FindAsync(Sql sql, PostingsCache cache, byte[] word, bool isWhole)
    {
        var first = BucketOf(word, CompactedBytes);
        var last = isWhole ? first : first | ((1 << (8 * Math.Max(0, CompactedBytes - word.Length))) - 1);
        var rows = await cache.GetAsync(field, first, last, () => sql.ListAsync<byte[]>(
            """
            SELECT postings FROM word_postings WHERE field = @field AND bucket BETWEEN @first AND @last
            UNION ALL SELECT postings FROM word_postings WHERE field = @field AND bucket = @written AND @written < @first
            """,
            new { field, first, last, written = BucketOf(word, WrittenBytes) }));
        return Match(rows, word, isWhole);
    }

    private static NumberSet Match(List<byte[]> rows, byte[] word, bool isWhole)
    {
        var matches = new NumberSet();
        foreach (var postings in rows)
        {
            for (var reader = new PostingsReader(postings); reader.NextWord();)
            {
                var isMatch = isWhole ? reader.Word.SequenceEqual(word) : reader.Word.StartsWith(word);
                while (isMatch && reader.NextNumber())
                {
                    matches.Add(reader.Number);
                }
            }
        }

        return matches;
    }
}
