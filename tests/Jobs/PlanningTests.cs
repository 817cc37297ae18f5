using System.Globalization;
using CsCheck;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Tests.Jobs;

/// <summary>The arithmetic of retries, rates and schedules.</summary>
[Fast]
public class PlanningTests
{
    [Fact]
    public void Network_trouble_is_retried_for_ever_and_never_sooner_than_asked() =>
        Gen.Select(
                Properties.OneOf(FailureKind.Transient, FailureKind.Unreachable, FailureKind.RateLimited),
                Gen.Int[0, 5_000],
                Gen.Double[0, 1],
                Gen.Int[-9, 90_000])
            .HoldsFor(given =>
            {
                var (kind, failures, jitter, seconds) = given;
                var asked = kind == FailureKind.RateLimited ? TimeSpan.FromSeconds(seconds) : (TimeSpan?)null;
                var plan = Retries.Plan(
                    new FetchException(kind, "") { RetryAfter = asked },
                    new Job { Failures = failures },
                    false,
                    failures,
                    jitter);
                Assert.InRange(plan.Wait!.Value, TimeSpan.FromSeconds(1), Retries.LongestBackOff);
                Assert.True(asked is null || plan.HostWait >= asked);
                Assert.True(Retries.BackOff(failures + 1, jitter) >= Retries.BackOff(failures, jitter));
                Assert.Equal(2 * Retries.BackOff(failures, 0), Retries.BackOff(failures, 1));
            });

    [Fact]
    public void An_unknown_error_gets_a_few_tries_and_progress_starts_the_count_again()
    {
        var failure = new FetchException(FailureKind.Unexplained, "");
        var worn = new Job { Failures = 9, UnexplainedFailures = Retries.MostUnexplainedFailures - 1 };
        Assert.Equal(
            new RetryPlan(10, Retries.MostUnexplainedFailures, null, null, true), Retries.Plan(failure, worn, hasAdvanced: false, 0, 1));
        Assert.Equal(new RetryPlan(1, 1, TimeSpan.FromSeconds(2), null, false), Retries.Plan(failure, worn, hasAdvanced: true, 0, 1));
    }

    [Fact]
    public void A_meter_that_is_obeyed_keeps_to_its_rate() =>
        Gen.Select(Gen.Int[10_000, 5_000_000], Gen.Select(Gen.Int[1, 70_000], Gen.Int[0, 300]).List[1, 60]).HoldsFor(given =>
        {
            var (rate, chunks) = given;
            var clock = new HandClock();
            var meter = new Meter(clock) { Rate = rate };
            foreach (var (bytes, idle) in chunks)
            {
                clock.Elapsed += TimeSpan.FromMilliseconds(idle);
                clock.Elapsed += meter.Count(bytes);
                Assert.True(meter.Bytes <= rate * (clock.Elapsed.TotalSeconds + 0.001));
            }

            Assert.True(clock.Elapsed.TotalSeconds <= ((double)meter.Bytes / rate) + (chunks.Sum(chunk => chunk.Item2) / 1000.0) + 0.001);
        });

    [Theory]
    [InlineData("500", 500L)]
    [InlineData("500 kB", 500_000L)]
    [InlineData("1,5G", 1_500_000_000L)]
    [InlineData(" 2 GiB ", 2_147_483_648L)]
    [InlineData("20 Mbit", 2_500_000L)]
    [InlineData("16Mbps", 2_000_000L)]
    [InlineData("1,000", null)]
    [InlineData("-1", null)]
    [InlineData("much", null)]
    public void Sizes_read_as_people_write_them(string text, long? bytes) => Assert.Equal(bytes, Amounts.ParseSize(text));

    [Fact]
    public void A_size_in_a_form_is_saved_unchanged() =>
        Gen.Long[1, 1L << 45].HoldsFor(bytes => Assert.Equal(bytes, Amounts.ParseSize(Amounts.ExactSize(bytes))));

    [Theory]
    [InlineData("18:00-23:30", "18:00-23:30")]
    [InlineData("22–6", "22:00-06:00")]
    [InlineData("8.30 to 24", "08:30-00:00")]
    [InlineData("8-8", null)]
    [InlineData("8", null)]
    [InlineData("8-25", null)]
    [InlineData("1-2-3", null)]
    public void Quiet_hours_read_as_people_write_them(string text, string? tidy) => Assert.Equal(tidy, QuietSpan.Parse(text)?.ToString());

    [Fact]
    public void A_moment_is_in_a_span_or_in_the_rest_of_the_day() =>
        Gen.Int[0, 1439]
            .Select(minute => new TimeOnly(minute / 60, minute % 60))
            .Array[3]
            .Where(times => times[0] != times[1])
            .HoldsFor(times =>
                Assert.NotEqual(
                    new QuietSpan(times[0], times[1]).Covers(times[2]),
                    QuietSpan.Parse($"{times[1]:HH:mm}-{times[0]:HH:mm}")!.Covers(times[2])));

    // Clocks in Zürich go forward at 02:00 on 29 March 2026.
    [Theory]
    [InlineData(null, "2026-03-28T17:00Z")]
    [InlineData("Every 90 min", "2026-03-28T12:30Z")]
    [InlineData("weekly", "2026-04-04T11:00Z")]
    [InlineData("30  4 * * *", "2026-03-29T02:30Z")]
    [InlineData("30 2 * * sun", "2026-03-29T01:00Z")]
    [InlineData("@daily", "2026-03-28T23:00Z")]
    [InlineData("never", null)]
    public void A_schedule_gives_the_next_run(string? typed, string? next) =>
        Assert.Equal(
            next is null ? null : DateTimeOffset.Parse(next, CultureInfo.InvariantCulture),
            Schedule.Next(
                Schedule.Tidy(typed),
                new DateTimeOffset(2026, 3, 28, 11, 0, 0, TimeSpan.Zero),
                TimeZoneInfo.FindSystemTimeZoneById("Europe/Zurich")));

    [Theory]
    [InlineData("6")]
    [InlineData("0 0 31 2 *")]
    [InlineData("61 * * * *")]
    [InlineData("999999w")]
    public void A_schedule_that_never_comes_is_refused(string typed) => Assert.Throws<FormatException>(() => Schedule.Tidy(typed));
}
