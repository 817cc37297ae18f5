using System.Collections.Concurrent;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;

namespace Lada.Tests.Jobs;

/// <summary>Local work that saves a checkpoint, and then runs until the test ends it.</summary>
internal sealed class GatedWork : IJobKind
{
    public string Name => "gated";

    /// <summary>The checkpoint that each run has begun with.</summary>
    public ConcurrentQueue<string?> Runs { get; } = [];

    public CancellationToken Cancel { get; private set; }

    public TaskCompletionSource<string> Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public JobRequest Request(Lane lane = Lane.Disk, string resource = "gate") => JobRequest.Local(Name, lane, resource);

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        await attempt.SaveCheckpointAsync("a quarter");
        await attempt.ReportNowAsync(0.25, "A quarter");
        Cancel = attempt.Cancel;
        Runs.Enqueue(attempt.ReadCheckpoint<string>());
        return Outcome.Done(await Gate.Task.WaitAsync(attempt.Cancel));
    }
}
