using Dapper;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Jobs.Queue;

/// <summary>Whose a new download is.</summary>
internal sealed record JobOwner(string? Source, string? Task, string? SingleOrder = null, bool IsHeld = false)
{
    public string[] OtherSources { get; init; } = [];
}

/// <summary>Puts downloads into the queue, and picks the next.</summary>
internal sealed class QueueStore(Sql sql)
{
    /// <summary>Begins each transaction that changes a download's state, so that no two of them deadlock.</summary>
    public const string TakeTurn = "DO $$ BEGIN PERFORM pg_advisory_xact_lock(hashtextextended('downloads', 0)); END $$";

    /// <summary>The SET list that stops a row's attempt, if it has one, and queues the row as new.</summary>
    public const string Afresh =
        "state = 0, claim = d.claim + 1, failures = 0, doubts = 0, needed_bytes = 0, summary = NULL, error = NULL, ended_at = NULL, "
        + "program_version = NULL";

    // A download that exists is treated by its state:
    // - Done: it is queued again, and its attempt finds out whether anything is left to do.
    // - Failed or cancelled: it stays so, unless someone asks by hand or the request says that it is worth another try.
    // - Put off: it comes forward.
    // - Waiting or failed: it takes the newest arguments, because addresses expire.
    // If it belongs to another source, this source is listed beside that one.
    private static readonly string Insert =
        $"""
        UPDATE downloads d SET arguments = wanted.arguments, host = wanted.host
        FROM json_to_recordset(@rows::json) AS wanted (id text, host text, arguments text)
        WHERE d.id = wanted.id AND d.state IN (0, 3) AND d.source = @Source AND d.arguments <> wanted.arguments;

        UPDATE downloads SET other_sources = other_sources || @Source::text
        WHERE id = ANY(@ids) AND state IN (0, 1, 3) AND @Source IS NOT NULL
            AND source IS DISTINCT FROM @Source AND @Source <> ALL(other_sources)
            AND NOT EXISTS (SELECT FROM source_omissions WHERE source = @Source AND download = id);

        INSERT INTO downloads AS d
            (id, kind, title, host, arguments, weight, priority, single_order, source, other_sources, task, is_held, due_at)
        SELECT id, kind, title, host, arguments, weight, priority, coalesce(single_order, @SingleOrder), @Source, @OtherSources,
            CASE WHEN delay = 0 THEN @Task END, @IsHeld, now() + delay * interval '1 second'
        FROM json_to_recordset(@rows::json) AS wanted
            (id text, kind text, title text, host text, arguments text, weight integer, priority integer, single_order text, delay float8)
        WHERE NOT EXISTS (SELECT FROM source_omissions WHERE source = @Source AND download = wanted.id)
        ON CONFLICT (id) DO UPDATE SET {Afresh},
            (host, arguments, single_order, source, is_held, due_at, has_fetched) =
                (excluded.host, excluded.arguments, excluded.single_order, excluded.source, excluded.is_held, excluded.due_at, false),
            other_sources = CASE WHEN d.state IN (2, 4) THEN excluded.other_sources
                ELSE array_remove(array_remove(d.other_sources || d.source, NULL), excluded.source) END,
            priority = CASE WHEN d.state = 0 THEN greatest(d.priority, excluded.priority) ELSE excluded.priority END,
            task = CASE WHEN d.state = 0 THEN coalesce(d.task, excluded.task) ELSE excluded.task END,
            (number, created_at) = (excluded.number, excluded.created_at)
        WHERE d.state = 2 OR (@isByHand AND d.state <> 1) OR (d.state = 3 AND d.id = ANY(@again))
            OR (d.state = 0 AND d.task IS NULL AND d.failures = 0 AND d.due_at > now() AND excluded.due_at <= now());

        {SharedDownloads.MoveToActiveSources}
        """;

