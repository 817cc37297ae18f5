using System.Text.RegularExpressions;
using Dapper;
using Lada.Grains.Outbound;
using Npgsql;

namespace Lada.Grains.Downloads.Running;

internal sealed record StreakHold(TimeSpan Length, string Reason, bool IsFirst);

/// <summary>
/// When several downloads in a row fail with the same error, the fault lies with the client and not with them. Their host is
/// then held, so that the rest of the queue is not used up on it.
/// </summary>
internal static partial class FailureStreaks
{
    public const int LengthThatHolds = 3;

    private static readonly TimeSpan FirstHold = TimeSpan.FromMinutes(15);

    /// <summary>
    /// A sync reports its own failure, and an extra holds no host. Only a download's first failure counts: otherwise a few
    /// videos that never work would hold their host again at each of their tries.
    /// </summary>
    public static bool Counts(DownloadRow download, FetchException failure) =>
        failure is { Advice: not null, Setback: Setback.Doubtful or Setback.Final }
        && !download.IsSync()
        && download.Weight != Weight.Extra
        && download.Doubts == 0;

    /// <returns>Null while the streak is too short to hold the host.</returns>
    public static async Task<StreakHold?> ExtendAsync(NpgsqlConnection database, DownloadRow download, string error)
    {
        // The download goes behind the others of its priority, as only their answers tell whose fault it is.
        var (length, earlierHolds) = await database.QuerySingleAsync<(int, int)>(
            """
            UPDATE downloads SET number = DEFAULT WHERE id = @Id;
            DELETE FROM download_streaks WHERE host = @Host AND kind = @Kind AND error <> @pattern;
            INSERT INTO download_streaks AS known VALUES (@Host, @Kind, @pattern, ARRAY[@Id], 0)
            ON CONFLICT (host, kind) DO UPDATE SET downloads = array_remove(known.downloads, @Id) || @Id::text
            RETURNING cardinality(downloads), holds
            """,
            new { download.Id, download.Host, download.Kind, pattern = Particulars().Replace(error, "") });
        if (length < LengthThatHolds)
        {
            return null;
        }

        await database.ExecuteAsync(
            "UPDATE download_streaks SET holds = holds + 1 WHERE host = @Host AND kind = @Kind", new { download.Host, download.Kind });
        var reason = $"{length} downloads in a row have failed with “{error.TrimEnd('.')}”.";
        return new StreakHold(Retries.GrowHold(FirstHold, earlierHolds), reason, IsFirst: earlierHolds == 0);
    }

    /// <summary>
    /// A download has worked, so the block is over, and those that it has made fail get one more try. A lookup proves that only
    /// for its own kind, since a site can describe a video and still refuse its streams.
    /// </summary>
    public static Task EndAsync(NpgsqlConnection database, DownloadRow success) => database.ExecuteAsync(
        """
        WITH ended AS (DELETE FROM download_streaks WHERE host = @Host AND (kind = @Kind OR @isTransfer) RETURNING downloads, holds)
        UPDATE downloads SET state = 0, doubts = @MostDoubts, ended_at = NULL, due_at = now()
        WHERE state = 3 AND id IN (SELECT unnest(downloads) FROM ended WHERE holds > 0)
        """,
        new { success.Host, success.Kind, isTransfer = success.Weight == Weight.Transfer, Retries.MostDoubts });

    // Addresses and numbers differ from one download to the next, also where the error is the same.
    [GeneratedRegex(@"\S+://\S+|(?<!HTTP Error )\b\S*[0-9]\S*")]
    private static partial Regex Particulars();
}
