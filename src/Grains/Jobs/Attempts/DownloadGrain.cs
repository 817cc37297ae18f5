using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Storage;

namespace Lada.Grains.Jobs.Attempts;

/// <summary>Call it through <see cref="RoleHint"/>, so that it is activated on a silo that can run its job.</summary>
[Alias("download")]
internal interface IDownloadGrain : IGrainWithStringKey
{
    /// <summary>The queue calls this every second. If the job's silo has died, that call begins an attempt on another.</summary>
    /// <param name="rate">Its share of the bandwidth cap, in bytes a second; 0 for no limit.</param>
    [Alias("keep-running")]
    Task KeepRunningAsync(Role role, long rate);

    /// <summary>The latest ones, the oldest first.</summary>
    [Alias("attempts"), AlwaysInterleave, Repeatable]
    Task<List<AttemptRecord>> ListAttemptsAsync();

    /// <summary>Deletes its state, once its row has left the queue.</summary>
    [Alias("forget"), Repeatable]
    Task ForgetAsync();
}

/// <summary>
/// Runs the attempts of one job in the background, be it a download or local work, and stores how each has gone.
/// The job's state and its place in the queue belong to its row of the table downloads.
/// </summary>
[GrainType("download"), OnHintedSilo, CollectionAgeLimit(Minutes = 2)]
internal sealed class DownloadGrain(
    [PersistentState("download")] IPersistentState<AttemptHistory> history,
    AttemptStore store,
    AttemptRunner runner,
    OwnRoles roles,
    ILocalSiloDetails silo,
    TimeProvider time,
    ILogger<DownloadGrain> log) : Grain, IDownloadGrain, IDisposable
{
    private static readonly TimeSpan PauseAfterOutage = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource stop = new();
    private Task work = Task.CompletedTask;
    private Meter? meter;

    public async Task KeepRunningAsync(Role role, long rate)
    {
        if (!work.IsCompleted)
        {
            meter!.Rate = rate;
            return;
        }

        // The grain was placed here while no silo with the role was ready. It migrates by the role hint of this call.
        // It must not just deactivate: the queue's silo has cached this address, and would activate it here again.
        if (!roles.Has(role))
        {
            MigrateOnIdle();
            return;
        }

        if (await store.ClaimAsync(this.Id()) is { } job)
        {
            meter = new Meter(time) { Rate = rate };
            work = RunAsync(job, meter);
        }
    }

    public Task<List<AttemptRecord>> ListAttemptsAsync()
    {
        var attempts = history.State.Attempts;
        if (work.IsCompleted && history.State.HasOpenAttempt())
        {
            attempts = [.. attempts.SkipLast(1), attempts[^1] with { Result = AttemptResult.Crashed }];
        }

        return Task.FromResult(attempts);
    }

    public async Task ForgetAsync()
    {
        if (work.IsCompleted)
        {
            await history.ClearStateAsync();
            DeactivateOnIdle();
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await stop.CancelAsync();
        await work.WaitAsync(cancellationToken);
    }

    public void Dispose() => stop.Dispose();

    // Its steps run as turns of the grain, so the state has one writer.
    private async Task RunAsync(Job job, Meter attemptMeter)
    {
        // A job is nobody's request, so the limits of the account that has happened to wake the queue do not apply.
        RequestContext.Clear();
        try
        {
            var hasCrashed = history.State.HasOpenAttempt();
            if (!hasCrashed || await MayRunAfterCrashAsync(job))
            {
                await RunAttemptAsync(job, attemptMeter);
            }

            if (!stop.IsCancellationRequested)
            {
                await GrainFactory.Get<IQueueGrain>().WakeAsync();
            }
        }
        catch (InconsistentStateException)
        {
            // Another activation has written meanwhile. Orleans reloads a grain by itself only when this escapes a call.
            DeactivateOnIdle();
        }
        catch (Exception failure)
        {
            // The row still says that it runs, so it is tried again; not at once, in case this happens each time.
            log.LogWarning("An attempt at the task {Id} was not stored: {Reason}", job.Id, failure.Message);
            await Task.WhenAny(Task.Delay(PauseAfterOutage, time, stop.Token));
        }
    }

    private async Task<bool> MayRunAfterCrashAsync(Job job)
    {
        var crashed = history.State.NoteCrash(job);
        if (crashed.Crashes >= Retries.MostCrashes)
        {
            log.LogError("{Title} (task {Id}): {Reason}", job.Title, job.Id, Retries.CrashedTooOften);
            await store.GiveUpAsync(job, Retries.CrashedTooOften);

            // If someone tries it again, the count begins anew.
            await history.SaveAsync(crashed with { Crashes = 0 });
            return false;
        }

        await history.SaveAsync(crashed);
        if (Retries.WaitAfterCrash(crashed.Crashes, Random.Shared.NextDouble()) is { } wait)
        {
            await store.PostponeAsync(job, wait);
            return false;
        }

        return true;
    }

    private async Task RunAttemptAsync(Job job, Meter attemptMeter)
    {
        // The beginning is stored first, or a job that kills the process would leave no trace.
        var siloName = $"{silo.DnsHostName} ({silo.SiloAddress.Endpoint})";
        await history.SaveAsync(history.State.Begin(job, siloName, time.GetUtcNow()));

        // The end stays in memory even if it cannot be stored, so that an outage of the database is not taken for a crash.
        var cancel = stop.Token;
        try
        {
            var end = await Task.Run(() => runner.RunAsync(job, attemptMeter, cancel), CancellationToken.None);
            history.State = history.State.End(end, time.GetUtcNow());
        }
        catch (Exception failure)
        {
            var end = new AttemptEnd(AttemptResult.Failed, job.DoneBytes, $"Its end could not be stored: {failure.Message}");
            history.State = history.State.End(end, time.GetUtcNow());
            throw;
        }

        await history.WriteStateAsync();
    }
}
