using System.Text.RegularExpressions;
using AngleSharp.Html.Parser;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Feeds.Reading;

/// <summary>The feeds that a web page links to.</summary>
internal static partial class FeedLinks
{
    private const int LongestPage = 3_000_000;

    /// <summary>Those that it declares, then links that look like one. Feeds of comments are left out.</summary>
    public static List<Uri> In(string html, Uri address)
    {
        using var page = new HtmlParser().ParseDocument(html[..Math.Min(html.Length, LongestPage)]);
        var start = WebAddresses.Resolve(page.QuerySelector("base[href]")?.GetAttribute("href"), address) ?? address;
        var declared = page.QuerySelectorAll("link[href][type*='rss' i], link[href][type*='atom' i]");
        var linked = page.QuerySelectorAll("a[href]").Where(link => LooksLikeOne().IsMatch(link.GetAttribute("href")!));
        return
        [
            .. declared.Concat(linked)
                .Select(link => WebAddresses.Resolve(WithWebScheme(link.GetAttribute("href")!), start))
                .OfType<Uri>()
                .Where(url => !url.AbsolutePath.Contains("/comments/", StringComparison.OrdinalIgnoreCase))
                .Distinct(),
        ];
    }

    /// <summary>Subscribe buttons use schemes of their own, such as itpc:// and feed:https://.</summary>
    public static string WithWebScheme(string address) => AppScheme().Replace(address.Trim(), found =>
        found.Groups["inner"].Success ? found.Groups["inner"].Value : "http://");

    [GeneratedRegex(@"^(feed|itpc|pcast|podcast|rss):(//)?(?<inner>https?://)?", RegexOptions.IgnoreCase)]
    private static partial Regex AppScheme();

    [GeneratedRegex(@"^(feed|itpc|pcast|podcast):|(\.rss|/(feed|rss|podcast)(\.xml|/)?|\.rss\.xml)(\?|\z)", RegexOptions.IgnoreCase)]
    private static partial Regex LooksLikeOne();
}
