using System.Globalization;
using CsCheck;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Features.Youtube.Installing;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>When yt-dlp is updated, and what Lada says about the one that it has.</summary>
[Fast]
public class UpdateRuleTests
{
    private static readonly DateTimeOffset Now = new(2026, 9, 1, 12, 0, 0, TimeSpan.Zero);
    private static readonly YtDlpOptions Own = new(Program: null);

    [Theory]
    [InlineData("2026.08.19", "2026.8.19")]
    [InlineData(" v2026.8.19 ", "2026.8.19")]
    [InlineData("2026.08.21.032921", "2026.8.21.32921.dev0")]
    [InlineData("2026.8.21.32921.dev0", "2026.8.21.32921.dev0")]
    [InlineData("2022.06.22.1", "2022.6.22.1")]
    [InlineData("2026.13.01", null)]
    [InlineData("2026.08.19; --index-url x", null)]
    public void A_version_is_written_as_pip_does(string typed, string? release) => Assert.Equal(release, YtDlpVersions.Normalize(typed));

    [Fact]
    public void A_version_keeps_its_day_and_its_normal_form() => Gen.Select(Gen.Int[0, 9_000], Gen.Int[0, 235_959]).HoldsFor(given =>
    {
        var day = new DateOnly(2021, 1, 1).AddDays(given.Item1);
        var release = YtDlpVersions.Normalize(string.Create(CultureInfo.InvariantCulture, $"{day:yyyy.MM.dd}.{given.Item2:000000}"))!;
        Assert.Equal((day, release), (YtDlpVersions.DateOf(release)!.Value, YtDlpVersions.Normalize(release)));
    });

    [Theory]
    [InlineData("stable", true, 23, null, false)]
    [InlineData("stable", true, 24, null, true)]
    [InlineData("stable", true, 2, "The index was down.", false)]
    [InlineData("stable", true, 3, "The index was down.", true)]
    [InlineData("stable", false, 999, null, false)]
    [InlineData("2026.8.19", true, 999, null, false)]
    public void An_installed_version_is_checked_daily_unless_it_is_pinned_or_updates_are_off(
        string wanted, bool updatesItself, int hoursAgo, string? error, bool isDue)
    {
        var options = Own with { Wanted = wanted, UpdatesItself = updatesItself };
        var record = new InstallRecord { Wanted = wanted, TriedAt = Now.AddHours(-hoursAgo), Error = error };
        Assert.Equal(isDue, UpdateSchedule.IsDue(options, record, Found(YtDlpOrigin.Own), sinceLastTry: null, Now));
        Assert.Equal(updatesItself && wanted == "stable", UpdateSchedule.IsDueAfterFailure(options, sinceLastTry: null));
    }

    [Theory]
    [InlineData("System", null, true)]
    [InlineData("System", 59, false)]
    [InlineData("System", 60, true)]
    [InlineData("OwnPrevious", null, true)]
    public void A_missing_or_broken_installation_is_tried_hourly_even_with_updates_off(string origin, int? minutesAgo, bool isDue)
    {
        var record = new InstallRecord { Wanted = "stable", TriedAt = Now, Error = "The index was down." };
        var sinceLastTry = minutesAgo * TimeSpan.FromMinutes(1);
        var found = Found(Enum.Parse<YtDlpOrigin>(origin));
        Assert.Equal(isDue, UpdateSchedule.IsDue(Own with { UpdatesItself = false }, record, found, sinceLastTry, Now));
    }

    [Fact]
    public void An_installation_that_has_vanished_is_replaced_without_waiting_for_the_hour() =>
        Assert.True(UpdateSchedule.IsDue(Own, new InstallRecord(), Found(YtDlpOrigin.System), TimeSpan.FromMinutes(1), Now));

    [Fact]
    public void Failures_begin_at_most_one_update_an_hour_and_none_for_the_admins_own_program()
    {
        Assert.False(UpdateSchedule.IsDueAfterFailure(Own, TimeSpan.FromMinutes(59)));
        Assert.True(UpdateSchedule.IsDueAfterFailure(Own, TimeSpan.FromMinutes(60)));
        Assert.False(UpdateSchedule.IsDueAfterFailure(new YtDlpOptions("yt-dlp"), sinceLastTry: null));
    }

    [Theory]
    [InlineData("deno-2.9.5, node-18.19.0 (unsupported)", "deno 2.9.5")]
    [InlineData("node-20.19.2 (unsupported)", null)]
    [InlineData("node-22.1.0", "node 22.1.0")]
    [InlineData("none", null)]
    public void Only_a_supported_runtime_counts(string line, string? runtime) =>
        Assert.Equal(runtime, YtDlpTrial.ReadLog($"[debug] exe versions: none\n[debug] JS runtimes: {line}\n[debug] Proxy map: {{}}").Runtime);

    [Fact]
    public async Task An_old_or_absent_program_of_the_admins_is_named_with_its_remedy()
    {
        var options = new YtDlpOptions(VideoSite.YtDlp);
        var found = await YtDlpFinder.FindAsync(options);
        var released = new DateTimeOffset(YtDlpVersions.DateOf(found.Version)!.Value, TimeOnly.MinValue, TimeSpan.Zero);
        Assert.Null(YtDlpStatus.WarningOf(options, found, record: null, released.AddDays(90)));
        Assert.Matches("91 days old.*yt-dlp -U", YtDlpStatus.WarningOf(options, found, record: null, released.AddDays(91)));

        var absent = new YtDlpOptions("/no/yt-dlp");
        var status = Assert.Single(await YtDlpStatus.DescribeAsync(absent, await YtDlpFinder.FindAsync(absent), released));
        Assert.Matches("missing.*Correct LADA_YTDLP", status.Warning);
    }

    private static FoundYtDlp Found(YtDlpOrigin origin) => new("yt-dlp", origin, "2026.08.19");
}
