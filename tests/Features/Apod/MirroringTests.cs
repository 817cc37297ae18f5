using System.Net;
using System.Text;
using Lada.Grains.Features.Apod;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace Lada.Tests.Features.Apod;

public class MirroringTests
{
    [Fact]
    public async Task Links_are_followed_to_their_depth_cycles_end_and_a_second_sync_fetches_nothing()
    {
        await using var lada = new TestLada();
        await using var site = new SkySite();
        DateOnly[] chain = [.. Enumerable.Range(0, 6).Select(number => new DateOnly(2010, 1, 1).AddMonths(number))];
        var (absent, wrong, broken) = (new DateOnly(2001, 1, 1), new DateOnly(2002, 2, 2), new DateOnly(2003, 3, 3));
        var today = await LastingDayAsync();
        var since = today.AddDays(-110);
        for (var day = since; day <= today.AddDays(1); day = day.AddDays(1))
        {
            site.Publish(day, "", day == since ? [chain[0], absent, wrong, broken] : [since]);
        }

        // The first of the chain is there already, as wget has saved it, but without its picture.
        var adopted = Encoding.Unicode.GetBytes(SkySite.Page(chain[0], "<img src='image/1001/a b.jpg'><script>x()</script>", chain[1]));
        lada.Archive.Write("apod/ap100101.html", adopted);
        lada.Archive.Write("apod/ap991231.html", "<h1>This site has moved</h1>");
        Array.ForEach([1, 2, 3, 4], at => site.Publish(chain[at], $"<img src='image/{at}.jpg'>", chain[at + 1], chain[0], chain[at]));
        site.Serve("/apod/image/2.jpg", "<html>Not found"u8.ToArray());
        site.Serve("/apod/ap020202.html", LoopbackSite.Status(302, ("Location", today.PageName())));
        site.Serve("/wp-json/wp/v2/apod-basic/020202", """{"date":"2002-02-03","title":"Other","explanation":"x"}"""u8.ToArray());
        site.Publish(broken);
        site.First("/apod/ap030303.html", LoopbackSite.Status(500));
        await lada.StartAsync();
        Assert.Contains("no date", (await lada.ProblemsAsync())["apod/ap991231.html"]);
        Assert.Contains("No day has been found", await lada.Admin.FailureOfAsync(
            (await lada.Admin.AddAsync($"{site.Address}/x", rules: new { since = today.AddDays(-9).Iso() }, kind: "apod")).Task));
        site.ForgetHits();

        var (source, first) = await lada.Admin.AddAsync(site.Url + "astropix.html", rules: new { since = since.Iso() }, kind: "apod");
        Assert.Contains("a web page, or nothing, in place of the file", await lada.Admin.SuccessOfAsync(first));
        Assert.Equal(chain[..4].Reverse().Select(Days.Iso), (await lada.Viewer.JsonAsync("/api/apod?offset=111")).Each("date"));
        Assert.Equal(["1.jpg", "1001/a b.jpg", "3.jpg"], Downloading.FilesIn(lada.Archive["apod/image"]));
        Assert.Equal(adopted, await File.ReadAllBytesAsync(lada.Archive["apod/ap100101.html"]));
        Assert.Equal(
            [$"/apod/{today.PageName()}"], site.Hits().CountBy(hit => hit.Target).Where(hit => hit.Value > 1).Select(hit => hit.Key));
        Assert.Empty(site.Hits($"/apod/{since.AddDays(-1).PageName()}"));
        Assert.Contains("The picture is not in the archive", await lada.Viewer.GetStringAsync("/apod/ap100301.html"));
        Assert.Equal(HttpStatusCode.NotFound, await lada.Viewer.StatusAsync("/apod/ap020202.html"));

        // "Find a day" opens the day of a date, and offers both days of an ambiguous one.
        using var dated = await lada.Viewer.GetAsync("/apod?q=1+March+2010");
        Assert.Equal("/apod/ap100301.html", dated.Headers.Location?.OriginalString);
        var ambiguous = await lada.Viewer.GetStringAsync("/apod?q=1/3/2010");
        Assert.All(
            [">1 March 2010</a>", ">3 January 2010</a>", "/apod/ap100301.html"],
            part => Assert.Contains(part, ambiguous));
        Assert.Equal(["2010-02-01"], (await lada.Viewer.JsonAsync("/api/apod?q=feb+2010")).Each("date"));

        // As it travels between silos.
        var (view, serializer) = (await lada.Grains.Get<IApodGrain>().GetAsync(chain[1]), lada.Services.GetRequiredService<Serializer>());
        Assert.Equal(Sql.ToJson(view), Sql.ToJson(serializer.Deserialize<DayView>(serializer.SerializeToArray(view))));

        site.ForgetHits();
        Assert.Equal("1 new day", await lada.Admin.SyncAsync(source));
        Assert.Equal(["/apod/ap030303.html"], site.Hits().Select(hit => hit.Target));
        site.ForgetHits();
        Assert.Equal("No new days", await lada.Admin.SyncAsync(source));
        Assert.Empty(site.Hits());

        site.Publish(absent);
        Assert.StartsWith("1 new day · 1 refused (2002-02-02: It is the page of", await lada.Admin.SyncAsync(source, "?full=true"));
    }

    [Fact]
    public async Task A_site_that_answers_404_for_every_day_fails_and_its_days_are_fetched_once_it_is_back()
    {
        await using var lada = new TestLada();
        await using var site = new SkySite();
        var today = await LastingDayAsync();
        var since = today.AddDays(-12);
        lada.Archive.Write($"apod/{since.PageName()}", SkySite.Page(since));
        await lada.StartAsync();
        var (source, first) = await lada.Admin.AddAsync(site.Url, rules: new { since = since.Iso() }, kind: "apod");
        Assert.Matches($"gives no day any more, not even {since.Iso()}.*404", await lada.Admin.FailureOfAsync(first));
        Assert.Contains("gives no day any more", await lada.Admin.FailedSyncAsync(source));

        // Today's page is not out yet, and yesterday's is missing.
        for (var day = since; day < today.AddDays(-1); day = day.AddDays(1))
        {
            site.Publish(day);
        }

        Assert.StartsWith("10 new days", await lada.Admin.SyncAsync(source));
        Assert.Equal("No new days · the site lacks 1 day of the last week", await lada.Admin.SyncAsync(source));
    }

    [Fact]
    public async Task A_new_source_of_only_a_few_days_fails_if_its_site_has_none()
    {
        await using var lada = await new TestLada().StartAsync();
        await using var site = new SkySite();
        var since = (await LastingDayAsync()).AddDays(-2).Iso();
        var (_, sync) = await lada.Admin.AddAsync(site.Url, rules: new { since }, kind: "apod");
        Assert.Equal("No day has been found at this address.", await lada.Admin.FailureOfAsync(sync));
    }

    // The day must not end in the middle of the test.
    private static async Task<DateOnly> LastingDayAsync()
    {
        await Wait.UntilAsync(() => Days.Today(TimeProvider.System) == Days.Today(new Soon()), "midnight in New York has passed");
        return Days.Today(TimeProvider.System);
    }

    private sealed class Soon : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddMinutes(1.5);
    }
}
