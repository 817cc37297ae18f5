using Dapper;
using Lada.Grains.Jobs;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Checksums;

/// <summary>Tells the webhook of damaged files, each once, and keeps them until the receiver has taken the message.</summary>
internal sealed class DamageAlerts(Webhook webhook, Sql sql)
{
    public async Task ReportAsync(CancellationToken cancel)
    {
        if (!webhook.IsReady)
        {
            return;
        }

        // The lock lasts until the transaction ends, so that two silos do not both report.
        await sql.InTransactionAsync(async database =>
        {
            var damaged = (await database.QueryAsync<Checksum>(
                $"""
                SELECT path, reason FROM checksums
                WHERE {Checksum.IsDamaged} AND is_unreported AND (SELECT pg_try_advisory_xact_lock(hashtextextended('damage', 0)))
                ORDER BY path
                """)).AsList();
            if (damaged.Count == 0)
            {
                return;
            }

            var listed = damaged.Take(Webhook.MostListed).Select(file => new { Path = FileNames.Display(file.Path), file.Reason }).ToList();
            await webhook.PostAsync(
                $"Lada has found {Prose.Count(damaged.Count, "damaged file")}.",
                listed.Select(file => $"{file.Path}: {file.Reason}"),
                new() { ["total"] = damaged.Count, ["failures"] = Array.Empty<object>(), ["damage"] = listed },
                cancel);
            await database.ExecuteAsync(
                $"{ChecksumStore.Lock}; UPDATE checksums SET is_unreported = false WHERE path = ANY(@paths)",
                new { paths = damaged.ConvertAll(file => file.Path) });
        });
    }
}
