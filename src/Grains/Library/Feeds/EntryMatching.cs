using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds;

/// <summary>
/// Decides which known entry each listed one is. Guid, address, title and time all change, and none is unique, so it takes
/// two of them. The evidence is tried from strong to weak, and a known entry is claimed once: so an entry that the feed
/// still lists is never taken for another.
/// </summary>
internal static class EntryMatching
{
    /// <summary>Without the items that are listed twice.</summary>
    public static List<Entry> Distinct(IEnumerable<Entry> listed)
    {
        var seen = new HashSet<(string, string?, string?, DateTimeOffset?)>();
        return
        [
            .. listed.Where(entry =>
                seen.Add(("address", entry.Url, entry.Title, entry.Published))
                & (entry.Guid is null || seen.Add(("file", entry.Guid, entry.Url, null)))
                & (entry.Guid is null || seen.Add(("item", entry.Guid, entry.Title ?? entry.Url, entry.Published)))),
        ];
    }

    /// <returns>For each listed entry the known one that it is, or null.</returns>
    public static Entry?[] Match(IReadOnlyList<Entry> known, IReadOnlyList<Entry> listed)
    {
        var (matches, claimed) = (new Entry?[listed.Count], new HashSet<string>());
        Pair(entry => (entry.Guid, entry.Url, entry.Title, entry.Published));
        Pair(entry => entry.Guid is null ? null : (entry.Guid, entry.Title, entry.Published));
        Pair(entry => (entry.Url, entry.Title, entry.Published));
        Pair(
            entry => entry.Guid is null ? null : (entry.Guid, entry.Url),
            (one, other) => HasSameFile(one, other) || one.Title == other.Title);
        Pair(entry => Both(entry.Guid, entry.Published));
        Pair(entry => Both(entry.Guid, entry.Title));
        Pair(entry => Both(entry.Url, entry.Published));
        Pair(entry => Both(entry.Title, entry.Published));
        Pair(entry => Both(FileOf(entry), entry.Published));

        // Hourly news keep one title and one address, but not one length.
        Pair(entry => Both(FileOf(entry) ?? entry.Url, entry.Title), HasSameFile);
        Pair(entry => entry.Guid, LacksTime);
        Pair(entry => entry.Url, (one, other) => LacksTime(one, other) && HasSameFile(one, other));
        Pair(entry => entry.Title, (one, other) => LacksTime(one, other) && HasSameFile(one, other) && (one.Guid ?? other.Guid) is null);
        return matches;

        // Evidence that several listed entries share tells nothing.
        void Pair(Func<Entry, object?> evidence, Func<Entry, Entry, bool>? isSame = null)
        {
            var free = Array.Exists(matches, match => match is null) ? known.Where(entry => !claimed.Contains(entry.Id)).ToList() : [];
            var (candidates, shared) = (free.ToLookup(evidence), (free is [] ? [] : listed).ToLookup(evidence));
            for (var i = 0; i < listed.Count && free.Count > 0; i++)
            {
                if (matches[i] is null && evidence(listed[i]) is { } key && shared[key].Count() == 1)
                {
                    matches[i] = candidates[key]
                        .LastOrDefault(entry => (isSame?.Invoke(entry, listed[i]) ?? true) && claimed.Add(entry.Id));
                }
            }
        }
    }

    /// <summary>The ledger with the listed entries in it. None is ever removed.</summary>
    /// <param name="matches">As <see cref="Match"/> gives them.</param>
    /// <param name="isWhole">The whole feed was read, so what it does not list has left it.</param>
    public static List<Entry> Merge(
        List<Entry> known, List<Entry> listed, Entry?[] matches, string source, bool isWhole, DateTimeOffset now)
    {
        var (ids, changed, added) = (known.Select(entry => entry.Id).ToHashSet(), new Dictionary<string, Entry>(), new List<Entry>());
        foreach (var (i, entry) in listed.Index())
        {
            if (matches[i] is { } before)
            {
                changed[before.Id] = entry with
                {
                    Id = before.Id,
                    Stem = before.Stem,
                    FormerId = before.FormerId,
                    Source = source,
                    FirstSeen = entry.Published is null ? before.Date : before.FirstSeen,
                    Notes = entry.Notes ?? before.Notes,
                };
                continue;
            }

            var id = Digest.Of($"{source} {entry.Guid ?? entry.Url} {entry.Title} {entry.Published?.ToUnixTimeSeconds()}");
            while (!ids.Add(id))
            {
                id = Digest.Of(id);
            }

            // A second apart, so that entries with no date keep the feed's order.
            added.Add(entry with { Id = id, Source = source, FirstSeen = DateTimeOffset.FromUnixTimeSeconds(now.ToUnixTimeSeconds() - i) });
        }

        var kept = known.Select(entry =>
            changed.GetValueOrDefault(entry.Id) ?? (isWhole && entry.Source == source ? entry with { HasLeftFeed = true } : entry));
        return [.. kept, .. added.OrderBy(entry => entry.Date)];
    }

    private static object? Both(object? one, object? other) => one is null || other is null ? null : (one, other);

    private static bool HasSameFile(Entry one, Entry other) => one.Length == other.Length || one.Length == 0 || other.Length == 0;

    private static bool LacksTime(Entry one, Entry other) => one.Published is null || other.Published is null;

    // The address without its scheme and its query, where what is left names a file.
    private static string? FileOf(Entry entry) =>
        entry.Url.Split('?')[0].Split("://", 2)[^1] is var bare
        && MediaTypes.IsPlayable(bare)
        && entry.Url.Contains('?', StringComparison.Ordinal)
            ? bare
            : null;
}
