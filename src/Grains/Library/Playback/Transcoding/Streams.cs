using Lada.Grains.Platform.Cluster;
using Orleans.Runtime.Placement;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>Asks the cluster for segments, on behalf of a player's request.</summary>
internal sealed class Streams(IGrainFactory grains, SiloRoles roles, TimeProvider time)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    // A player that seeks or changes its quality gives its old work up at the same moment.
    private static readonly TimeSpan PatienceWhenBusy = TimeSpan.FromSeconds(1.5);

    /// <summary>Waits until the segment is ready, or is known not to come.</summary>
    public async Task<SegmentOutcome> MakeAsync(StreamJob job, int segment, CancellationToken cancel)
    {
        var startedAt = time.GetTimestamp();
        var refusals = 0;
        while (time.GetElapsedTime(startedAt) < Patience)
        {
            if (!await roles.AnyHasSoonAsync(Role.Render, cancel))
            {
                return new SegmentOutcome(SegmentState.Unavailable, "No silo has the render role (LADA_ROLES), which streaming needs.");
            }

            var silos = roles.ListWith(Role.Render);
            var preferred = refusals > 0 && silos.Count > 1 ? silos[refusals % silos.Count] : null;
            var outcome = await AskAsync(job, segment, preferred, cancel);
            if (outcome.State == SegmentState.Busy)
            {
                refusals++;
            }

            var mayFindRoom = refusals <= silos.Count || time.GetElapsedTime(startedAt) < PatienceWhenBusy;
            if (outcome.State != SegmentState.Pending && !(outcome.State == SegmentState.Busy && mayFindRoom))
            {
                return outcome;
            }

            await Task.Delay(Pause, time, cancel);
        }

        return new SegmentOutcome(SegmentState.Unavailable, "The server is too slow to convert this. Choose a lower quality, or use VLC.");
    }

    /// <summary>Nobody waits for this, so a cached segment is served also while its grain's silo is away.</summary>
    public void NoteServed(StreamJob job, int segment)
    {
        if (roles.AnyHas(Role.Render))
        {
            grains.Get<IStreamGrain>(job.Key()).NoteServedAsync(job, segment).Ignore();
        }
    }

    public Task ReleaseAsync(StreamJob job) =>
        roles.AnyHas(Role.Render) ? grains.Get<IStreamGrain>(job.Key()).ReleaseAsync() : Task.CompletedTask;

    // The hint lasts until this method returns, because it is asynchronous.
    private async Task<SegmentOutcome> AskAsync(StreamJob job, int segment, SiloAddress? preferred, CancellationToken cancel)
    {
        if (preferred is not null)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, preferred);
        }

        return await grains.Get<IStreamGrain>(job.Key()).MakeAsync(job, segment, cancel);
    }
}
