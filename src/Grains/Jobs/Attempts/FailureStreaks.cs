using System.Text.RegularExpressions;
using Dapper;
using Lada.Grains.Platform.Http;
using Npgsql;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs.Attempts;

/// <summary>
/// When several downloads in a row fail with the same error, the fault lies with the client and not with them. Their host is
/// then held, so that the rest of the queue is not used up on it.
/// </summary>
internal static partial class FailureStreaks
{
    public const int LengthThatHolds = 3;

    public static readonly TimeSpan FirstHold = TimeSpan.FromMinutes(15);

    /// <summary>
    /// A sync reports its own failure, and an extra holds no host. Only a download's first failure counts: otherwise a few
    /// videos that never work would hold their host again at each of their tries.
    /// </summary>
    public static bool Counts(Job download, FetchException failure) =>
        failure is { Advice: not null, Kind: FailureKind.Unexplained or FailureKind.Permanent }
        && !download.IsSync()
        && download.Category != JobCategory.Extra
        && download.UnexplainedFailures == 0;

    /// <summary>The download also goes behind the others of its priority, as only their answers tell whose fault it is.</summary>
    /// <returns>How many downloads the streak has now.</returns>
    public static Task<int> ExtendAsync(NpgsqlConnection database, Job download, string error) => database.QuerySingleAsync<int>(
        """
        UPDATE downloads SET number = DEFAULT WHERE id = @Id;
        DELETE FROM download_streaks WHERE host = @Host AND kind = @Kind AND error <> @pattern;
        INSERT INTO download_streaks AS known VALUES (@Host, @Kind, @pattern, ARRAY[@Id], 0)
        ON CONFLICT (host, kind) DO UPDATE SET downloads = array_remove(known.downloads, @Id) || @Id::text
        RETURNING cardinality(downloads)
        """,
        new { download.Id, download.Host, download.Kind, pattern = Particulars().Replace(error, "") });

    /// <returns>How often the host has been held for this streak before.</returns>
    public static Task<int> CountHoldAsync(NpgsqlConnection database, Job download) => database.QuerySingleAsync<int>(
        "UPDATE download_streaks SET holds = holds + 1 WHERE host = @Host AND kind = @Kind RETURNING holds - 1",
        new { download.Host, download.Kind });

    /// <summary>
    /// A download has worked, so the block is over, and those that it has made fail get one more try. A lookup proves that only
    /// for its own kind, since a site can describe a video and still refuse its streams.
    /// </summary>
    public static Task EndAsync(NpgsqlConnection database, Job success) => database.ExecuteAsync(
        $"""
        WITH ended AS (DELETE FROM download_streaks WHERE host = @Host AND (kind = @Kind OR @isTransfer) RETURNING downloads, holds)
        UPDATE downloads SET state = {Queued}, doubts = @MostUnexplainedFailures, ended_at = NULL, due_at = now()
        WHERE state = {Failed} AND id IN (SELECT unnest(downloads) FROM ended WHERE holds > 0)
        """,
        new { success.Host, success.Kind, isTransfer = success.Category == JobCategory.Transfer, Retries.MostUnexplainedFailures });

    // Addresses and numbers differ from one download to the next, also where the error is the same.
    [GeneratedRegex(@"\S+://\S+|(?<!HTTP Error )\b\S*[0-9]\S*")]
    private static partial Regex Particulars();
}
