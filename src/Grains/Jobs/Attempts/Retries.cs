using Lada.Grains.Platform.Http;

namespace Lada.Grains.Jobs.Attempts;

/// <param name="Wait">Null if the job has failed for good.</param>
/// <param name="HostWait">How long nothing else is asked of its host, or for lack of space of any host.</param>
/// <param name="IsWorthReporting">True at most once for one stretch of trouble.</param>
internal sealed record RetryPlan(int Failures, int UnexplainedFailures, TimeSpan? Wait, TimeSpan? HostWait, bool IsWorthReporting);

/// <summary>When a job is tried again. These waits are stored in its row, so that they outlast the process.</summary>
internal static class Retries
{
    public const int MostUnexplainedFailures = 4;

    /// <summary>A job that was running at so many crashes in a row, and got no further, is taken to be their cause.</summary>
    public const int MostCrashes = 3;

    public static readonly string CrashedTooOften =
        $"Lada has died {MostCrashes} times in a row while this was running, so it is not started again by itself. "
        + "The server's log may say why; too little memory is a common cause.";

    public static readonly TimeSpan LongestBackOff = TimeSpan.FromMinutes(30);
    public static readonly TimeSpan LongestRetryAfter = TimeSpan.FromDays(2);
    public static readonly TimeSpan StreamWait = TimeSpan.FromMinutes(20);

    // Some hours of trying.
    private const int FailuresWorthReporting = 15;

    private static readonly TimeSpan DiskWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestHoldWhileUnreachable = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan LongestGrownHold = TimeSpan.FromHours(4);

    /// <summary>One to two seconds at first, then twice as long each time.</summary>
    /// <param name="jitter">From 0 to 1, so that what failed together does not return together.</param>
    public static TimeSpan BackOff(int failures, double jitter) =>
        TimeSpan.FromSeconds(Math.Min(Math.Pow(2, failures), LongestBackOff.TotalSeconds) * (1 + jitter) / 2);

    /// <summary>
    /// Null if the job is to run again at once. Before their last try, the jobs that crashed together are spread over half a minute,
    /// so that the one at fault does not take the others with it.
    /// </summary>
    public static TimeSpan? WaitAfterCrash(int crashes, double jitter) =>
        crashes == MostCrashes - 1 ? TimeSpan.FromSeconds(30 * jitter) : null;

    /// <summary>A long hold on a host, which doubles each time that the host still refuses.</summary>
    public static TimeSpan GrowHold(TimeSpan first, int earlierHolds) =>
        Shorter(first * Math.Pow(2, Math.Min(earlierHolds, 10)), LongestGrownHold);

    /// <param name="hasAdvanced">The attempt got further than any before it, so the count of failures begins anew.</param>
    public static RetryPlan Plan(FetchException failure, Job job, bool hasAdvanced, int hostFailures, double jitter)
    {
        var plan = PlanWithHold(failure, job, hasAdvanced, hostFailures, jitter);
        if (job.Category != JobCategory.Extra || failure.Kind == FailureKind.NoSpace || plan.HostWait is not { } hold)
        {
            return plan;
        }

        // Nothing depends on an extra, so it waits by itself and holds up nothing else from its host.
        return plan with { Wait = Longer(plan.Wait ?? hold, hold), HostWait = null };
    }

    private static RetryPlan PlanWithHold(FetchException failure, Job job, bool hasAdvanced, int hostFailures, double jitter)
    {
        var failures = hasAdvanced ? 1 : job.Failures + 1;
        var unexplained = hasAdvanced ? 0 : job.UnexplainedFailures;
        if (failure.Kind == FailureKind.Unexplained)
        {
            unexplained++;
        }

        var backOff = BackOff(failures, jitter);
        var plan = new RetryPlan(failures, unexplained, backOff, HostWait: null, IsWorthReporting: failures == FailuresWorthReporting);
        TimeSpan? askedFor = failure.RetryAfter is { } wait ? Shorter(Longer(wait, backOff), LongestRetryAfter) : null;
        switch (failure.Kind)
        {
            case FailureKind.Transient:
            case FailureKind.Unexplained when unexplained < MostUnexplainedFailures:
                return plan;

            case FailureKind.Unreachable:
                return plan with { HostWait = Shorter(BackOff(hostFailures + 1, jitter), LongestHoldWhileUnreachable) };

            case FailureKind.RateLimited:
                return plan with { HostWait = askedFor ?? HoldAfterRateLimit(failure, hostFailures, jitter) };

            case FailureKind.NotYet:
                return plan with { Failures = 0, Wait = askedFor ?? StreamWait, IsWorthReporting = false };

            case FailureKind.NoDisk or FailureKind.NoSpace:
                // An extra leaves no hold behind, so its own error tells whether it has been reported.
                var isNewTrouble = hostFailures == 0 && (job.Category != JobCategory.Extra || job.Error is null);
                return plan with { Failures = job.Failures, Wait = DiskWait, HostWait = DiskWait, IsWorthReporting = isNewTrouble };

            default:
                return plan with { Wait = null, IsWorthReporting = true };
        }
    }

    // For a host that has not said how long to wait. The usual wait begins at 16 to 32 seconds.
    private static TimeSpan HoldAfterRateLimit(FetchException failure, int hostFailures, double jitter) =>
        failure.FirstHold is { } first ? GrowHold(first, hostFailures) : BackOff(hostFailures + 5, jitter);

    private static TimeSpan Shorter(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private static TimeSpan Longer(TimeSpan one, TimeSpan other) => one > other ? one : other;
}
