namespace Lada.Grains.Library.Scanning;

/// <summary>Runs at the end of each scan, for what a feature keeps in step with a single file.</summary>
internal interface IScanStep
{
    /// <summary>Stored with its problem, so it never changes.</summary>
    string Name { get; }

    Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel);
}

/// <param name="Summary">Null if there was nothing to do.</param>
internal sealed record StepOutcome(string? Summary = null, ScanProblem? Problem = null);
