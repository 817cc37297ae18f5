using System.Net.Http.Json;
using Dapper;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs;

/// <summary>Reports failures, many in one message, and keeps them until the receiver has taken it.</summary>
internal sealed class Webhook(DownloadOptions options, OutboundHttp http, Sql sql, TimeProvider time)
{
    public const int MostListed = 20;

    private int failedPosts;
    private DateTimeOffset nextPostAt;

    /// <summary>False if there is no webhook, and for a while after a post has failed.</summary>
    public bool IsReady => options.Webhook is not null && time.GetUtcNow() >= nextPostAt;

    public async Task ReportAsync(CancellationToken cancel)
    {
        if (!IsReady)
        {
            return;
        }

        // The lock lasts until the transaction ends, so that two silos do not both report.
        await sql.InTransactionAsync(async database =>
        {
            var failures = (await database.QueryAsync<Job>(
                """
                SELECT id, kind, title, source, state, error FROM downloads
                WHERE is_unreported AND (SELECT pg_try_advisory_xact_lock(hashtextextended('webhook', 0))) ORDER BY number
                """)).AsList();
            if (failures.FindAll(failure => failure.Error is not null) is [_, ..] current)
            {
                await PostFailuresAsync(current, cancel);
            }

            var ids = failures.ConvertAll(failure => failure.Id);
            return ids.Count == 0 ? 0 : await database.ExecuteAsync(
                $"{JobSql.LockQueue}; UPDATE downloads SET is_unreported = false WHERE id = ANY(@ids)", new { ids });
        });
    }

    /// <summary>Call it only while <see cref="IsReady"/>.</summary>
    /// <param name="fields">What programs read, beside the text that people do.</param>
    public async Task PostAsync(string headline, IEnumerable<string> lines, Dictionary<string, object> fields, CancellationToken cancel)
    {
        var address = options.Webhook!;
        var text = Prose.Cut(string.Join('\n', lines.Prepend(headline)), 1_900)!;

        // Slack and Mattermost read the first name, Discord the second, and Gotify the third.
        var texts = new Dictionary<string, object> { ["text"] = text, ["content"] = text, ["message"] = text };
        using var content = JsonContent.Create(texts.Concat(fields).ToDictionary());

        // With a length, as small receivers cannot read chunks.
        await content.LoadIntoBufferAsync(cancel);

        // The post counts as failed until it has worked.
        failedPosts++;
        nextPostAt = time.GetUtcNow() + Retries.BackOff(failedPosts, Random.Shared.NextDouble());
        using var answer = await http.SendAsync(
            address, new FetchContext(address), request => (request.Method, request.Content) = (HttpMethod.Post, content), cancel);
        HttpStatuses.EnsureSuccess(answer, time.GetUtcNow());
        failedPosts = 0;
        nextPostAt = default;
    }

    private Task PostFailuresAsync(List<Job> failures, CancellationToken cancel)
    {
        var listed = failures.Take(MostListed).Select(failure => new
        {
            task = failure.Id,
            failure.Kind,
            failure.Title,
            failure.Source,
            failure.Error,
            isFinal = failure.State == TaskState.Failed,
        });
        return PostAsync(
            $"Lada has trouble with {Prose.Count(failures.Count, "download")}.",
            failures.Take(MostListed).Select(failure => $"{failure.Title}: {failure.Error}"),
            new() { ["total"] = failures.Count, ["failures"] = listed.ToList() },
            cancel);
    }
}
