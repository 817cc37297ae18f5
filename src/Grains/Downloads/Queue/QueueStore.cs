using Dapper;
using Lada.Grains.Storage;
using Npgsql;

namespace Lada.Grains.Downloads.Queue;

/// <summary>Whose a new download is.</summary>
internal sealed record Belonging(string? Source, string? Task, string? SingleOrder = null, bool IsHeld = false);

/// <summary>Puts downloads into the queue, and picks the next.</summary>
internal sealed class QueueStore(Sql sql)
{
    /// <summary>Begins each transaction that changes a download's state, so that no two of them deadlock.</summary>
    public const string TakeTurn = "DO $$ BEGIN PERFORM pg_advisory_xact_lock(hashtextextended('downloads', 0)); END $$";

    /// <summary>The SET list that stops a row's attempt, if it has one, and queues the row as new.</summary>
    public const string Afresh =
        "state = 0, claim = d.claim + 1, failures = 0, doubts = 0, needed_bytes = 0, summary = NULL, error = NULL, ended_at = NULL";

    // One that is done is queued again, and finds out itself whether there is anything to do. One that has failed or was
    // cancelled stays so until someone asks by hand. One that was put off comes forward. One that waits or has failed takes
    // the newest arguments, as addresses expire.
    private const string Insert =
        $"""
        DELETE FROM downloads WHERE id = ANY(@again) AND state = 3;

        UPDATE downloads d SET arguments = wanted.arguments, host = wanted.host
        FROM json_to_recordset(@rows::json) AS wanted (id text, host text, arguments text)
        WHERE d.id = wanted.id AND d.state IN (0, 3) AND d.source = @Source AND d.arguments <> wanted.arguments;

        INSERT INTO downloads AS d (id, kind, title, host, arguments, weight, priority, single_order, source, task, is_held, due_at)
        SELECT id, kind, title, host, arguments, weight, priority, coalesce(single_order, @SingleOrder), @Source,
            CASE WHEN delay = 0 THEN @Task END, @IsHeld, now() + delay * interval '1 second'
        FROM json_to_recordset(@rows::json) AS wanted
            (id text, kind text, title text, host text, arguments text, weight integer, priority integer, single_order text, delay float8)
        WHERE NOT EXISTS (SELECT FROM source_omissions WHERE source = @Source AND download = wanted.id)
        ON CONFLICT (id) DO UPDATE SET {Afresh},
            (arguments, single_order, source, is_held, due_at, has_fetched) =
                (excluded.arguments, excluded.single_order, excluded.source, excluded.is_held, excluded.due_at, false),
            priority = CASE WHEN d.state = 0 THEN greatest(d.priority, excluded.priority) ELSE excluded.priority END,
            task = CASE WHEN d.state = 0 THEN coalesce(d.task, excluded.task) ELSE excluded.task END,
            (number, created_at) = (excluded.number, excluded.created_at)
        WHERE d.state = 2 OR (@isByHand AND d.state <> 1)
            OR (d.state = 0 AND d.task IS NULL AND d.failures = 0 AND d.due_at > now() AND excluded.due_at <= now())
        """;

    public static Task InsertAsync(NpgsqlConnection database, List<DownloadRequest> requests, Belonging to, bool isByHand = false)
    {
        var rows = requests.DistinctBy(request => request.Id).Select(request => new
        {
            request.Id,
            request.Kind,
            request.Title,
            request.Host,
            request.Arguments,
            request.Weight,
            request.Priority,
            SingleOrder = request.Order is null ? null : Sql.ToJson(request.Order),
            Delay = request.Delay.TotalSeconds,
        });
        var again = requests.Where(request => request.IsWorthAnotherTry).Select(request => request.Id).ToArray();
        var arguments = new { rows = Sql.ToJson(rows), again, to.Source, to.Task, to.SingleOrder, to.IsHeld, isByHand };
        return requests.Count == 0 ? Task.CompletedTask : database.ExecuteAsync(Insert, arguments);
    }

    /// <summary>Queues a download that is a task of its own.</summary>
    public Task AddAsync(DownloadRequest request, string? source, bool isByHand) => sql.InTransactionAsync(async database =>
    {
        await database.ExecuteAsync(TakeTurn);
        await InsertAsync(database, [request], new Belonging(source, request.Id), isByHand);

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
    public Task<Slot?> StartNextAsync(bool isLookup, string[] fullHosts) => sql.FirstAsync<Slot>(
        $"""
        {TakeTurn};
        UPDATE downloads SET state = 1, summary = 'Starting', speed = 0 WHERE state = 0 AND id = (
            SELECT id FROM downloads
            WHERE state = 0 AND (weight > 0) = @isLookup AND NOT is_held AND due_at <= now()
                AND host <> ALL(@fullHosts || ARRAY(SELECT host::text FROM download_holds WHERE until > now()))
                AND NOT EXISTS (SELECT FROM download_holds WHERE host = '*' AND until > now())
            ORDER BY priority DESC, number LIMIT 1)
        RETURNING id, host, weight > 0 AS is_lookup
        """,
        new { isLookup, fullHosts });

    /// <summary>Those that run go back to their places, and later resume.</summary>
    public Task InterruptAsync() => sql.ExecuteAsync($"{TakeTurn}; UPDATE downloads SET state = 0, claim = claim + 1 WHERE state = 1");

    public Task<bool> HasAnyDueWithinAsync(TimeSpan wait) => sql.FirstAsync<bool>(
        "SELECT EXISTS (SELECT FROM downloads WHERE state = 0 AND NOT is_held AND due_at <= now() + @wait)", new { wait });

    internal sealed record Slot(string Id, string Host, bool IsLookup);
}
