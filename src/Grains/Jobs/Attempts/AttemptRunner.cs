using System.Data.Common;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Jobs.Attempts;

/// <summary>Runs one attempt, stores its progress while it lasts, and then what came of it.</summary>
internal sealed class AttemptRunner(
    IEnumerable<IJobKind> kinds,
    IFolderScan scan,
    IDiskFinder disks,
    AttemptStore store,
    DownloadOptions options,
    IGrainFactory grains,
    TimeProvider time,
    ILogger<AttemptRunner> log)
{
    private static readonly TimeSpan ReportPeriod = TimeSpan.FromMilliseconds(500);

    // Longer than joining the streams of a very large video takes on a slow disk.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromHours(2);

    // Long enough for another download's folder to be read, and short enough to waste little of a transfer's slot.
    private static readonly TimeSpan LongestWaitInNetworkLane = TimeSpan.FromSeconds(2);

    /// <summary>If it is stopped, the row stays as it is, and so the next silo that is asked takes it up.</summary>
    public async Task<AttemptEnd> RunAsync(Job job, Meter meter, CancellationToken cancel)
    {
        using var wanted = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var attempt = new Attempt(job, meter, options, wanted.Token) { Store = store, Disks = disks };
        var work = Task.Run(() => WorkAsync(attempt), CancellationToken.None);
        try
        {
            return await SeeThroughAsync(attempt, meter, WatchDisksAsync(attempt, work), wanted);
        }
        finally
        {
            // Work that is stuck on a disk keeps its folder locked, so that the next attempt cannot write beside it.
            const TaskContinuationOptions AtOnce = TaskContinuationOptions.ExecuteSynchronously;
            _ = work.ContinueWith(_ => attempt.Dispose(), CancellationToken.None, AtOnce, TaskScheduler.Default);
        }
    }

    private static async Task<WorkResult> WatchDisksAsync(Attempt attempt, Task<WorkResult> work)
    {
        try
        {
            await DiskWatch.UntilEndAsync(work, attempt.ProbeDisksAsync);
        }
        catch (DiskNotAnsweringException failure)
        {
            throw attempt.Abort(FailureKinds.Classify(failure, attempt));
        }

        return await work;
    }

    private async Task<AttemptEnd> SeeThroughAsync(
        Attempt attempt, Meter meter, Task<WorkResult> work, CancellationTokenSource wanted)
    {
        await ReportUntilEndAsync(attempt, meter, work, wanted);

        WorkResult result;
        try
        {
            result = await work;
        }
        catch (Exception) when (wanted.IsCancellationRequested)
        {
            return new AttemptEnd(AttemptResult.Interrupted, attempt.Progress.Done);
        }
        catch (Exception failure)
        {
            return await FailAsync(attempt, attempt.Fault ?? FailureKinds.Classify(failure, attempt));
        }

        if (!result.IsInLibrary)
        {
            // The logins are masked now, as an attempt in the disk's lane no longer knows them.
            var masked = result.Outcome with { Summary = attempt.FetchContext.Hide(result.Outcome.Summary) };
            await store.MoveToDiskLaneAsync(attempt, new PendingOutcome(masked, [.. attempt.FoldersToScan]));
            return new AttemptEnd(AttemptResult.Fetched, attempt.Progress.Done);
        }

        if (await store.FinishAsync(attempt, result.Outcome))
        {
            await attempt.TryDeleteFolderAsync();
        }

        return new AttemptEnd(AttemptResult.Done, attempt.Progress.Done);
    }

    private async Task<WorkResult> WorkAsync(Attempt attempt)
    {
        var job = attempt.Job;
        var kind = kinds.Single(kind => kind.Name == job.Kind);
        if (job.PendingOutcome is not null)
        {
            var pending = Sql.FromJson<PendingOutcome>(job.PendingOutcome);
            attempt.ContinueLog();
            pending.Folders.ForEach(attempt.ScanAfterwards);
            await TryAddToLibraryAsync(kind, attempt, patience: null);
            return new WorkResult(pending.Outcome, IsInLibrary: true);
        }

        attempt.Settings = await FindSettingsAsync(job);
        attempt.FetchContext = ContextFor(attempt.Settings);
        attempt.FetchContext = attempt.FetchContext with { Cookies = ReadCookies(attempt.Settings) };
        var outcome = await RunKindAsync(kind, attempt);
        return new WorkResult(outcome, await TryAddToLibraryAsync(kind, attempt, LongestWaitInNetworkLane));
    }

    private async Task<Outcome> RunKindAsync(IJobKind kind, Attempt attempt)
    {
        try
        {
            return await kind.RunAsync(attempt);
        }
        catch (FetchException) when (attempt.FoldersToScan.Count > 0)
        {
            // What it has saved before the failure is shown too. If a scan is running, a later one finds it.
            await scan.TryScanAsync(attempt.FoldersToScan, LongestWaitInNetworkLane, attempt.Cancel);
            throw;
        }
    }

    private async Task<bool> TryAddToLibraryAsync(IJobKind kind, Attempt attempt, TimeSpan? patience)
    {
        if (attempt.FoldersToScan.Count == 0)
        {
            return true;
        }

        attempt.Step = "Adding it to the library";
        if (!await scan.TryScanAsync(attempt.FoldersToScan, patience, attempt.Cancel))
        {
            return false;
        }

        await kind.AfterScanAsync(attempt);
        return true;
    }

    private async Task<SourceSettings?> FindSettingsAsync(Job job)
    {
        if (job.Source is not null)
        {
            var source = await grains.Get<ISourceGrain>(job.Source).GetAsync();
            return source?.Settings;
        }

        return job.OwnSettings is null ? null : Sql.FromJson<SourceSettings>(job.OwnSettings);
    }

    private static FetchContext ContextFor(SourceSettings? settings) => new(WebAddresses.Parse(settings?.Given ?? settings?.Url))
    {
        CookieHeader = settings?.Rule(Rule.CookieHeader),
        UserAgent = settings?.Rule(Rule.UserAgent),
    };

    private static CookieFile? ReadCookies(SourceSettings? settings)
    {
        try
        {
            return settings?.Rule(Rule.Cookies) is { } path ? CookieFile.Read(path) : null;
        }
        catch (FormatException fault)
        {
            throw new FetchException(FailureKind.Permanent, fault.Message);
        }
    }

    private async Task ReportUntilEndAsync(Attempt attempt, Meter meter, Task work, CancellationTokenSource wanted)
    {
        var lastActivity = meter.Bytes + attempt.LinesLogged;
        var lastActiveAt = time.GetTimestamp();
        while (await Task.WhenAny(work, Task.Delay(ReportPeriod, time)) != work)
        {
            var activity = meter.Bytes + attempt.LinesLogged;
            if (activity != lastActivity)
            {
                lastActivity = activity;
                lastActiveAt = time.GetTimestamp();
            }

            // An import may be silent for hours, and so may a download that waits for a scan.
            if (attempt.Job.Lane == Lane.Network && time.GetElapsedTime(lastActiveAt) > LongestSilence)
            {
                var message = $"Nothing has happened for {Formats.Length(LongestSilence.TotalSeconds)}.";
                attempt.Abort(new FetchException(FailureKind.Transient, message));
            }

            if (!await IsStillWantedAsync(attempt, meter))
            {
                await wanted.CancelAsync();
            }
        }
    }

    private async Task<bool> IsStillWantedAsync(Attempt attempt, Meter meter)
    {
        try
        {
            return await store.ReportAsync(attempt, meter.SampleSpeed());
        }
        catch (DbException)
        {
            // The bytes can flow while the database restarts.
            return true;
        }
    }

    private async Task<AttemptEnd> FailAsync(Attempt attempt, FetchException failure)
    {
        var error = attempt.ToShownLine(failure.Message) ?? "It failed.";
        attempt.Log(error);
        var plan = await store.FailAsync(attempt, failure, error);
        if (plan is { IsWorthReporting: true })
        {
            log.LogWarning("{Title} (task {Id}): {Reason}", attempt.Title, attempt.Job.Id, error);
        }

        // With no bytes fetched, the folder holds nothing to resume.
        if (attempt.Progress.Done == 0)
        {
            await attempt.TryDeleteFolderAsync();
        }

        return new AttemptEnd(AttemptResult.Failed, attempt.Progress.Done, error);
    }

    /// <param name="IsInLibrary">False if a scan is running, so that the new files have to wait for it.</param>
    private sealed record WorkResult(Outcome Outcome, bool IsInLibrary);
}
