using System.Data.Common;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Cluster;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Lada.Grains.Jobs.Queue;

[Alias("download-queue")]
internal interface IQueueGrain : IGrainWithStringKey
{
    /// <summary>Queues a job. A download that is asked for by hand is taken up again even if it has failed or was cancelled.</summary>
    [Alias("add"), Repeatable]
    Task AddAsync(JobRequest request, string? source = null, bool isByHand = true);

    [Alias("cancel"), Repeatable]
    Task CancelAsync(string id);

    /// <summary>With no id, all that have failed.</summary>
    [Alias("retry"), Repeatable]
    Task RetryAsync(string? id);

    /// <summary>All failed downloads that a source wants.</summary>
    [Alias("retry-source"), Repeatable]
    Task RetrySourceAsync(string source);

    /// <param name="changes">Each must pass <see cref="QueueSettings.With"/>.</param>
    [Alias("change"), Repeatable]
    Task ChangeAsync(Dictionary<string, string> changes);

    [Alias("status"), AlwaysInterleave]
    Task<QueueStatus> GetStatusAsync();

    /// <summary>Something may be ready to start.</summary>
    [Alias("wake"), AlwaysInterleave, OneWay]
    Task WakeAsync();
}

internal static class QueueCalls
{
    /// <returns>The job's id.</returns>
    public static async Task<string> EnqueueAsync(this IGrainFactory grains, JobRequest request)
    {
        await grains.Get<IQueueGrain>().AddAsync(request);
        return request.Id;
    }
}

/// <param name="Halt">Why no download runs; null if they may.</param>
[GenerateSerializer, Immutable, Alias("queue-status")]
internal sealed record QueueStatus(QueueSettings Settings, string? Halt, bool HasFetchSilo);

/// <summary>Starts jobs within the limits of their lanes, and keeps them running. It lives on any silo, so that work can wait.</summary>
[GrainType("download-queue")]
internal sealed class QueueGrain(
    [PersistentState("download-queue")] IPersistentState<QueueSettings> settings,
    QueueStore store,
    QueueEdits edits,
    SiloRoles roles,
    TimeProvider time,
    ILogger<QueueGrain> log) : Grain, IQueueGrain
{
    private static readonly TimeSpan BusyPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan IdlePeriod = TimeSpan.FromSeconds(10);

    private readonly Pacing pacing = new(time);
    private IGrainTimer? timer;
    private bool isWoken;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        timer = this.RegisterGrainTimer(TickAsync, new GrainTimerCreationOptions(TimeSpan.Zero, BusyPeriod) { Interleave = true });
        return Task.CompletedTask;
    }

    public Task AddAsync(JobRequest request, string? source, bool isByHand) =>
        ThenWakeAsync(store.AddAsync(request, source, isByHand));

    public Task CancelAsync(string id) => ThenWakeAsync(edits.CancelAsync(id));

    public Task RetryAsync(string? id) => ThenWakeAsync(id is null ? edits.RetryFailedAsync() : edits.RetryAsync(id));

    public Task RetrySourceAsync(string source) => ThenWakeAsync(edits.RetrySourceAsync(source));

    public Task ChangeAsync(Dictionary<string, string> changes)
    {
        var changed = settings.State;
        foreach (var (name, value) in changes)
        {
            changed = changed.With(name, value);
        }

        return ThenWakeAsync(settings.SaveAsync(changed));
    }

    public Task<QueueStatus> GetStatusAsync() =>
        Task.FromResult(new QueueStatus(settings.State, WhyNetworkIsHalted(), roles.AnyHas(Role.Fetch)));

    public Task WakeAsync()
    {
        isWoken = true;
        timer?.Change(TimeSpan.Zero, BusyPeriod);
        return Task.CompletedTask;
    }

    private async Task ThenWakeAsync(Task change)
    {
        await change;
        await WakeAsync();
    }

    private string? WhyNetworkIsHalted()
    {
        if (settings.State.Paused)
        {
            return "The queue is paused.";
        }

        if (!roles.AnyHas(Role.Fetch))
        {
            return JobWording.NoSiloWith(Role.Fetch);
        }

        var quiet = QuietSpan.Parse(settings.State.QuietHours);
        var now = TimeOnly.FromDateTime(time.GetLocalNow().DateTime);
        return quiet is not null && quiet.Covers(now) ? $"Quiet hours last until {quiet.Until:HH:mm}." : null;
    }

    private async Task TickAsync()
    {
        try
        {
            isWoken = false;
            var isBusy = await DispatchAsync();
            var pause = isBusy ? BusyPeriod : IdlePeriod;
            timer?.Change(isWoken ? TimeSpan.Zero : pause, BusyPeriod);
        }
        catch (DbException failure)
        {
            log.LogWarning("The queue waits for the database: {Reason}", failure.Message);
            timer?.Change(IdlePeriod, BusyPeriod);
        }
    }

    /// <returns>True if something runs or is about to.</returns>
    private async Task<bool> DispatchAsync()
    {
        var mayUseNetwork = WhyNetworkIsHalted() is null;
        var presentRoles = roles.InCluster();
        var running = await store.ListRunningAsync();
        var halted = running.FindAll(job => !presentRoles.HasFlag(job.Role) || (job.Lane == Lane.Network && !mayUseNetwork));
        if (halted.Count > 0)
        {
            await store.InterruptAsync([.. halted.Select(job => job.Id)]);
            running.RemoveAll(halted.Contains);
        }

        var due = await store.FindDueAsync(within: IdlePeriod);
        var hasDownloadsToStart = due.InNetworkLane && mayUseNetwork;
        if (hasDownloadsToStart)
        {
            await FillNetworkLaneAsync(running);
        }

        if (due.InLocalLanes)
        {
            await FillLocalLanesAsync(running, presentRoles);
        }

        await KeepRunningAsync(running);
        return running.Count > 0 || hasDownloadsToStart || due.InLocalLanes;
    }

    // Transfers and lookups are picked in one order. They share a host's gap, so neither may always come first.
    private async Task FillNetworkLaneAsync(List<RunningJob> running)
    {
        var limits = settings.State;
        var gaps = HostGaps.Parse(limits.Gaps)!;
        while (true)
        {
            var transfers = Slots.ForTransfers(running, limits);
            var lookups = Slots.ForLookups(running);
            if (!transfers.IsAnyFree && !lookups.IsAnyFree)
            {
                return;
            }

            var next = await store.StartNextDownloadAsync(transfers, lookups, pacing.ListRestingHosts(gaps));
            if (next is null)
            {
                return;
            }

            running.Add(next);
            pacing.NoteStart(next.Host);
        }
    }

    private async Task FillLocalLanesAsync(List<RunningJob> running, Role presentRoles)
    {
        while (await store.StartNextLocalAsync(Slots.ForLocalLanes(running), presentRoles) is { } next)
        {
            running.Add(next);
        }
    }

    private async Task KeepRunningAsync(List<RunningJob> running)
    {
        var downloads = running.Count(job => job.Lane == Lane.Network);
        var bandwidthShare = settings.State.Bandwidth / Math.Max(1, downloads);

        // A call to a silo that has just died hangs or fails. The next tick asks again.
        Task calls = Task.WhenAll(running.Select(job => CallAsync(job, bandwidthShare)));
        await calls.WaitAsync(BusyPeriod, time)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    private Task CallAsync(RunningJob job, long bandwidthShare) =>
        RoleHint.CallAsync(job.Role, () => GrainFactory.Get<IDownloadGrain>(job.Id).KeepRunningAsync(job.Role, bandwidthShare));
}
