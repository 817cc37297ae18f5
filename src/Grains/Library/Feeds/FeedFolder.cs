using Lada.Grains.Library.Items;

namespace Lada.Grains.Library.Feeds;

/// <summary>What is known of an entry that has had a file.</summary>
internal sealed record EntryFile(string Entry, string? File, DateTime? HeldSince);

/// <summary>The recordings in a feed's folder, and which entry each belongs to.</summary>
/// <param name="Files">With those that are missing.</param>
internal sealed record FeedFolder(string Path, List<MediaFile> Files, Dictionary<string, EntryFile> Links)
{
    public string StemOf(MediaFile file) => System.IO.Path.ChangeExtension(file.Path[(Path.Length + 1)..], null);

    /// <summary>Each entry's file, by the entry's id: the one that it was known to have, or else the one with its name.</summary>
    public Dictionary<string, MediaFile> Join(IReadOnlyList<Entry> entries)
    {
        var (joined, taken) = (new Dictionary<string, MediaFile>(), new HashSet<string>());
        var present = Files.FindAll(file => !file.Missing);
        var (byId, byStem) = (present.ToLookup(file => (string?)file.Id), present.ToLookup(StemOf));
        Pair(entry => byId[Links.GetValueOrDefault(entry.Id)?.File]);
        Pair(entry => byStem[entry.Stem]);
        return joined;

        void Pair(Func<Entry, IEnumerable<MediaFile>> candidates)
        {
            foreach (var entry in entries.Where(entry => !joined.ContainsKey(entry.Id)))
            {
                if (candidates(entry).FirstOrDefault(file => file.Size > 0 && taken.Add(file.Id)) is { } file)
                {
                    joined[entry.Id] = file;
                }
            }
        }
    }

    /// <summary>The files that belong to no entry.</summary>
    public List<MediaFile> Strays(Dictionary<string, MediaFile> joined) =>
        [.. Files.Where(file => !file.Missing && file.Size > 0).ExceptBy(joined.Values.Select(file => file.Id), file => file.Id)];

    /// <summary>Gives each entry its file's name, or a free one if it has none yet.</summary>
    /// <param name="name">The name to try for an entry, at the first, second or a later try.</param>
    public List<Entry> Name(List<Entry> entries, Dictionary<string, MediaFile> joined, Func<Entry, int, string> name)
    {
        // In any case, for disks that ignore it. The entries that have a name come first, and keep it.
        var taken = Files.Where(file => !file.Missing).Select(StemOf).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var stems = entries.ConvertAll(entry =>
            joined.TryGetValue(entry.Id, out var file) ? StemOf(file) : entry.Stem != "" && taken.Add(entry.Stem) ? entry.Stem : null);
        var tries = new Dictionary<string, int>();
        return [.. entries.Select((entry, i) => entry with { Stem = stems[i] ?? FreeName(entry) })];

        string FreeName(Entry entry)
        {
            var first = name(entry, 1);
            while (true)
            {
                tries[first] = tries.GetValueOrDefault(first) + 1;
                var stem = name(entry, tries[first]);
                if (taken.Add(stem))
                {
                    return stem;
                }
            }
        }
    }

    /// <summary>False if it has had a file. Only a full check fetches one again, once its loss has been forgotten on /admin.</summary>
    public bool Lacks(Entry entry, Dictionary<string, MediaFile> joined, bool isFullCheck) =>
        !joined.ContainsKey(entry.Id)
        && (Links.GetValueOrDefault(entry.Id)?.File is not { } had || (isFullCheck && !Files.Exists(file => file.Id == had)));
}
