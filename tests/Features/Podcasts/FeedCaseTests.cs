using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Http;

namespace Lada.Tests.Features.Podcasts;

[Collection(nameof(SharedLada))]
public partial class FeedCaseTests(SharedLada shared)
{
    private LadaClient Admin => shared.Lada.Admin;

    [Fact]
    public async Task Every_case_passes_from_subscription_to_served_feed()
    {
        var folder = Checkout.SharedData("feed-cases");
        var served = new List<(string Url, int Episodes)>();
        foreach (var rows in Tsv.Read(Path.Join(folder, "expected.tsv")).GroupBy(row => row["case"]))
        {
            await using var site = new PodcastSite();
            var fetches = rows.First()["fetch_in_order"].Split(' ');
            RequestDelegate Answer(string name) =>
                LoopbackSite.File(
                    Encoding.Latin1.GetBytes(
                        File.ReadAllText(Path.Join(folder, name), Encoding.Latin1)
                            .Replace("http://pod.example", site.Address, StringComparison.Ordinal)));
            Array.ForEach(Directory.GetFiles(folder, "*.xml"), file =>
                site.Serve($"/{Path.GetFileName(file)}", Answer(Path.GetFileName(file))));

            var id = await Admin.SubscribeAsync($"{site.Address}/{fetches[0]}");
            var first = await Admin.GetStringAsync($"/feeds?id={id}");
            site.Serve($"/{fetches[0]}", Answer(fetches[^1]));
            await Admin.SyncAsync(id, "?full=true");
            Assert.Equal(first, await Admin.GetStringAsync($"/feeds?id={id}"));

            var items = await Admin.FeedAsync(id);
            Assert.Equal(rows.First()["episodes"], $"{items.DistinctBy(item => item.Guid).Count()}");
            Assert.Equal(rows.Select(row => new Uri(row["downloaded_url"]).PathAndQuery).Order(), site.Downloads());
            foreach (var row in rows)
            {
                var (item, content) = (
                    items.Single(item => item.Title == row["title"]),
                    await PodcastSite.RecordingAsync(new Uri(row["downloaded_url"]).PathAndQuery));
                var date = DateTimeOffset.Parse(
                    row["date_utc"] == "STABLE" ? "2024-03-04T00:00Z" : row["date_utc"], CultureInfo.InvariantCulture);
                Assert.Equal((date.ToString("r"), content.Length), (item.Date, item.Length));
                Assert.Equal(content, await Admin.GetByteArrayAsync(item.Url));
            }

            var stored = rows.Key == "moved" ? "moved.2.xml" : fetches[0];
            Assert.Equal($"{site.Address}/{stored}", (await Admin.JsonAsync($"/api/sources/{id}")).Text("url"));
            served.Add(($"{shared.Lada.Address}/feeds?id={id}", items.Count));
        }

        Assert.Equal(served.Select(feed => feed.Episodes), await Subscribing.FeedparserAsync(served.Select(feed => feed.Url)));
    }

    [Fact]
    public async Task Every_real_feed_is_mirrored_and_served_so_that_feedparser_reads_it()
    {
        await using var site = new PodcastSite();
        var ids = new List<string>();
        foreach (var file in Directory.GetFiles(Checkout.SharedData("podcasts"), "*.xml"))
        {
            // Every address in it leads to the test's own site.
            var text = Outside().Replace(await File.ReadAllTextAsync(file), $"{site.Address}/");
            ids.Add(await Admin.SubscribeAsync(site.Serve($"/{Path.GetFileName(file)}", PodcastSite.Xml(text)), rules: new { newest = 1 }));
            Assert.Contains("<audio", await shared.Lada.Viewer.GetStringAsync($"/feeds?id={ids[^1]}&show"));
        }

        Assert.Equal(ids.Select(_ => 1), await Subscribing.FeedparserAsync(ids.Select(id => $"{shared.Lada.Address}/feeds?id={id}")));
    }

    [GeneratedRegex("""https?://|(?<=(src|href)=("|'|&quot;))//""", RegexOptions.IgnoreCase)]
    private static partial Regex Outside();
}
