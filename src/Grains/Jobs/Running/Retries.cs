using Lada.Grains.Platform.Http;

namespace Lada.Grains.Jobs.Running;

/// <param name="Wait">Null if the download has failed for good.</param>
/// <param name="HostWait">How long nothing else is asked of its host, or for lack of space of any host.</param>
/// <param name="IsWorthReporting">True at most once for one stretch of trouble.</param>
internal sealed record RetryPlan(int Failures, int UnexplainedFailures, TimeSpan? Wait, TimeSpan? HostWait, bool IsWorthReporting);

/// <summary>When a download is tried again.</summary>
internal static class Retries
{
    public const int MostUnexplainedFailures = 4;

    public static readonly TimeSpan LongestBackOff = TimeSpan.FromMinutes(30);
    public static readonly TimeSpan LongestRetryAfter = TimeSpan.FromDays(2);
    public static readonly TimeSpan StreamWait = TimeSpan.FromMinutes(20);

    // Some hours of trying.
    private const int FailuresWorthReporting = 15;

    private static readonly TimeSpan DiskWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestGrownHold = TimeSpan.FromHours(4);

    /// <summary>One to two seconds at first, then twice as long each time.</summary>
    /// <param name="jitter">From 0 to 1, so that what failed together does not return together.</param>
    public static TimeSpan BackOff(int failures, double jitter) =>
        TimeSpan.FromSeconds(Math.Min(Math.Pow(2, failures), LongestBackOff.TotalSeconds) * (1 + jitter) / 2);

    /// <summary>A long hold on a host, which doubles each time that the host still refuses.</summary>
    public static TimeSpan GrowHold(TimeSpan first, int earlierHolds) =>
        Shorter(first * Math.Pow(2, Math.Min(earlierHolds, 10)), LongestGrownHold);

    /// <param name="hasAdvanced">The attempt got further than any before it, so the count of failures begins anew.</param>
    public static RetryPlan Plan(FetchException failure, Job download, bool hasAdvanced, int hostFailures, double jitter)
    {
        var plan = PlanWithHold(failure, download, hasAdvanced, hostFailures, jitter);
        if (download.Category != JobCategory.Extra || failure.Kind == FailureKind.NoSpace || plan.HostWait is not { } hold)
        {
            return plan;
        }

        // Nothing depends on an extra, so it waits by itself and holds up nothing else from its host.
        return plan with { Wait = Longer(plan.Wait ?? hold, hold), HostWait = null };
    }

    private static RetryPlan PlanWithHold(FetchException failure, Job download, bool hasAdvanced, int hostFailures, double jitter)
    {
        var failures = (hasAdvanced ? 0 : download.Failures) + 1;
        var doubts = (hasAdvanced ? 0 : download.UnexplainedFailures) + (failure.Kind == FailureKind.Unexplained ? 1 : 0);
        var backOff = BackOff(failures, jitter);
        var plan = new RetryPlan(failures, doubts, backOff, HostWait: null, failures == FailuresWorthReporting);
        var asked = failure.RetryAfter is { } wait ? Shorter(Longer(wait, backOff), LongestRetryAfter) : (TimeSpan?)null;

        // An extra leaves no hold behind, so its own error tells whether it has been reported.
        var isNewTrouble = hostFailures == 0 && (download.Category != JobCategory.Extra || download.Error is null);
        return failure.Kind switch
        {
            FailureKind.Transient => plan,
            FailureKind.Unexplained when doubts < MostUnexplainedFailures => plan,
            FailureKind.Unreachable => plan with { HostWait = Shorter(BackOff(hostFailures + 1, jitter), LongestBackOff / 6) },
            FailureKind.RateLimited when asked is null && failure.FirstHold is { } first => plan with { HostWait = GrowHold(first, hostFailures) },
            FailureKind.RateLimited => plan with { HostWait = asked ?? BackOff(hostFailures + 5, jitter) },
            FailureKind.NotYet => new RetryPlan(Failures: 0, doubts, asked ?? StreamWait, HostWait: null, IsWorthReporting: false),
            FailureKind.NoDisk or FailureKind.NoSpace => new RetryPlan(download.Failures, doubts, DiskWait, DiskWait, isNewTrouble),
            _ => plan with { Wait = null, IsWorthReporting = true },
        };
    }

    private static TimeSpan Shorter(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private static TimeSpan Longer(TimeSpan one, TimeSpan other) => one > other ? one : other;
}
