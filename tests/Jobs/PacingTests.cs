using CsCheck;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Http;

namespace Lada.Tests.Jobs;

public class PacingTests
{
    [Theory, Fast]
    [InlineData("", "youtube.com", 12)]
    [InlineData("", "music.youtube.com", 12)]
    [InlineData("", "notyoutube.com", 0)]
    [InlineData("2s", "youtube.com", 12)]
    [InlineData("2s", "example.org", 2)]
    [InlineData("https://www.YouTube.com/ = 1 min; *=3", "youtube.com", 60)]
    [InlineData("example.org=5s, cdn.example.org=off,", "cdn.example.org", 0)]
    [InlineData("off", "youtube.com", 0)]
    public void A_host_has_the_gap_of_its_closest_entry(string typed, string host, int seconds) =>
        Assert.Equal(seconds, HostGaps.Parse(new QueueSettings().With("gaps", typed).Gaps)!.Of(host).TotalSeconds);

    [Theory, Fast]
    [InlineData("youtube.com")]
    [InlineData("youtube.com=2h")]
    [InlineData("youtube.com=-1")]
    public void A_wrong_gap_says_what_would_be_right(string typed) =>
        Assert.Contains("like youtube.com=20s", Assert.Throws<FormatException>(() => new QueueSettings().With("gaps", typed)).Message);

    [Fact, Fast]
    public void Gaps_read_back_as_they_are_shown() => Gen.String[Gen.Char["ab.=*,; 019sm"], 0, 14].HoldsFor(text =>
    {
        var shown = HostGaps.Parse(text)?.ToString();
        Assert.Equal(shown, shown is null ? null : HostGaps.Parse(shown)?.ToString());
    });

    [Fact, Fast]
    public void A_host_rests_for_exactly_its_gap()
    {
        var clock = new HandClock();
        var pacing = new Pacing(clock);
        pacing.NoteStart("youtube.com");
        pacing.NoteStart("example.org");
        clock.Elapsed = TimeSpan.FromSeconds(11.9);
        Assert.Equal(["youtube.com"], pacing.ListRestingHosts(HostGaps.Parse(null)!));
        clock.Elapsed = TimeSpan.FromSeconds(12);
        Assert.Empty(pacing.ListRestingHosts(HostGaps.Parse(null)!));
    }

    [Fact, Fast]
    public void A_long_hold_doubles_up_to_four_hours()
    {
        var failure = new FetchException(FailureKind.RateLimited, "") { FirstHold = TimeSpan.FromHours(1) };
        int[] earlierHolds = [0, 1, 2, 5_000];
        var plans = earlierHolds.Select(holds => Retries.Plan(failure, new Job(), false, holds, 0));
        Assert.Equal([1, 2, 4, 4], plans.Select(plan => plan.HostWait!.Value.TotalHours));
    }

    [Fact, Fast]
    public void No_failure_of_an_extra_holds_its_host() => Assert.All(Enum.GetValues<FailureKind>().Except([FailureKind.NoSpace]), kind =>
    {
        var failure = new FetchException(kind, "") { RetryAfter = TimeSpan.FromHours(1) };
        Assert.Null(Retries.Plan(failure, new Job { Category = JobCategory.Extra }, false, 0, 0).HostWait);
    });

    [Fact]
    public async Task The_queue_keeps_a_hosts_gap_and_serves_other_hosts_meanwhile()
    {
        await using var paced = new LoopbackSite();
        await using var other = new LoopbackSite();
        await using var lada = await new TestLada().StartAsync();
        await lada.Admin.SetQueueAsync(new { gaps = $"{paced.Host}=1h" });
        var first = await lada.Admin.FetchAsync(paced.Serve("/a", [1]));
        var second = await lada.Admin.FetchAsync(paced.Serve("/b", [2]));
        await lada.Admin.SuccessOfAsync(first);
        await lada.Admin.SuccessOfAsync(await lada.Admin.FetchAsync(other.Serve("/c", [3])));
        Assert.Empty(paced.Hits("/b"));

        await lada.Admin.SetQueueAsync(new { gaps = "" });
        await lada.Admin.SuccessOfAsync(second);
    }
}
