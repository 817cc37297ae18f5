using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds.Reading;

/// <summary>Reads RSS and Atom.</summary>
internal sealed partial class FeedReader(Uri address)
{
    /// <summary>The fields that can hold an item's notes, and the elements that each stands for.</summary>
    public static readonly IReadOnlyDictionary<string, string[]> NoteFields = new Dictionary<string, string[]>
    {
        ["content"] = ["content:encoded", "content", "atom:content"],
        ["description"] = ["description", "media:description"],
        ["summary"] = ["itunes:summary", "summary", "atom:summary"],
        ["subtitle"] = ["itunes:subtitle"],
    };

    /// <summary>Null if the text is no feed.</summary>
    /// <param name="address">What relative addresses in it start from.</param>
    public static Feed? Read(string text, Uri address) => Read(text, address, XmlElementTree.Parse);

    /// <param name="parse">Makes a tree of the text from a given place on.</param>
    public static Feed? Read(string text, Uri address, Func<string, int, XmlElementTree?> parse)
    {
        // Before it there may be blank lines, a DTD, or PHP's warnings.
        var start = Start().Matches(text).FirstOrDefault(found => found.Groups["root"].Success);
        return start is not null && parse(text, start.Index) is { } root ? new FeedReader(address).Read(root) : null;
    }

    /// <summary>Titles are often escaped twice, or marked up.</summary>
    public static string? TitleOf(string? written) => written is null
        ? null
        : Prose.Line(XmlChars.Legal(XmlChars.Unescape(Markup().Replace(Prose.Cut(written, 5_000) ?? "", ""))));

