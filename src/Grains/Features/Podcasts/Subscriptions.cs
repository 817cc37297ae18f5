using System.Text.RegularExpressions;
using System.Web;
using Lada.Grains.Features.Podcasts.Fetching;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts;

/// <summary>Subscribes to the feeds of an OPML file, as podcast apps export it.</summary>
internal sealed partial class Subscriptions(SourceImport orders, IGrainFactory grains) : IImporter
{
    public const int LargestFile = 8 << 20;

    public string Kind => "opml";

    /// <summary>The feeds as they are written, from folders at any depth.</summary>
    /// <exception cref="FormatException">It is no OPML, is cut off, or names no feed.</exception>
    public static List<ListedSource> Read(ReadOnlySpan<byte> file)
    {
        var text = FeedEncoding.Decode(file, charset: null);
        var root = Start().Match(text) is { Success: true } start ? XmlElementTree.Parse(text[start.Index..]) : null;
        if (root is null)
        {
            throw new FormatException("it is no OPML file");
        }

        var feeds = root.Descendants().Select(FeedOf).OfType<ListedSource>().DistinctBy(feed => feed.Address).ToList();

        // The parser repairs a file that lacks its end, which would hide that feeds are missing.
        if (!End().IsMatch(text))
        {
            throw new FormatException($"it is cut off after {Prose.Count(feeds.Count, "feed")}, so nothing was added; export it again");
        }

        return feeds.Count > 0 ? feeds : throw new FormatException("it names no feed, as no outline has an xmlUrl");
    }

    public async Task<string> ImportAsync(IReadOnlyList<string> paths, Attempt attempt) =>
        await AddAsync(
            await SourceImport.ReadAllAsync(paths, LargestFile, file => Read(file), attempt.Cancel), attempt.Report, attempt.Cancel);

    /// <returns>One line on what was done.</returns>
    public async Task<string> AddAsync(List<ListedSource> feeds, Action<double, string>? report, CancellationToken cancel)
    {
        var others = new List<ListedSource>();
        foreach (var feed in feeds)
        {
            if (!await IsServedHereAsync(feed.Address))
            {
                others.Add(feed);
            }
        }

        var summary = await orders.AddAsync(PodcastSource.Kind, "podcast", others, report, cancel);
        var own = feeds.Count - others.Count;
        return own == 0 ? summary : $"{summary}; {own:N0} already there as Lada's own {(own == 1 ? "feed" : "feeds")}";
    }

    private static ListedSource? FeedOf(XmlElementTree outline)
    {
        var isLink = outline["type"]?.ToLowerInvariant() is "rss" or "link" or "podcast";
        var address = outline["xmlUrl"] ?? (isLink ? outline["url"] : null);
        if (outline.Name != "outline" || address is null)
        {
            return null;
        }

        // An app that knows no title writes the address, which can hold a login.
        var title = FeedReader.TitleOf(outline["title"] ?? outline["text"]);
        return new ListedSource(address, title is null ? null : Secrets.Hide(title));
    }

    // Lada is reached under many host names, so its own feeds are known by their ids.
    private async Task<bool> IsServedHereAsync(string address)
    {
        var url = WebAddresses.TryParseTyped(address);
        var id = url?.Segments[^1] == "feeds" ? HttpUtility.ParseQueryString(url.Query)["id"] : null;
        return id is not null && await grains.Get<IPodcastListGrain>().FindAsync(id) is not null;
    }

    [GeneratedRegex(@"<opml[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex Start();

    [GeneratedRegex(@"</(body|opml)\b|<body\s*/>", RegexOptions.IgnoreCase)]
    private static partial Regex End();
}
