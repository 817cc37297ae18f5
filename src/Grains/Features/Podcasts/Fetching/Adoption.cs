using Lada.Grains.Features.Podcasts.Scanning;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts.Fetching;

/// <summary>Knows the episodes that another program has already saved in the folder. A sign counts only if it fits one of each.</summary>
internal static class Adoption
{
    // Below this, sizes are placeholders.
    private const long SmallestTellingSize = 20_000;
    private const double ShortestShare = 0.9;

    /// <param name="titles">The titles in the files' tags, by file id.</param>
    /// <returns>The files, by the ids of their entries.</returns>
    public static Dictionary<string, MediaFile> Match(List<Entry> entries, List<MediaFile> files, Dictionary<string, string> titles)
    {
        var (adopted, taken) = (new Dictionary<string, MediaFile>(), new HashSet<string>());
        Pair(entry => [Key(EpisodeFileNames.StemOf(entry, 1))], NameOf);
        Pair(WithParents, NameOf);
        Pair(entry => [$"{Key(BaseName(entry))} {entry.Length}"], file => $"{NameOf(file)} {file.Size}");
        Pair(entry => [Key(BaseName(entry))], NameOf);
        Pair(
            entry => [$"{entry.Published?.UtcDateTime:d} {Key(entry.Title)}", $"{entry.Published?.Date:d} {Key(entry.Title)}"], DatedTitle);
        Pair(entry => [Key(entry.Title)], NameOf);
        Pair(entry => [Key(entry.Title)], file => Key(titles.GetValueOrDefault(file.Id)), IsOfItsDay);
        Pair(entry => [Key(entry.Title)], file => Key(Recording.ReadName(StemOf(file)).Title), IsOfItsDay);
        Pair(entry => entry.Length >= SmallestTellingSize ? [$"{entry.Length}"] : [], file => $"{file.Size}");
        return adopted;

        void Pair(Func<Entry, IEnumerable<string>> signsOf, Func<MediaFile, string> signOf, Func<Entry, MediaFile, bool>? fits = null)
        {
            var free = files.Where(file => !taken.Contains(file.Id)).ToLookup(signOf);
            var bySign = (free.Count == 0 ? [] : entries)
                .SelectMany(entry => signsOf(entry).Distinct().Select(sign => (Sign: sign, Entry: entry)))
                .ToLookup(pair => pair.Sign, pair => pair.Entry);
            foreach (var same in free.Where(same => same.Key.Length > 0))
            {
                if (same.ToList() is [var file] && bySign[same.Key].ToList() is [var entry]
                    && !IsCutShort(entry, file) && fits?.Invoke(entry, file) != false && adopted.TryAdd(entry.Id, file))
                {
                    taken.Add(file.Id);
                }
            }
        }
    }

    private static string Key(string? text) => Folding.Letters(text ?? "");

    private static string StemOf(MediaFile file) => ReleaseNames.Stem(file.Path);

    private static string NameOf(MediaFile file) => Key(StemOf(file));

    private static string BaseName(Entry entry) => Path.GetFileNameWithoutExtension(EpisodeFileNames.PathOf(entry)[^1]);

    // "{hash}_default_128.mp3", for feeds whose files all have one name.
    private static IEnumerable<string> WithParents(Entry entry) =>
        EpisodeFileNames.PathOf(entry)[..^1].Where(parent => parent.Length > 0).Select(parent => Key(parent + BaseName(entry)));

    private static string DatedTitle(MediaFile file) =>
        Recording.ReadName(StemOf(file)) is ({ } date, var title) ? $"{date.Date:d} {Key(title)}" : "";

    // Daily news have one title, and last week's file is not today's episode.
    private static bool IsOfItsDay(Entry entry, MediaFile file) =>
        Recording.ReadName(StemOf(file)).Date - entry.Published is not { } apart || apart.Duration().TotalDays <= 2;

    // Either figure alone is too often wrong in a feed.
    private static bool IsCutShort(Entry entry, MediaFile file) =>
        file.Size < entry.Length * ShortestShare && file.Duration > 0 && file.Duration < entry.Facts.Duration * ShortestShare;
}
