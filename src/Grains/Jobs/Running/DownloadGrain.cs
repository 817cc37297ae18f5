using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Jobs.Running;

[Alias("download")]
internal interface IDownloadGrain : IGrainWithStringKey
{
    /// <summary>The queue calls this every second. If the download's silo has died, that call begins an attempt on another.</summary>
    /// <param name="rate">Its share of the bandwidth cap, in bytes a second; 0 for no limit.</param>
    [Alias("keep-running")]
    Task KeepRunningAsync(long rate);
}

/// <summary>Runs the attempts of one download in the background. Its stored state is its row of the table downloads.</summary>
[GrainType("download"), OnFetchSilo, CollectionAgeLimit(Minutes = 2)]
internal sealed class DownloadGrain(AttemptStore store, AttemptRunner runner, TimeProvider time, ILogger<DownloadGrain> log)
    : Grain, IDownloadGrain, IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private (Task Work, Meter Meter)? running;

    public async Task KeepRunningAsync(long rate)
    {
        if (running is { Work.IsCompleted: false, Meter: var current })
        {
            current.Rate = rate;
        }
        else if (await store.ClaimAsync(this.Id()) is { } download)
        {
            var (meter, queue, cancel) = (new Meter(time) { Rate = rate }, GrainFactory.Get<IQueueGrain>(), stop.Token);
            running = (Task.Run(() => RunAsync(download, meter, queue, cancel), CancellationToken.None), meter);
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await stop.CancelAsync();
        await (running?.Work ?? Task.CompletedTask).WaitAsync(cancellationToken);
    }

    public void Dispose() => stop.Dispose();

    private async Task RunAsync(Job download, Meter meter, IQueueGrain queue, CancellationToken cancel)
    {
        try
        {
            await runner.RunAsync(download, meter, cancel);
            await (cancel.IsCancellationRequested ? Task.CompletedTask : queue.WakeAsync());
        }
        catch (Exception failure)
        {
            // The row still says that it runs, so it is tried again; not at once, in case this happens each time.
            log.LogWarning("The end of the download {Id} was not stored: {Reason}", download.Id, failure.Message);
            await Task.WhenAny(Task.Delay(TimeSpan.FromSeconds(10), time, cancel));
        }
    }
}
