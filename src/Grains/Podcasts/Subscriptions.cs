using System.Text.RegularExpressions;
using Lada.Grains.Downloads.Sources;
using Lada.Grains.Feeds.Reading;
using Lada.Grains.Imports;
using Lada.Grains.Podcasts.Fetching;

namespace Lada.Grains.Podcasts;

/// <summary>Subscribes to the feeds of an OPML file, as podcast apps export it.</summary>
internal sealed partial class Subscriptions(BulkOrders orders) : IImporter
{
    public const int LargestFile = 8 << 20;

    public string Kind => "opml";

    /// <summary>The feeds' addresses as they are written, from folders at any depth.</summary>
    /// <exception cref="FormatException">It is no OPML, or names no feed.</exception>
    public static List<string> Read(ReadOnlySpan<byte> file)
    {
        var text = FeedEncoding.Decode(file, charset: null);
        var root = Start().Match(text) is { Success: true } start ? XmlElementTree.Parse(text[start.Index..]) : null;
        var addresses = root
            ?.Descendants()
            .Where(outline => outline.Name == "outline")
            .Select(outline =>
                outline["xmlUrl"] ?? (outline["type"]?.ToLowerInvariant() is "rss" or "link" or "podcast" ? outline["url"] : null))
            .OfType<string>()
            .Distinct()
            .ToList();
        return addresses is [_, ..]
            ? addresses
            : throw new FormatException(root is null ? "it is no OPML file" : "it names no feed, as no outline has an xmlUrl");
    }

    public async Task<string> ImportAsync(IReadOnlyList<string> paths, Action<double, string> report, CancellationToken cancel) =>
        await AddAsync(await BulkOrders.ReadAllAsync(paths, LargestFile, file => Read(file), cancel), report, cancel);

    /// <returns>One line on what was done.</returns>
    public Task<string> AddAsync(List<string> addresses, Action<double, string>? report, CancellationToken cancel) =>
        orders.AddAsync(PodcastSource.Kind, "podcast", addresses, report, cancel);

    [GeneratedRegex(@"<opml[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex Start();
}
