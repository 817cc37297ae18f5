using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Hosting;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>Keyed by <see cref="StreamJob.Key"/>, so that all who watch one rendition share its work.</summary>
[Alias("stream")]
internal interface IStreamGrain : IGrainWithStringKey
{
    public const int PieceLength = 1 << 20;

    /// <summary>Puts the segment into the cache, and works ahead from there.</summary>
    [Alias("make"), Repeatable]
    Task<SegmentOutcome> MakeAsync(StreamJob job, int segment, CancellationToken cancel);

    /// <summary>A player has been given this segment from the cache.</summary>
    [Alias("served"), OneWay]
    Task NoteServedAsync(StreamJob job, int segment);

    /// <summary>A viewer has left. If others are still there, their next request starts the work again.</summary>
    [Alias("release"), Repeatable]
    Task ReleaseAsync();

    /// <summary>Only for a web silo that does not share the cache folder.</summary>
    /// <returns>A piece that is shorter than <see cref="PieceLength"/> at the end, or null if the file is not there.</returns>
    [Alias("read"), Repeatable]
    Task<byte[]?> ReadAsync(string name, long offset);
}

/// <summary>It stores nothing. If its silo dies, the next request activates it on another, which goes on from the cache.</summary>
[GrainType("stream"), OnRenderSilo, Reentrant]
internal sealed class StreamGrain(
    TranscodeRunner runner, StreamCache cache, TranscodeSlots slots, TimeProvider time, IHostApplicationLifetime lifetime)
    : Grain, IStreamGrain
{
    // Well within the time that a grain's call may take.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan CheckPeriod = TimeSpan.FromSeconds(2);

    private Transcoder? transcoder;

    public async Task<SegmentOutcome> MakeAsync(StreamJob job, int segment, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel, lifetime.ApplicationStopping);
        patience.CancelAfter(LongestWait);
        try
        {
            var outcome = await TranscoderFor(job).MakeAsync(segment, patience.Token);
            if (outcome.State == SegmentState.Busy && !transcoder!.IsRunning)
            {
                // Another silo may have room.
                DeactivateOnIdle();
            }

            return outcome;
        }
        catch (OperationCanceledException)
        {
            return SegmentOutcome.Pending;
        }
    }

    public Task NoteServedAsync(StreamJob job, int segment)
    {
        TranscoderFor(job).KeepAheadOf(segment);
        return Task.CompletedTask;
    }

    public Task ReleaseAsync()
    {
        transcoder?.StopIdle(TimeSpan.Zero);
        return Task.CompletedTask;
    }

    public Task<byte[]?> ReadAsync(string name, long offset)
    {
        var path = cache.PathOf(this.Id(), name);
        return Task.Run(() =>
        {
            using var file = cache.Touch(path) ? Disk.TryOpenRead(path) : null;
            return file is null ? null : Disk.Read(file, new byte[IStreamGrain.PieceLength], offset).ToArray();
        });
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        transcoder?.StopAsync() ?? Task.CompletedTask;

    private Transcoder TranscoderFor(StreamJob job)
    {
        if (transcoder is null)
        {
            transcoder = new Transcoder(job, runner, cache, slots, time);
            this.RegisterGrainTimer(StopIdleAsync, new GrainTimerCreationOptions(CheckPeriod, CheckPeriod) { Interleave = true });
        }

        return transcoder;
    }

    private Task StopIdleAsync()
    {
        transcoder!.StopIdle(Transcoder.IdleLimit);
        return Task.CompletedTask;
    }
}
