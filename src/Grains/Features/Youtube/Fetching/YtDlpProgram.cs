using Lada.Grains.Features.Youtube.Installing;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>This silo's yt-dlp. It gives each attempt the version to run, and decides when that is installed or updated.</summary>
internal sealed class YtDlpProgram(
    YtDlpOptions options,
    YtDlpInstaller installer,
    QueueEdits edits,
    Gate gate,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<YtDlpProgram> log) : IProgramCheck, IUpdatableProgram
{
    // Asking for the version takes most of a second. An admin's own program is seen to have changed after this time.
    private static readonly TimeSpan Freshness = TimeSpan.FromMinutes(10);

    private readonly Lock turn = new();
    private readonly Cache<int, FoundYtDlp> found = new(limit: 1);
    private readonly Cache<int, List<ProgramStatus>> statuses = new(limit: 1);
    private Task<UpdateResult>? update;
    private long? lastUpdateAt;
    private long? lastUpdateForFailureAt;
    private int generation;
    private string? versionInUse;

    public string Name => YtDlpStatus.Name;

    private Task<UpdateResult>? RunningUpdate => update is { IsCompleted: false } running ? running : null;

    private long FreshnessPeriod => time.GetUtcNow().Ticks / Freshness.Ticks;

    public async Task<YtDlp> OpenAsync(Attempt attempt)
    {
        await StartUpdateIfDueAsync();

        // Otherwise the first downloads would fail on the old version.
        if (RunningUpdate is { } running)
        {
            var step = attempt.Step;
            attempt.Step = "Waiting while yt-dlp is installed or updated";
            attempt.Log((await running.WaitAsync(attempt.Cancel)).Message);
            attempt.Step = step;
        }

        var program = await FindAndNoticeChangeAsync();
        attempt.ProgramVersion = program.Version ?? "none";
        if (program.Version is null)
        {
            var warning = YtDlpStatus.WarningOf(options, program, InstallRecord.Of(options), time.GetUtcNow());
            throw new FetchException(FailureKind.Permanent, "yt-dlp cannot be used.") { Advice = warning };
        }

        installer.BeginUse(program.Program);
        var isOld = YtDlpVersions.AgeIfOld(program.Version, time.GetUtcNow()) is not null;
        return new YtDlp(program, isOld, gate, attempt, this);
    }

    /// <summary>The attempt no longer needs the version that it was given.</summary>
    public void Close(FoundYtDlp program) => installer.EndUse(program.Program);

    /// <summary>The installed programs have changed, so the next attempt looks for one again.</summary>
    public void ForgetFound() => Interlocked.Increment(ref generation);

    /// <summary>Begins an update if the failure looks like an outdated extractor.</summary>
    /// <returns>The failure to report.</returns>
    public FetchException NoteFailure(FoundYtDlp program, FetchException failure)
    {
        // This attempt has outlasted an update, and so has missed the retry that follows one.
        if (program.Version != versionInUse && failure.Advice is not null)
        {
            return new FetchException(FailureKind.Transient, failure.Message);
        }

        lock (turn)
        {
            if (YtDlpErrors.MayNeedUpdate(failure) && UpdateSchedule.IsDueAfterFailure(options, TimeSince(lastUpdateForFailureAt)))
            {
                lastUpdateForFailureAt = time.GetTimestamp();
                _ = UpdateAsync();
            }
        }

        return failure;
    }

    /// <summary>Joins the update that is under way, if there is one.</summary>
    public Task<UpdateResult> UpdateAsync()
    {
        lock (turn)
        {
            update = RunningUpdate ?? Task.Run(RunUpdateAsync);
            return update;
        }
    }

    /// <summary>It contacts nothing and runs nothing on a Lada that has never been asked for a video.</summary>
    public async Task KeepCurrentAsync()
    {
        if (InstallRecord.Of(options)?.TriedAt is not null)
        {
            await StartUpdateIfDueAsync();
        }

        if (RunningUpdate is null && await edits.HasProgramFailuresAsync())
        {
            await FindAndNoticeChangeAsync();
        }
    }

    public async Task<List<ProgramStatus>> CheckAsync()
    {
        var isUpdating = RunningUpdate is not null;
        var known = await statuses.GetAsync(
            generation, FreshnessPeriod, async () => await YtDlpStatus.DescribeAsync(options, await FindAsync(), time.GetUtcNow()));
        return known.ConvertAll(status => status with { IsUpdating = isUpdating && status.CanUpdate });
    }

    private TimeSpan? TimeSince(long? timestamp) => timestamp is null ? null : time.GetElapsedTime(timestamp.Value);

    private Task<FoundYtDlp> FindAsync() => found.GetAsync(generation, FreshnessPeriod, () => YtDlpFinder.FindAsync(options));

    private async Task<FoundYtDlp> FindAndNoticeChangeAsync()
    {
        var program = await FindAsync();
        if (program.Version is not null && program.Version != versionInUse)
        {
            await edits.RetryWithVersionAsync(program.Version);
            versionInUse = program.Version;
        }

        return program;
    }

    private async Task StartUpdateIfDueAsync()
    {
        var program = await FindAsync();
        var record = InstallRecord.Of(options) ?? new InstallRecord();
        lock (turn)
        {
            if (UpdateSchedule.IsDue(options, record, program, TimeSince(lastUpdateAt), time.GetUtcNow()))
            {
                _ = UpdateAsync();
            }
        }
    }

    private async Task<UpdateResult> RunUpdateAsync()
    {
        var result = await installer.UpdateAsync(lifetime.ApplicationStopping);
        lock (turn)
        {
            lastUpdateAt = time.GetTimestamp();
            ForgetFound();
        }

        log.Log(result.HasWorked ? LogLevel.Information : LogLevel.Warning, "{Message}", result.Message);
        await FindAndNoticeChangeAsync();
        return result;
    }
}
