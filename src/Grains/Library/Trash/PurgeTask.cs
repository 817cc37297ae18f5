using Dapper;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Trash;

/// <summary>Deletes for good what has been in the trash for its 30 days.</summary>
internal sealed class PurgeTask(ScanBreaks breaks, TrashBin bin, Sql sql, TimeProvider time) : IJobKind
{
    public const string Kind = "purge";

    private const string IsDue = "state <> 'returning' AND (purge_at <= @now OR state = 'purging')";

    public string Name => Kind;

    private DateTime Now => time.GetUtcNow().UtcDateTime;

    public static JobRequest Request() => JobRequest.Local(Kind, Lane.Disk, DeleteTask.Resource) with { Role = Role.Fetch };

    public Task<bool> IsAnyDueAsync() => sql.FirstAsync<bool>($"SELECT EXISTS (SELECT FROM trash WHERE {IsDue})", new { now = Now });

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var due = await sql.ListAsync<string>($"SELECT id FROM trash WHERE {IsDue} ORDER BY deleted_at", new { now = Now });
        var purged = new List<TrashEntry>();
        var refusals = new List<string>();
        foreach (var ids in due.Chunk(DeleteTask.ItemsAtOnce))
        {
            await using var pause = await breaks.BeginAsync(attempt.Cancel);
            attempt.Report((double)purged.Count / due.Count, "Emptying the trash");

            // Someone may have restored one while this was waiting for the lock.
            var entries = await pause.Database.QueryAsync<TrashEntry>(
                $"SELECT * FROM trash WHERE id = ANY(@ids) AND {IsDue}", new { ids, now = Now });
            foreach (var entry in entries)
            {
                if (await bin.PurgeAsync(pause, entry) is { } refusal)
                {
                    refusals.Add($"{entry.Title}: {refusal}");
                }
                else
                {
                    purged.Add(entry);
                }
            }
        }

        refusals.ForEach(attempt.Log);
        var summary = $"Deleted {Prose.Count(purged.Count, "item")} ({Formats.Size(purged.Sum(entry => entry.Size))}) for good";
        return refusals.Count == 0
            ? Outcome.Done(summary)
            : throw new FetchException(FailureKind.Permanent, $"{summary}. {refusals.Count:N0} stayed in the trash. {refusals[0]}");
    }
}
