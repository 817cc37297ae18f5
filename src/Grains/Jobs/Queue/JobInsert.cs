using Dapper;
using Lada.Grains.Platform.Database;
using Npgsql;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs.Queue;

/// <summary>The source and the task that new jobs belong to.</summary>
/// <param name="OwnSettings">As JSON, where there is no source.</param>
/// <param name="IsHeld">The source is paused.</param>
internal sealed record JobOwner(string? Source, string? Task, string? OwnSettings = null, bool IsHeld = false)
{
    public string[] OtherSources { get; init; } = [];
}

/// <summary>Puts jobs into the queue. Asking twice for one download gives one row.</summary>
internal static class JobInsert
{
    // Addresses expire, so a download that has not arrived takes the newest one that its source has found.
    private const string RefreshArguments =
        $"""
        UPDATE downloads d SET arguments = wanted.arguments, host = wanted.host
        FROM json_to_recordset(@rows::json) AS wanted (id text, host text, arguments text)
        WHERE d.id = wanted.id AND {IsQueuedOrFailed} AND d.source = @Source AND d.arguments <> wanted.arguments
        """;

    // If the download belongs to another source, this source is listed beside that one.
    private const string JoinOtherSources =
        $"""
        UPDATE downloads SET other_sources = other_sources || @Source::text
        WHERE id = ANY(@ids) AND {IsOutstanding} AND @Source IS NOT NULL
            AND source IS DISTINCT FROM @Source AND @Source <> ALL(other_sources)
            AND NOT EXISTS (SELECT FROM source_omissions WHERE source = @Source AND download = id)
        """;

    // These are the four cases in which a download that exists is queued again.
    private const string IsDone = $"d.state = {Done}";
    private const string IsAskedForByHand = $"@isByHand AND d.state <> {Running}";
    private const string IsWorthAnotherTry = $"d.state = {Failed} AND d.id = ANY(@worthAnotherTry)";
    private const string WasPutOffAndIsWantedNow =
        $"d.state = {Queued} AND d.task IS NULL AND d.failures = 0 AND d.due_at > now() AND excluded.due_at <= now()";

    private const string InsertOrRequeue =
        $"""
        INSERT INTO downloads AS d (
            id, kind, title, host, arguments, weight, priority, lane, resource, role, single_order,
            source, other_sources, task, is_held, due_at)
        SELECT id, kind, title, host, arguments, category, priority, lane, resource, role, coalesce(own_settings, @OwnSettings),
            @Source, @OtherSources, CASE WHEN delay = 0 THEN @Task END, @IsHeld, now() + delay * interval '1 second'
        FROM json_to_recordset(@rows::json) AS wanted (
            id text, kind text, title text, host text, arguments text, category integer, priority integer,
            lane integer, resource text, role integer, own_settings text, delay float8)
        WHERE NOT EXISTS (SELECT FROM source_omissions WHERE source = @Source AND download = wanted.id)
        ON CONFLICT (id) DO UPDATE SET
            {Requeue},
            host = excluded.host,
            arguments = excluded.arguments,
            single_order = excluded.single_order,
            source = excluded.source,
            is_held = excluded.is_held,
            due_at = excluded.due_at,
            has_fetched = false,
            number = excluded.number,
            created_at = excluded.created_at,
            other_sources = CASE
                WHEN d.state IN ({Done}, {Cancelled}) THEN excluded.other_sources
                ELSE array_remove(array_remove(d.other_sources || d.source, NULL), excluded.source) END,
            priority = CASE WHEN d.state = {Queued} THEN greatest(d.priority, excluded.priority) ELSE excluded.priority END,
            task = CASE WHEN d.state = {Queued} THEN coalesce(d.task, excluded.task) ELSE excluded.task END
        WHERE d.{IsDownload} AND (({IsDone}) OR ({IsAskedForByHand}) OR ({IsWorthAnotherTry}) OR ({WasPutOffAndIsWantedNow}))
        """;

    private static readonly string Statements =
        $"{RefreshArguments}; {JoinOtherSources}; {InsertOrRequeue}; {SharedDownloads.MoveToActiveSources}";

    /// <param name="database">Its transaction must hold <see cref="LockQueue"/>.</param>
    public static async Task RunAsync(NpgsqlConnection database, List<JobRequest> requests, JobOwner owner, bool isByHand = false)
    {
        if (requests.Count == 0)
        {
            return;
        }

        var rows = requests.DistinctBy(request => request.Id).Select(request => new
        {
            request.Id,
            request.Kind,
            request.Title,
            request.Host,
            request.Arguments,
            request.Category,
            request.Priority,
            request.Lane,
            request.Resource,
            request.Role,
            OwnSettings = request.Settings is null ? null : Sql.ToJson(request.Settings),
            Delay = request.Delay.TotalSeconds,
        });
        var arguments = new
        {
            rows = Sql.ToJson(rows),
            ids = requests.Select(request => request.Id).ToArray(),
            worthAnotherTry = requests.Where(request => request.IsWorthAnotherTry).Select(request => request.Id).ToArray(),
            owner.Source,
            owner.OtherSources,
            owner.Task,
            owner.OwnSettings,
            owner.IsHeld,
            isByHand,
        };
        await database.ExecuteAsync(Statements, arguments);
    }
}
