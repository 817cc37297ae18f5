using System.Data.Common;
using Lada.Grains.Jobs.Running;
using Lada.Grains.Platform.Cluster;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Lada.Grains.Jobs.Queue;

[Alias("download-queue")]
internal interface IQueueGrain : IGrainWithStringKey
{
    /// <summary>Queues a task. Asked by hand, it is also taken up again if it has failed or was cancelled.</summary>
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

/// <param name="Halt">Why nothing runs; null if downloads may.</param>
[GenerateSerializer, Immutable, Alias("queue-status")]
internal sealed record QueueStatus(QueueSettings Settings, string? Halt, bool HasFetchSilo);

/// <summary>Starts downloads within the limits, and keeps them running. It lives on any silo, so that work can wait.</summary>
[GrainType("download-queue")]
internal sealed class QueueGrain(
    [PersistentState("download-queue")] IPersistentState<QueueSettings> settings,
    QueueStore store,
    QueueEdits edits,
    SiloRoles roles,
    TimeProvider time,
    ILogger<QueueGrain> log) : Grain, IQueueGrain
{
    private const int LookupsAtOnce = 3;
    private const int LookupsPerHost = 1;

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

    public Task ChangeAsync(Dictionary<string, string> changes) =>
        ThenWakeAsync(settings.SaveAsync(changes.Aggregate(settings.State, (changed, change) => changed.With(change.Key, change.Value))));

    public Task<QueueStatus> GetStatusAsync() => Task.FromResult(new QueueStatus(settings.State, Halt(), roles.AnyHas(Role.Fetch)));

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

    private string? Halt() =>
        settings.State.Paused ? "The queue is paused."
        : !roles.AnyHas(Role.Fetch) ? "No silo with the fetch role is running. Start one, or add fetch to LADA_ROLES."
        : QuietSpan.Parse(settings.State.QuietHours) is { } quiet && quiet.Covers(TimeOnly.FromDateTime(time.GetLocalNow().DateTime))
            ? $"Quiet hours last until {quiet.Until:HH:mm}."
        : null;

    private async Task TickAsync()
    {
        try
        {
            isWoken = false;
            var isBusy = await DispatchAsync();
            timer?.Change(isWoken ? TimeSpan.Zero : isBusy ? BusyPeriod : IdlePeriod, BusyPeriod);
        }
        catch (DbException failure)
        {
            log.LogWarning("The download queue waits for the database: {Reason}", failure.Message);
            timer?.Change(IdlePeriod, BusyPeriod);
        }
    }

    /// <returns>True if something runs or is about to.</returns>
    private async Task<bool> DispatchAsync()
    {
        if (Halt() is not null)
        {
            await store.InterruptAsync();
            return false;
        }

        var (limits, running) = (settings.State, await store.RunningAsync());
        if (running.Count == 0 && !await store.HasAnyDueWithinAsync(IdlePeriod))
        {
            return false;
        }

        await FillAsync(running, limits);
        var share = limits.Bandwidth / Math.Max(1, running.Count);

        // A call to a silo that has just died hangs or fails. The next tick asks again.
        Task calls = Task.WhenAll(running.Select(slot => GrainFactory.Get<IDownloadGrain>(slot.Id).KeepRunningAsync(share)));
        await calls.WaitAsync(BusyPeriod, time)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return true;
    }

    // Transfers and lookups are picked in one order. They share a host's gap, so neither may always come first.
    private async Task FillAsync(List<QueueStore.Slot> running, QueueSettings limits)
    {
        var gaps = HostGaps.Parse(limits.Gaps)!;
        while (true)
        {
            var transfers = QueueStore.FreePlaces.Beside(running.Where(slot => !slot.IsLookup), limits.AtOnce, limits.PerHost);
            var lookups = QueueStore.FreePlaces.Beside(running.Where(slot => slot.IsLookup), LookupsAtOnce, LookupsPerHost);
            if (!transfers.Exist && !lookups.Exist)
            {
                return;
            }

            var next = await store.StartNextAsync(transfers, lookups, pacing.ListRestingHosts(gaps));
            if (next is null)
            {
                return;
            }

            running.Add(next);
            pacing.NoteStart(next.Host);
        }
    }
}
