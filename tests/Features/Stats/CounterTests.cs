using CsCheck;
using Lada.Grains.Features.Stats;

namespace Lada.Tests.Features.Stats;

[Fast]
public class CounterTests
{
    private static readonly DateTimeOffset Noon = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public void The_kernels_tables_are_read()
    {
        const string Dev =
            """
            Inter-|   Receive                                                |  Transmit
             face |bytes    packets errs drop fifo frame compressed multicast|bytes    packets errs drop fifo colls carrier compressed
              eth0:98765432101 5 0 0 0 0 0 0 42 6 0 0 0 0 0 0
            """;
        const string Routes = "Iface\tDestination\nwlan0\t00000000\t01\t3\t0\t0\t600\t00000000\t0\n"
            + "eth0\t00000000\t01\t3\t0\t0\t100\t00000000\t0\ntun0\t00000000\t01\t3\t0\t0\t0\t00000080\t0";
        Assert.Equal([new("eth0", new Traffic(98_765_432_101, 42))], ProcFiles.Counters(Dev));
        Assert.Equal("eth0", ProcFiles.DefaultInterface(Routes, () => ""));
        Assert.Equal("ppp0", ProcFiles.DefaultInterface("", () => "0 00 0 00 0 00000001 1 0 2 lo\n0 00 0 00 0 00000400 1 0 3 ppp0"));
    }

    [Fact]
    public void A_reset_a_reboot_or_a_new_interface_adds_nothing()
    {
        var before = At(100, ("eth0", 5_000), ("ppp0", 9_000));
        Assert.Equal(new Traffic(700, 700), At(110, ("eth0", 5_700), ("ppp0", 10), ("usb0", 1L << 40)).Since(before)!.Bytes);
        Assert.Null((At(110, ("eth0", 9_000)) with { Epoch = "next boot" }).Since(before));
        Assert.Equal(10, (At(110, ("eth0", 5_700)) with { At = Noon.AddYears(-1) }).Since(before)!.Seconds);
    }

    [Fact]
    public void Sharing_out_loses_no_byte() =>
        Gen.Select(Gen.Int[0, 900_000], Gen.Int[1, 9_000_000], Gen.Long[0, 1L << 55]).HoldsFor(made =>
    {
        var (start, length, bytes) = made;
        var parts = new Interval(Noon.AddMilliseconds(start), Noon.AddMilliseconds(start + length), new(bytes, 1)).BySlot().ToList();
        Assert.Equal(new Traffic(bytes, 1), Traffic.Sum(parts.Select(part => part.Bytes)));
        Assert.All(parts, part => Assert.Equal(Interval.SlotOf(part.Start), Interval.SlotOf(part.End.AddTicks(-1))));
    });

    [Theory]
    [InlineData(10, "2026-03-09T22:59:00Z", "2026-02-10", "2026-03-10")]
    [InlineData(10, "2026-03-09T23:00:00Z", "2026-03-10", "2026-04-10")]
    [InlineData(31, "2026-03-30T12:00:00Z", "2026-02-28", "2026-03-31")]
    [InlineData(30, "2024-02-28T12:00:00Z", "2024-01-30", "2024-02-29")]
    [InlineData(1, "2026-07-31T22:00:00Z", "2026-08-01", "2026-09-01")]
    public void A_month_begins_on_the_billing_day_in_its_zone(int day, string moment, string first, string next)
    {
        var billing = new Billing(day, TimeZoneInfo.FindSystemTimeZoneById("Europe/Zurich"));
        var today = billing.DayOf(DateTimeOffset.Parse(moment, null));
        Assert.Equal((first, next), ($"{billing.StartOfMonth(today):O}", $"{billing.StartOfNextMonth(today):O}"));
    }

    internal static Grains.Features.Stats.Reading At(double uptime, params (string Name, long Bytes)[] counters) =>
        new("boot", uptime, Noon.AddSeconds(
            uptime), counters.ToDictionary(one => one.Name, one => new Traffic(one.Bytes, one.Bytes)), 5, 9);
}
