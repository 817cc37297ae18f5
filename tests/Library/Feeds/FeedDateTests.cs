using System.Globalization;
using CsCheck;
using Lada.Grains.Library.Feeds.Reading;

namespace Lada.Tests.Library.Feeds;

[Fast]
public class FeedDateTests
{
    [Theory]
    [InlineData("Fri, 04 Mar 2024 08:00:00 GMT")]
    [InlineData("4 March 2024 9:00 CET")]
    [InlineData("Mon, 04 Mar 2024 10:00:00 CEST")]
    [InlineData("Mon,04 Mar 24 00:00:00 PST")]
    [InlineData("Mon, 04 Mar 2024 13:30:00 +05:30")]
    [InlineData("Mon, 04 Mar 2024 09:00:00 GMT+1")]
    [InlineData("Mon, 04 Mar 2024 03:00:00 -0500 (EST)")]
    [InlineData("Mon, 04 Mar 2024 08:00:00 XYZ")]
    [InlineData("Monday, March 4th, 2024 3:00 a.m. EST")]
    [InlineData("Sunday, 03-Mar-24 10:00:00 PM HST")]
    [InlineData("Mon Mar 04 08:00:00 UTC 2024")]
    [InlineData("Mon Mar 04 2024 09:00:00 GMT+0100 (Central European Standard Time)")]
    [InlineData("Mo, 04 Mär 2024 09:00:00 +0100")]
    [InlineData("lun., 04 mars 2024 09:00:00 +0100")]
    [InlineData("2024-03-04T08:00:00.123Z")]
    [InlineData("2024-03-04T09:00+01")]
    [InlineData("2024-03-03T24:00:00-08:00")]
    [InlineData("2024/03/04 08:00")]
    [InlineData("20240304T080000Z")]
    [InlineData("04.03.2024 08:00")]
    [InlineData("03/04/2024 8:00 AM")]
    [InlineData("1709539200")]
    public void Dates_are_read_as_publishers_write_them(string written) =>
        Assert.Equal(new DateTimeOffset(2024, 3, 4, 8, 0, 0, TimeSpan.Zero), FeedDates.Parse(written));

    [Theory]
    [InlineData("Mon, 04 Mar 2024 31:10:00 -0400", "2024-03-04")]
    [InlineData("mar, 05 abr 2024", "2024-04-05")]
    [InlineData("31 Feb 2024 08:00:00 GMT", null)]
    [InlineData("Mon, 01 Jan 0001 00:00:00 +0100", null)]
    [InlineData("2024", null)]
    [InlineData("soon", null)]
    public void An_impossible_time_leaves_the_day_and_an_impossible_day_nothing(string written, string? day) =>
        Assert.Equal(day is null ? null : DateTimeOffset.Parse($"{day}T00:00Z", CultureInfo.InvariantCulture), FeedDates.Parse(written));

    [Fact]
    public void Any_moment_comes_back_from_any_usual_form() =>
        Gen.Select(
                Gen.Long[0, 4_000_000_000],
                Gen.Int[-48, 56],
                Properties.OneOf(
                    "ddd, dd MMM yyyy HH:mm:ss zzz", "yyyy-MM-ddTHH:mm:sszzz", "MMMM d, yyyy h:mm:ss tt zzz", "d.M.yyyy H:mm:ss 'GMT'zzz"))
            .HoldsFor(
                sample =>
                {
                    var moment = DateTimeOffset.FromUnixTimeSeconds(sample.Item1).ToOffset(TimeSpan.FromMinutes(15 * sample.Item2));
                    Assert.Equal(moment, FeedDates.Parse(moment.ToString(sample.Item3, CultureInfo.InvariantCulture)));
                },
            count: 3_000);

    [Fact]
    public void No_text_crashes_it_or_gives_a_date_out_of_range() =>
        Gen.OneOf(
                Properties.OneOf(
                    "Mar", "Dec ", "T", ":", "-", "+", "/", " ", ", ", "pm", "GMT", "24", "60", "0", "2200", "1900", "99999999999", "٣"),
                Gen.Int[0, 3_000].Select(number => $"{number}"),
                Gen.Int[0, 31].Select(number => $"{number:00}"),
                Gen.String[Gen.Char, 0, 2])
            .Array[0, 16]
            .HoldsFor(parts => Assert.InRange(FeedDates.Parse(string.Concat(parts))?.Year ?? 2000, 1900, 2201), count: 20_000);
}
