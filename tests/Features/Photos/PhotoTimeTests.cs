using System.Globalization;
using Lada.Grains.Features.Photos;

namespace Lada.Tests.Features.Photos;

[Fast]
public class PhotoTimeTests
{
    private static readonly DateTime Noon = new(2010, 6, 15, 12, 0, 0);
    private static readonly SidecarFacts None = new();

    [Theory]
    [InlineData("2012/05/21", "2012-05-21")]
    [InlineData("1998-08-02 Lake/best", "1998-08-02")]
    [InlineData("See 2.8.1998", "1998-08-02")]
    [InlineData("2012/05-21 Zoo", "2012-05-21")]
    [InlineData("2012/2012-05/21 Zoo", "2012-05-21")]
    [InlineData("2012/05 May", "2012-05-01 month")]
    [InlineData("August 1998", "1998-08-01 month")]
    [InlineData("2012/03 Rome", "2012-01-01 year")]
    [InlineData("2012/13", "2012-01-01 year")]
    [InlineData("2020 scans/Summer 1975", "1975-01-01 year")]
    [InlineData("Photos from 2009", "2009-01-01 year")]
    [InlineData("1990-1995", null)]
    [InlineData("1920x1080/Canon 2000D/05", null)]
    [InlineData("Cyberpunk 2099", null)]
    public void Folders_give_a_date(string path, string? expected) =>
        Assert.Equal(expected,
            FolderDates.Read(path.Split('/')) is { } period ? $"{period.Start:yyyy-MM-dd} {period.Span}".Trim() : null);

    [Fact]
    public void Any_folders_give_a_date_or_none() =>
        CsCheck.Gen.String[CsCheck.Gen.Char["0123 9-./"], 0, 14].HoldsForAccepted(
            path => FolderDates.Read($"2012/{path}".Split('/')) is { } period ? [period] : Array.Empty<Period>(),
            period => Assert.True(period.Holds(period.Start)),
            leastAccepted: 500);

    [Theory]
    [InlineData("2010", "2010-06-15")]
    [InlineData("2009", "2009-01-01")]
    public void The_files_day_counts_where_its_folder_allows_it(string folder, string day) =>
        Assert.Equal(
            day, $"{PhotoTimes.Settle(new Photo(), None, None, [folder], Noon.ToUniversalTime()).Taken:yyyy-MM-dd}");

    [Theory]
    [InlineData(7, 2010)]
    [InlineData(-20 * 365 * 24, 1990)]
    public void Takeout_replaces_the_cameras_time_only_where_no_zone_explains_the_gap(int hours, int year)
    {
        var takeout = new SidecarFacts { Moment = Noon.AddHours(hours) };
        var photo = PhotoTimes.Settle(new Photo { Taken = Noon, IsDated = true }, None, takeout, [], default);
        Assert.Equal((year, year == 2010), (photo.Taken.Year, photo.Taken == Noon));
    }

    [Fact]
    public void Xmp_may_know_only_the_year()
    {
        var photo = PhotoTimes.Settle(
            new Photo { Taken = Noon, IsDated = true }, new SidecarFacts { Taken = "1961" }, None, [], default);
        Assert.Equal((1961, Period.Year, false), (photo.Taken.Year, photo.KnownSpan, photo.IsDated));
    }

    [Theory]
    [InlineData("UTC", 47.6, -122.3, "05:00")]
    [InlineData("UTC", 48.1, 11.6, "14:00")]
    [InlineData("Asia/Kolkata", 19.1, 72.9, "17:30")]
    [InlineData("Asia/Kolkata", 35.7, 139.7, "21:00")]
    [InlineData("Asia/Kolkata", null, null, "17:30")]
    public void A_position_gives_the_zone_unless_it_is_near_home(
        string server, double? latitude, double? longitude, string time)
    {
        var local = PhotoZones.Guess(Noon, latitude, longitude, TimeZoneInfo.FindSystemTimeZoneById(server));
        Assert.Equal(time, local.ToString("HH:mm", CultureInfo.InvariantCulture));
    }
}
