using System.Text.RegularExpressions;
using Lada.Grains.Downloads.Orders;
using Lada.Grains.Downloads.Sources;
using Lada.Grains.Feeds.Reading;
using Lada.Grains.Imports;
using Lada.Grains.Outbound;
using Lada.Grains.Podcasts.Fetching;
using Lada.Grains.Storage;
using Lada.Grains.Text;

namespace Lada.Grains.Podcasts;

/// <summary>Subscribes to the feeds of an OPML file, as podcast apps export it.</summary>
internal sealed partial class Subscriptions(IEnumerable<ISourceKind> kinds, OrderReader reader, IGrainFactory grains) : IImporter
{
    public const int LargestFile = 8 << 20;

    private const int MostNamed = 5;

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

    public async Task<string> ImportAsync(IReadOnlyList<string> paths, Action<double, string> report, CancellationToken cancel)
    {
        // All are read first, so that a wrong file adds nothing.
        var addresses = new List<string>();
        foreach (var path in paths)
        {
            try
            {
                addresses.AddRange(new FileInfo(path).Length > LargestFile
                    ? throw new FormatException($"it is larger than {LargestFile >> 20} MB")
                    : Read(await File.ReadAllBytesAsync(path, cancel)));
            }
            catch (FormatException fault)
            {
                throw new InvalidDataException($"{Path.GetFileName(path)} cannot be imported: {fault.Message}.");
            }
        }

        return await AddAsync(addresses, report, cancel);
    }

    /// <returns>One line on what was done.</returns>
    public async Task<string> AddAsync(List<string> addresses, Action<double, string>? report, CancellationToken cancel)
    {
        var (kind, added, known, wrong) = (OrderReader.Choose(kinds, PodcastSource.Kind), 0, 0, new List<string>());
        foreach (var (i, address) in addresses.Index())
        {
            cancel.ThrowIfCancellationRequested();
            report?.Invoke((double)i / addresses.Count, "Subscribing");
            try
            {
                var order = reader.Read(kind, address, directory: null, rules: []);
                var saved = await grains.Get<ISourceListGrain>().SaveAsync(null, kind.Name, order, Schedule.Default, isPaused: false);
                _ = saved.IsTwin ? known++ : added++;
            }
            catch (FormatException)
            {
                wrong.Add(Prose.Line(Secrets.Hide(address), 80) ?? "");
            }
        }

        string?[] parts =
        [
            $"Added {Prose.Count(added, "podcast")}",
            known > 0 ? $"{known:N0} already there" : null,
            wrong.Count > 0 ? $"{wrong.Count:N0} left out for a wrong address: {string.Join(", ", wrong.Take(MostNamed))}" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    [GeneratedRegex(@"<opml[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex Start();
}
