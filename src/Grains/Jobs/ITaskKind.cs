namespace Lada.Grains.Jobs;

/// <summary>A kind of long work. After a crash it is run again from its start, so it must be safe to repeat.</summary>
internal interface ITaskKind
{
    /// <summary>Stored with each task, so it never changes.</summary>
    string Name { get; }

    /// <returns>One line on what was done.</returns>
    Task<string> RunAsync(IReadOnlyList<string> arguments, TaskProgress progress, CancellationToken cancel);
}

/// <summary>Written by the work, read by its grain. The task counts as queued until the first report.</summary>
internal sealed class TaskProgress
{
    private volatile Step? latest;

    public Step? Latest => latest;

    public void Report(double fraction, string summary) => latest = new Step(Math.Clamp(fraction, 0, 1), summary);

    internal sealed record Step(double Fraction, string Summary);
}