    private static int? Count(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= 0 ? count : null;

    private static IEnumerable<XmlElementTree> Links(XmlElementTree parent, string relation) => parent.Children.Where(link =>
        link.Name is "link" or "atom:link" && relation.Equals(link["rel"] ?? "alternate", StringComparison.OrdinalIgnoreCase));

    // Minutes and seconds past 59 are common.
    private static double? SecondsOf(string? text) => text is { Length: < 30 } && Clock().IsMatch(text)
        ? text.Split(':').Aggregate(0.0, (sum, part) => (sum * 60) + double.Parse(part.Replace(',', '.'), CultureInfo.InvariantCulture))
        : Timestamps.Parse(text);

    private Feed? Read(XmlElementTree root)
    {
        var channel = root.First("channel") ?? root;
        var items = channel.Children.Concat(channel == root ? [] : root.Children)
            .Where(item => item.Name is "item" or "entry" or "atom:entry");
        var head = new FeedHead
        {
            Title = TitleOf(channel.TextOf("title", "itunes:title", "atom:title", "dc:title")),
            Description = channel.TextOf("description", "itunes:summary", "subtitle", "itunes:subtitle", "atom:subtitle"),
            Author = TitleOf(channel.TextOf("itunes:author", "dc:creator") ?? channel.First("author")?.TextOf("name")),
            Link = LinkOf(channel),
            Language = Prose.Line(channel.TextOf("language", "dc:language") ?? root["xml:lang"], 20),
            Cover = PictureOf(channel) ?? Resolve(channel.First("image")?.TextOf("url") ?? channel.TextOf("logo", "icon"))?.AbsoluteUri,
            Category = TitleOf(channel.First("itunes:category")?["text"]),
            IsExplicit = channel.TextOf("itunes:explicit")?.ToLowerInvariant() is "yes" or "true" or "explicit",
            IsSerial = channel.TextOf("itunes:type")?.ToLowerInvariant() == "serial",
        };

        // One item beyond the limit is enough to have the feed refused.
        var feed = new Feed(head, [.. items.Take(FeedWalk.MostItems + 1).Select(ItemOf)])
        {
            NextPage = Resolve(Links(channel, "next").Concat(Links(channel, "prev-archive")).FirstOrDefault()?["href"]),
            NewAddress = WebAddresses.Parse(channel.TextOf("itunes:new-feed-url") ?? root.TextOf("newlocation")),
        };

        // A page that only mentions such a tag.
        return feed is { Head.Title: null, Items: [], NewAddress: null } && channel == root ? null : feed;
    }

    private FeedItem ItemOf(XmlElementTree item)
    {
        var notes = new Dictionary<string, string>();
        foreach (var (field, names) in NoteFields)
        {
            if (item.TextOf(names) is { } text)
            {
                notes[field] = text;
            }
        }

        var published = FeedDates.Parse(item.TextOf("pubdate", "published", "atom:published"))
            ?? FeedDates.Parse(item.TextOf("dc:date", "issued", "updated", "atom:updated"));
        var title = TitleOf(item.TextOf("title", "itunes:title", "atom:title", "media:title", "dc:title"));
        return new FeedItem(Prose.Line(item.TextOf("guid", "id", "atom:id"), WebAddresses.Longest), title, published, EnclosuresOf(item))
        {
            Notes = notes,
            Facts = FactsOf(item),
        };
    }

    private EpisodeFacts FactsOf(XmlElementTree item) => new()
    {
        Link = LinkOf(item),
        Duration = SecondsOf(item.TextOf("itunes:duration")) is > 0 and < Chapter.LongestDuration and var seconds ? seconds : null,
        Picture = PictureOf(item),
        Season = Count(item.TextOf("itunes:season", "podcast:season")),
        Number = Count(item.TextOf("itunes:episode", "podcast:episode")),
        Kind = item.TextOf("itunes:episodetype")?.ToLowerInvariant() is ("trailer" or "bonus") and var kind ? kind : null,
        Chapters = item.First("psc:chapters") is { } chapters
            ? Chapter.ListFrom(chapters.Children.Select(chapter =>
                (SecondsOf(chapter["start"]), TitleOf(chapter["title"]), WebAddresses.Parse(chapter["href"])?.AbsoluteUri)))
            : null,
        ChaptersUrl = Resolve(item.First("podcast:chapters")?["url"])?.AbsoluteUri,
    };

    // The plain enclosures first. Where media:content repeats one, it adds the height and the group.
    private List<Enclosure> EnclosuresOf(XmlElementTree item)
    {
        var plain = EnclosuresIn(item.All("enclosure").Concat(Links(item, "enclosure")), group: 0);
        var grouped = item.All("media:group").SelectMany((group, index) => EnclosuresIn(group.All("media:content"), index + 1));
        var loose = EnclosuresIn(item.All("media:content"), group: 0);
        return
        [
            .. plain.Concat(grouped).Concat(loose).GroupBy(file => file.Url).Select(same =>
                same.First() with { Height = same.Max(file => file.Height), Group = same.Max(file => file.Group) }),
        ];
    }

    private IEnumerable<Enclosure> EnclosuresIn(IEnumerable<XmlElementTree> elements, int group) =>
        elements.Select(EnclosureOf).OfType<Enclosure>().Select(file => file with { Group = group });

    private Enclosure? EnclosureOf(XmlElementTree element) => Resolve(element["url"] ?? element["href"]) is { } url
        ? new Enclosure(
            url,
            Prose.Line(element["type"] ?? (element["medium"] is { } medium ? $"{medium}/" : null), 100)?.ToLowerInvariant(),
            long.TryParse(element["length"] ?? element["filesize"], CultureInfo.InvariantCulture, out var length) ? Math.Max(0, length) : 0,
            Count(element["height"]) ?? 0)
        : null;

    private string? LinkOf(XmlElementTree parent) =>
        Resolve(Links(parent, "alternate").Select(link => link["href"] ?? link.Text).FirstOrDefault(link => link is not null))?.AbsoluteUri;

    private string? PictureOf(XmlElementTree parent) =>
        Resolve(parent.First("itunes:image") is { } image ? image["href"] ?? image["url"] ?? image.Text : null)?.AbsoluteUri;

    private Uri? Resolve(string? written) => WebAddresses.Resolve(written, address);

    [GeneratedRegex(
        @"<!--.{0,5000}?-->|(?<root><(rss|(\w+:)?feed|rdf:RDF|redirect)[\s>])", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Start();

    [GeneratedRegex(@"</?(b|i|em|strong|p|span|div|br|font|sup)(\s[^<>]*)?/?>|<!\[CDATA\[|\]\]>", RegexOptions.IgnoreCase)]
    private static partial Regex Markup();

    [GeneratedRegex(@"^([0-9]{1,6}:){0,2}[0-9]{1,9}([.,][0-9]+)?\z")]
    private static partial Regex Clock();
}
