using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Dialogue;

/// <param name="ReadsFilms">False leaves out the tracks inside files, since finding them means reading each file whole.</param>
internal sealed record DialogueOptions(bool ReadsFilms);

/// <summary>Reads subtitles for the search. A first run may take days, so a scan only queues it.</summary>
internal sealed class DialogueTask(DialogueOptions options, DialogueStore store, DialogueReader reader, Sql sql, IGrainFactory grains)
    : IJobKind, IScanStep
{
    public const string Kind = "subtitles";

    public string Name => Kind;

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        await store.PruneAsync();
        var isQueued = await sql.FirstAsync<bool>($"SELECT true FROM downloads WHERE kind = '{Kind}' AND state = {JobSql.Queued}");
        if (!isQueued && await ListUnreadAsync() is not [])
        {
            await grains.EnqueueAsync(JobRequest.Local(Kind, Lane.Disk, resource: Kind) with { Priority = Priority.Maintenance });
        }

        return new StepOutcome();
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var unread = await ListUnreadAsync();
        var failed = new HashSet<string>();
        foreach (var (number, source) in unread.Index())
        {
            attempt.Report((double)number / unread.Count, $"Reading the subtitles of {Path.GetFileName(source.Path)}");
            if (await TryReadAsync(source, attempt.Cancel) is { } reason)
            {
                attempt.Log($"{source.Path}: {reason}");
                failed.Add(source.Path);
            }
        }

        var readCount = unread.Select(source => source.Path).Except(failed).Count();
        var summary = $"Read the subtitles of {Prose.Count(readCount, "file")} for the search";
        return failed.Count == 0
            ? Outcome.Done(summary)
            : throw new FetchException(
                FailureKind.Permanent, $"{summary}. Those of {failed.Count:N0} could not be read, such as {failed.First()}.");
    }

    private async Task<List<DialogueSource>> ListUnreadAsync() =>
        (await store.ListUnreadAsync()).FindAll(source => options.ReadsFilms || !source.IsEmbedded);

    /// <returns>Why it could not be read, or null.</returns>
    private async Task<string?> TryReadAsync(DialogueSource source, CancellationToken cancel)
    {
        try
        {
            await store.ReplaceAsync(source, await reader.ReadAsync(source, cancel));
            return null;
        }
        catch (ProgramFailedException failure)
        {
            // It would fail again, so it waits until it has changed.
            await store.ReplaceAsync(source, []);
            return failure.Message;
        }
        catch (Exception failure) when (failure is IOException or FileAbsentException)
        {
            return $"{failure.Message} It is tried again after the next scan.";
        }
    }
}