    public static Task InsertAsync(NpgsqlConnection database, List<JobRequest> requests, JobOwner to, bool isByHand = false)
    {
        var rows = requests.DistinctBy(request => request.Id).Select(request => new
        {
            request.Id,
            request.Kind,
            request.Title,
            request.Host,
            request.Arguments,
            Weight = request.Category,
            request.Priority,
            SingleOrder = request.Settings is null ? null : Sql.ToJson(request.Settings),
            Delay = request.Delay.TotalSeconds,
        });
        var again = requests.Where(request => request.IsWorthAnotherTry).Select(request => request.Id).ToArray();
        var arguments = new
        {
            rows = Sql.ToJson(rows),
            ids = requests.Select(request => request.Id).ToArray(),
            again,
            to.Source,
            to.OtherSources,
            to.Task,
            to.SingleOrder,
            to.IsHeld,
            isByHand,
        };
        return requests.Count == 0 ? Task.CompletedTask : database.ExecuteAsync(Insert, arguments);
    }

    /// <summary>Queues a download that is a task of its own.</summary>
    public Task AddAsync(JobRequest request, string? source, bool isByHand) => sql.InTransactionAsync(async database =>
    {
        await database.ExecuteAsync(TakeTurn);
        await InsertAsync(database, [request], new JobOwner(source, request.Id), isByHand);

        // A source's new check takes the place of those that failed.
        return await database.ExecuteAsync(
            """
            DELETE FROM downloads WHERE source = @source AND task = id AND state = 3;
            DELETE FROM download_holds WHERE @isByHand AND host = @Host AND NOT is_asked_for
            """,
            new { source, request.Host, isByHand });
    });

    public Task<List<Slot>> RunningAsync() =>
        sql.ListAsync<Slot>("SELECT id, host, weight > 0 AS is_lookup FROM downloads WHERE state = 1");

    /// <summary>Marks the first that is due as running; null if none is.</summary>
    public Task<Slot?> StartNextAsync(FreePlaces transfers, FreePlaces lookups, string[] restingHosts) => sql.FirstAsync<Slot>(
        $"""
        {TakeTurn};
        UPDATE downloads SET state = 1, summary = 'Starting', speed = 0 WHERE state = 0 AND id = (
            SELECT id FROM downloads
            WHERE state = 0 AND NOT is_held AND due_at <= now()
                AND CASE WHEN weight = 0 THEN @mayTransfer AND host <> ALL(@fullForTransfers)
                    ELSE @mayLookUp AND host <> ALL(@fullForLookups) END
                AND host <> ALL(@restingHosts || ARRAY(SELECT host::text FROM download_holds WHERE until > now()))
                AND NOT EXISTS (SELECT FROM download_holds WHERE host = '*' AND until > now())
            ORDER BY priority DESC, number LIMIT 1)
        RETURNING id, host, weight > 0 AS is_lookup
        """,
        new
        {
            mayTransfer = transfers.Exist,
            fullForTransfers = transfers.FullHosts,
            mayLookUp = lookups.Exist,
            fullForLookups = lookups.FullHosts,
            restingHosts,
        });

    /// <summary>Those that run go back to their places, and later resume.</summary>
    public Task InterruptAsync() => sql.ExecuteAsync($"{TakeTurn}; UPDATE downloads SET state = 0, claim = claim + 1 WHERE state = 1");

    public Task<bool> HasAnyDueWithinAsync(TimeSpan wait) => sql.FirstAsync<bool>(
        "SELECT EXISTS (SELECT FROM downloads WHERE state = 0 AND NOT is_held AND due_at <= now() + @wait)", new { wait });

    internal sealed record Slot(string Id, string Host, bool IsLookup);

    /// <summary>Whether one more transfer, or one more lookup, may start, and on which hosts it may not.</summary>
    internal sealed record FreePlaces(bool Exist, string[] FullHosts)
    {
        public static FreePlaces Beside(IEnumerable<Slot> running, int atOnce, int perHost)
        {
            var hosts = running.Select(slot => slot.Host).ToList();
            var fullHosts = hosts.CountBy(host => host).Where(host => host.Value >= perHost).Select(host => host.Key);
            return new FreePlaces(hosts.Count < atOnce, [.. fullHosts]);
        }
    }
}
