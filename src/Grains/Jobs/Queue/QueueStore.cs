using Dapper;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using static Lada.Grains.Jobs.Queue.JobSql;

namespace Lada.Grains.Jobs.Queue;

/// <summary>Which lanes have a job that waits to start.</summary>
internal sealed record DueWork(bool InNetworkLane, bool InLocalLanes);

/// <summary>Adds jobs to the queue, and picks the next.</summary>
internal sealed class QueueStore(Sql sql)
{
    /// <summary>So many scans, imports and other local jobs are kept, besides those that have not ended.</summary>
    public const int LocalJobsKept = 100;

    private const string RunningColumns = "id, host, weight AS category, lane, resource, role";

    private const string PruneLocalJobs =
        $"""
        DELETE FROM downloads
        WHERE {HasEnded} AND id IN (SELECT id FROM downloads WHERE {IsLocal} ORDER BY number DESC, created_at DESC OFFSET @LocalJobsKept)
        """;

    // A source's new check takes the place of those that have failed.
    private const string DropFailedChecks = $"DELETE FROM downloads WHERE source = @source AND {IsOwnTask} AND state = {Failed}";

    private const string LiftHoldByHand = "DELETE FROM download_holds WHERE @isByHand AND host = @Host AND NOT is_asked_for";

    /// <summary>Queues a job that is a task of its own.</summary>
    public Task AddAsync(JobRequest request, string? source, bool isByHand) => sql.InTransactionAsync(async database =>
    {
        await database.ExecuteAsync(LockQueue);
        await JobInsert.RunAsync(database, [request], new JobOwner(source, request.Id), isByHand);
        var tidying = request.Category == JobCategory.Local ? PruneLocalJobs : $"{DropFailedChecks}; {LiftHoldByHand}";
        return await database.ExecuteAsync(tidying, new { source, request.Host, isByHand, LocalJobsKept });
    });

    public Task<List<RunningJob>> ListRunningAsync() =>
        sql.ListAsync<RunningJob>($"SELECT {RunningColumns} FROM downloads WHERE state = {Running}");

    public async Task<DueWork> FindDueAsync(TimeSpan within)
    {
        const string IsDue = $"state = {Queued} AND due_at <= now() + @within";
        var due = await sql.FirstAsync<DueWork>(
            $"""
            SELECT EXISTS (SELECT FROM downloads WHERE {IsDue} AND lane = {NetworkLane} AND NOT is_held) AS in_network_lane,
                EXISTS (SELECT FROM downloads WHERE {IsDue} AND lane <> {NetworkLane}) AS in_local_lanes
            """,
            new { within });
        return due!;
    }

    /// <summary>Marks the most urgent download that may start as running. Null if none may.</summary>
    /// <param name="restingHosts">Those whose gap between two downloads has not passed yet.</param>
    public Task<RunningJob?> StartNextDownloadAsync(NetworkSlots transfers, NetworkSlots lookups, string[] restingHosts)
    {
        const string HasFreeSlot =
            $"""
            CASE WHEN weight = {Transfer} THEN @mayTransfer AND host <> ALL(@fullForTransfers)
                ELSE @mayLookUp AND host <> ALL(@fullForLookups) END
            """;
        const string HeldHosts = "ARRAY(SELECT host::text FROM download_holds WHERE until > now())";
        const string IsWholeQueueHeld = "EXISTS (SELECT FROM download_holds WHERE host = '*' AND until > now())";
        const string Next =
            $"""
            SELECT id FROM downloads
            WHERE state = {Queued} AND lane = {NetworkLane} AND NOT is_held AND due_at <= now()
                AND {HasFreeSlot} AND host <> ALL(@restingHosts || {HeldHosts}) AND NOT {IsWholeQueueHeld}
            ORDER BY priority DESC, number LIMIT 1
            """;
        var arguments = new
        {
            mayTransfer = transfers.IsAnyFree,
            fullForTransfers = transfers.FullHosts,
            mayLookUp = lookups.IsAnyFree,
            fullForLookups = lookups.FullHosts,
            restingHosts,
        };
        return StartAsync(Next, arguments);
    }

    /// <summary>Marks the oldest job of the other lanes that may start as running. Null if none may.</summary>
    /// <param name="presentRoles">Those that some silo has now.</param>
    public Task<RunningJob?> StartNextLocalAsync(LocalSlots slots, Role presentRoles)
    {
        const string Next =
            $"""
            SELECT id FROM downloads
            WHERE state = {Queued} AND lane <> {NetworkLane} AND due_at <= now()
                AND lane = ANY(@freeLanes) AND resource <> ALL(@BusyResources) AND (role & @presentRoles) = role
            ORDER BY number, created_at LIMIT 1
            """;
        var freeLanes = Array.ConvertAll(slots.FreeLanes, lane => (int)lane);
        return StartAsync(Next, new { freeLanes, slots.BusyResources, presentRoles });
    }

    /// <summary>These running jobs go back to their places, and later resume.</summary>
    public Task InterruptAsync(string[] ids) => sql.ExecuteAsync(
        $"{LockQueue}; UPDATE downloads SET state = {Queued}, claim = claim + 1 WHERE state = {Running} AND id = ANY(@ids)", new { ids });

    private Task<RunningJob?> StartAsync(string next, object arguments) => sql.FirstAsync<RunningJob>(
        $"""
        {LockQueue};
        UPDATE downloads SET state = {Running}, summary = NULL, speed = 0 WHERE state = {Queued} AND id = ({next})
        RETURNING {RunningColumns}
        """,
        arguments);
}
