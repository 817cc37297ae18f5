using System.Text.RegularExpressions;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Metadata;

internal enum NfoKind
{
    /// <summary>The file has no XML, but an address that gives an id.</summary>
    AddressOnly,
    Movie,
    Series,
    Season,
    Episode,
    MusicVideo,
}

/// <param name="Works">At least one. There are several if a file holds several episodes.</param>
internal sealed record Nfo(NfoKind Kind, IReadOnlyList<WorkMetadata> Works)
{
    /// <summary>
    /// The facts of the whole file. Several episodes give a range of numbers, and all their titles and plots.
    /// </summary>
    public WorkMetadata Metadata
    {
        get
        {
            if (Works.Count == 1)
            {
                return Works[0];
            }

            var ordered = Works.OrderBy(work => work.Season).ThenBy(work => work.Episode).ToList();
            var first = ordered[0];
            var last = ordered.Where(work => work.Season == first.Season).Max(work => work.LastEpisode ?? work.Episode);
            return ordered.Aggregate((joined, work) => joined.Over(work)) with
            {
                Title = Join(" / ", ordered.Select(work => work.Title)),
                Plot = Join("\n\n", ordered.Select(work => work.Plot)),
                LastEpisode = last > first.Episode ? last : null,
            };
        }
    }

    private static string? Join(string separator, IEnumerable<string?> texts)
    {
        var joined = string.Join(separator, texts.OfType<string>().Distinct());
        return joined.Length == 0 ? null : joined;
    }
}

/// <summary>
/// Reads the NFO files of Kodi, Jellyfin and the programs that write for them, however damaged their XML is.
/// </summary>
internal static partial class NfoReader
{
    public const string Extension = ".nfo";

    /// <summary>A cast of thousands takes less.</summary>
    public const int LargestFile = 4 << 20;

    private const int MostEpisodes = 100;

    public static bool IsNfo(string name) => name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>Null if the file says nothing about a work, like a release group's notes.</summary>
    /// <exception cref="IOException">It cannot be read.</exception>
    /// <exception cref="InvalidDataException">It is too large.</exception>
    public static Nfo? ReadFile(string realPath)
    {
        using var file = Disk.OpenRead(realPath);
        var length = RandomAccess.GetLength(file);
        if (length > LargestFile)
        {
            throw new InvalidDataException(
                $"It is larger than {LargestFile >> 20} MB, which is too large for an NFO file.");
        }

        return Read(Disk.Read(file, new byte[length], offset: 0));
    }

    /// <summary>Null if the bytes say nothing about a work. No content makes it throw.</summary>
    public static Nfo? Read(ReadOnlySpan<byte> bytes) => Read(FeedEncoding.Decode(bytes, charset: null));

    public static Nfo? Read(string text)
    {
        var starts = RootTag().Matches(text).Where(tag => tag.Groups["name"].Success);
        if (starts.FirstOrDefault() is not { } first)
        {
            var ids = IdsIn(text);
            return ids.Count == 0 ? null : new Nfo(NfoKind.AddressOnly, [new WorkMetadata { Ids = ids }]);
        }

        var kind = KindOf(first);
        var documents = kind == NfoKind.Episode
            ? starts.Where(tag => KindOf(tag) == kind).Take(MostEpisodes).ToList()
            : [first];
        var works = new List<WorkMetadata>();
        foreach (var (place, start) in documents.Index())
        {
            var end = place + 1 < documents.Count ? documents[place + 1].Index : text.Length;
            if (XmlElementTree.Parse(text[start.Index..end]) is { } root)
            {
                works.Add(NfoFields.Read(root, kind));
            }
        }

        if (works.Count == 0)
        {
            return null;
        }

        // Kodi allows an address after the XML. Addresses inside it are those of trailers and actors.
        var closing = text.LastIndexOf($"</{first.Groups["name"].Value}", StringComparison.OrdinalIgnoreCase);
        if (closing >= 0)
        {
            works[0] = works[0].Over(new WorkMetadata { Ids = IdsIn(text[closing..]) });
        }

        return new Nfo(kind, works);
    }

    private static List<ProviderId> IdsIn(string text) =>
        Providers.InAddresses(text).DistinctBy(id => id.Provider).ToList();

    private static NfoKind KindOf(Match tag) => tag.Groups["name"].Value.ToLowerInvariant() switch
    {
        "movie" => NfoKind.Movie,
        "tvshow" => NfoKind.Series,
        "season" => NfoKind.Season,
        "episodedetails" => NfoKind.Episode,
        _ => NfoKind.MusicVideo,
    };

    // Comments are matched too, so that a tag inside one is passed over.
    [GeneratedRegex(
        @"<!--[\s\S]*?(?:-->|\z)|<(?<name>movie|tvshow|season|episodedetails|musicvideo)(?=[\s/>])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RootTag();
}
