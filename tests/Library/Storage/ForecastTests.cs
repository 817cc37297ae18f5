using CsCheck;
using Lada.Grains.Jobs;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Storage;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Library.Storage;

public class ForecastTests
{
    private const long Gigabyte = 1_000_000_000;

    [Theory, Fast]
    [InlineData("10 10 10 10 10 10 10", 1_100, "Filling 100")]
    [InlineData("10 10 10 10 10 10", 1_100, "TooLittleHistory ")]
    [InlineData("10 10 10 10 10 10", 100, "Full ")]
    [InlineData("0 0 0 0 0 0 0", 1_100, "NotGrowing ")]
    [InlineData("-5 -5 -5 -5 -5 -5 -5", 1_100, "NotGrowing ")]
    [InlineData("0 0 0 900 0 0 0", 1_100, "NotGrowing ")]
    [InlineData("10 10 10 -900 10 10 10", 1_100, "Filling 100")]
    [InlineData("70 0 0 0 0 0 0 70 0 0 0 0 0 0 70 0 0 0 0 0 0 70 0 0 0 0 0 0", 1_100, "Filling 100")]
    [InlineData("1 1 1 1 1 1 1", long.MaxValue, "RoomForYears ")]
    public void The_daily_changes_say_when_only_the_reserve_is_left(string changes, long free, string expected)
    {
        var forecast = Forecast.Of(free, reserve: 100, Growth.Of(SamplesOf(changes.Split(' ').Select(long.Parse))));

        Assert.Equal(expected, $"{forecast.Outlook} {forecast.DaysLeft}");
    }

    [Fact, Fast]
    public void Days_with_no_measurement_count_as_days()
    {
        var samples = SamplesOf(Enumerable.Repeat(10L, 30));
        samples.RemoveRange(3, 20);

        Assert.Equal(new Growth(300, 10, 0), Growth.Of(samples));
    }

    [Fact, Fast]
    public void A_folder_that_is_moved_in_on_any_day_leaves_the_forecast_within_the_usual_pace() =>
        Gen.Select(Gen.Long[Gigabyte, 3 * Gigabyte].List[7, 29], Gen.Int[0, 29], Gen.Long[20, 20_000], Gen.Long[1, 3_000])
            .HoldsFor(
                sample =>
                {
                    var (changes, day, movedIn, room) = sample;
                    changes.Insert(day % changes.Count, movedIn * Gigabyte);

                    var growth = Growth.Of(SamplesOf(changes))!;

                    Assert.Equal(movedIn * Gigabyte, growth.OneOffBytes);
                    Assert.Equal(changes.Sum(), growth.Bytes + growth.OneOffBytes);
                    Assert.InRange(Forecast.Of((room + 2) * Gigabyte, 2 * Gigabyte, growth).DaysLeft ?? -1, room / 3, room);
                },
                count: 200);

    [Fact, Fast]
    public void More_room_never_brings_the_day_nearer_whatever_the_history() =>
        Gen.Select(Gen.Long[-Gigabyte, 2 * Gigabyte].List[7, 30], Gen.Long[0, 900 * Gigabyte], Gen.Long[0, 900 * Gigabyte])
            .HoldsFor(
                sample =>
                {
                    var (changes, free, more) = sample;
                    var growth = Growth.Of(SamplesOf(changes));
                    int DaysWith(long bytes) => Forecast.Of(bytes, Gigabyte, growth) switch
                    {
                        { Outlook: Outlook.Full } => 0,
                        var forecast => forecast.DaysLeft ?? int.MaxValue,
                    };

                    Assert.InRange(DaysWith(free), 0, DaysWith(free + more));
                },
                count: 200);

    [Fact, Fast]
    public void Roots_on_one_file_system_share_a_forecast_and_a_new_one_adds_no_growth()
    {
        var steady = new Growth(300, 10, 0);
        List<RootOnDisk> roots = [Root("/a/x", 1, steady), Root("/b", 2, null), Root("/a", 1, steady), Root("/a/new", 1, null)];

        var survey = DiskSurvey.Of([.. roots, Root("/away", null, steady)], new DownloadOptions(LeastFree: 100, Webhook: null));

        Assert.Equal(["/a 3 50", "/b 1 "], survey.Disks.Select(disk => $"{disk.Folder} {disk.Roots.Count} {disk.Forecast.DaysLeft}"));
        Assert.Equal("/away", Assert.Single(survey.Unreachable).Use.Folder);

        static RootOnDisk Root(string folder, ulong? device, Growth? growth) =>
            new(new RootUse(folder, folder, DiskState.Answering, 1_100, 9_000), new RootSize(folder, 500, growth), Library: null, device);
    }

    private static List<SizeSample> SamplesOf(IEnumerable<long> dailyChanges)
    {
        List<SizeSample> samples = [new(new DateOnly(2026, 1, 1), 100 * Gigabyte)];
        foreach (var change in dailyChanges)
        {
            samples.Add(new SizeSample(samples[^1].Day.AddDays(1), samples[^1].Bytes + change));
        }

        return samples;
    }
}
