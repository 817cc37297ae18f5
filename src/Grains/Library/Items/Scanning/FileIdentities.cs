using System.Security.Cryptography;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>All that a file can be known again by.</summary>
internal sealed record FileTraits(string Path, string Slot, long Fingerprint, long ModifiedTicks, double Duration);

internal sealed record KnownFile(string Id, string Work, FileTraits Traits, bool Missing = false);

/// <summary>
/// Decides which known file each found one is, so that progress and tags follow it through a new name or new bytes.
/// The evidence is tried from strong to weak. Only a known file that has left its place can be another one.
/// </summary>
/// <param name="known">The files of one collection.</param>
internal sealed class FileIdentities(List<KnownFile> known, Func<KnownFile, bool> isGone, bool twinsHaveOneLength)
{
    private const double LengthTolerance = 0.02;

    /// <param name="collection">Makes new ids differ from those of other collections.</param>
    public List<KnownFile> Settle(List<FileTraits> found, string collection)
    {
        var before = Match(found);
        var taken = known.SelectMany(file => new[] { file.Id, file.Work }).ToHashSet();
        var unmoved = found
            .Select((traits, i) => before[i]?.Traits.Slot == traits.Slot ? before[i]! with { Traits = traits, Missing = false } : null)
            .ToList();
        var bySlot = known.Except(before).Concat(unmoved).OfType<KnownFile>()
            .GroupBy(file => file.Traits.Slot)
            .ToDictionary(slot => slot.Key, slot => slot.ToList());
        return [.. found.Select((traits, i) => unmoved[i] ?? MoveToSlot(traits, before[i]))];

        KnownFile MoveToSlot(FileTraits traits, KnownFile? former)
        {
            var neighbours = bySlot.TryGetValue(traits.Slot, out var listed) ? listed : bySlot[traits.Slot] = [];
            var twin = neighbours.Find(other => !isGone(other) && HaveOneLength(other.Traits, traits));
            var leavesATwin = former is not null
                && bySlot.GetValueOrDefault(former.Traits.Slot, []).Exists(other => other.Work == former.Work && !isGone(other));
            var id = former?.Id ?? NewId(traits);
            neighbours.Add(new KnownFile(id, twin?.Work ?? (leavesATwin ? NewId(traits) : former?.Work ?? id), traits));
            return neighbours[^1];
        }

        // From the path where that is free, so that a rebuilt table has the same ids.
        string NewId(FileTraits traits) =>
            Digest.Of($"{collection} {traits.Path}") is var id && taken.Add(id)
                ? id
                : RandomNumberGenerator.GetHexString(16, lowercase: true);
    }

    private KnownFile?[] Match(List<FileTraits> found)
    {
        var matches = new KnownFile?[found.Count];
        var (foundPaths, used) = (found.Select(traits => traits.Path).ToHashSet(), new HashSet<string>());
        var copies = known.CountBy(file => file.Traits.Fingerprint).ToDictionary();
        Pair(file => (file.Path, file.Fingerprint, file.ModifiedTicks));
        Pair(file => (file.Slot, file.Fingerprint, file.ModifiedTicks));
        Pair(file => (file.Fingerprint, file.ModifiedTicks));
        Pair(file => file.Path);
        Pair(file => file.Slot);
        Pair(file => copies.GetValueOrDefault(file.Fingerprint) == 1 ? (file.Fingerprint, "") : (0, file.Path));
        return matches;

        void Pair<TKey>(Func<FileTraits, TKey> evidence)
        {
            var candidates = known.ToLookup(file => evidence(file.Traits));
            for (var i = 0; i < found.Count; i++)
            {
                matches[i] ??= candidates[evidence(found[i])].FirstOrDefault(file =>
                    !used.Contains(file.Id) && (foundPaths.Contains(file.Traits.Path) || isGone(file)) && used.Add(file.Id));
            }
        }
    }

    private bool HaveOneLength(FileTraits one, FileTraits other) =>
        !twinsHaveOneLength || (one.Duration > 0 && Math.Abs(one.Duration - other.Duration) <= one.Duration * LengthTolerance);
}
