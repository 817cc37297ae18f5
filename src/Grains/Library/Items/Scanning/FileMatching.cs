namespace Lada.Grains.Library.Items.Scanning;

/// <param name="Former">The row that it takes over; null if it gets a new one.</param>
internal sealed record Placement(KnownFile File, KnownFile? Former);

/// <summary>
/// Decides which known file each found one is, so that ids and marks follow it through a new name or new bytes. Bytes are
/// stronger evidence than names, and only a file that has left its place can be another one. A guess that the rest of the
/// scan proves wrong is undone by <see cref="ItemGrouping"/>.
/// </summary>
internal sealed class FileMatching
{
    private readonly LibraryRules rules;
    private readonly Func<KnownFile, bool> askDisk;
    private readonly ILookup<long, KnownFile> byFingerprint;
    private readonly ILookup<string, KnownFile> byPath;
    private readonly ILookup<(string, string), KnownFile> bySlot;
    private readonly Dictionary<string, bool> inPlace = [];
    private readonly HashSet<string> taken = [];

    /// <param name="known">The library's files that share a fingerprint, a path or a slot with a found one.</param>
    /// <param name="isInPlace">Whether a file's bytes still lie at its path.</param>
    public FileMatching(LibraryRules rules, IEnumerable<KnownFile> known, Func<KnownFile, bool> isInPlace)
    {
        this.rules = rules;
        askDisk = isInPlace;
        var ordered = KnownFile.LatestFirst(known);
        byFingerprint = ordered.ToLookup(file => file.Fingerprint);
        byPath = ordered.ToLookup(file => file.Path);
        bySlot = ordered.ToLookup(file => (file.Parent, file.Slot));
    }

    /// <param name="newId">Gives an id that no file or item has.</param>
    public List<Placement> Place(List<FileTraits> found, DateTime now, Func<FileTraits, string> newId)
    {
        var formers = FindFormers(found);
        var placed = found.Select((traits, i) => formers[i]?.Following(traits, now)).ToArray();
        var placedBySlot = placed.OfType<KnownFile>()
            .GroupBy(file => (file.Parent, file.Slot))
            .ToDictionary(slot => slot.Key, slot => slot.ToList());
        for (var i = 0; i < found.Count; i++)
        {
            if (placed[i] is not null)
            {
                continue;
            }

            var slot = (found[i].Parent, found[i].Slot);
            placedBySlot.TryAdd(slot, []);
            var id = newId(found[i]);
            var version = FindVersion(found[i], placedBySlot[slot]);
            var file = new KnownFile(found[i]) { Id = id, ItemId = version?.ItemId ?? id, JoinedAt = now };
            placedBySlot[slot].Add(file);
            placed[i] = file;
        }

        return [.. placed.Select((file, i) => new Placement(file!, formers[i]))];
    }

    private KnownFile?[] FindFormers(List<FileTraits> found)
    {
        Func<FileTraits, IEnumerable<KnownFile>>[] strongestFirst =
        [
            file => Current(byPath[file.Path]).Where(file.HasBytesOf),
            file => Moved(file).Where(former => former.ModifiedTicks == file.ModifiedTicks && former.HasNameOf(file)),
            file => Moved(file).Where(former => former.ModifiedTicks == file.ModifiedTicks),
            file => Moved(file).Where(former => former.Slot == file.Slot),
            file => HasCopyInPlace(file) ? [] : Moved(file),

            // A file that was replaced or moved has come back.
            file => byPath[file.Path].Where(file.HasBytesOf),
            file => HasCopyInPlace(file) ? [] : Copies(file).Where(former => !IsInPlace(former)),

            // A name counts only for bytes that are not known to be another work.
            file => Current(byPath[file.Path]).Where(former => former.Fingerprint == 0 || !Copies(file).Any()),
            file => Copies(file).Any() ? [] : Namesakes(file).Where(former => !IsInPlace(former)),
        ];
        var formers = new KnownFile?[found.Count];
        foreach (var candidatesOf in strongestFirst)
        {
            for (var i = 0; i < found.Count; i++)
            {
                formers[i] ??= Take(candidatesOf(found[i]));
            }
        }

        return formers;
    }

    private KnownFile? FindVersion(FileTraits file, List<KnownFile> placed)
    {
        var staying = Namesakes(file).Where(other => !taken.Contains(other.Id) && IsInPlace(other));
        var versions = staying.Concat(placed).Where(other => rules.AreVersions(other, file));
        return Copies(file).Any() ? versions.FirstOrDefault(file.HasBytesOf) : versions.FirstOrDefault();
    }

    private KnownFile? Take(IEnumerable<KnownFile> candidates)
    {
        var first = candidates.FirstOrDefault(file => !taken.Contains(file.Id));
        if (first is not null)
        {
            taken.Add(first.Id);
        }

        return first;
    }

    private static IEnumerable<KnownFile> Current(IEnumerable<KnownFile> files) => files.Where(file => file.State != FileState.Replaced);

    private IEnumerable<KnownFile> Copies(FileTraits file) =>
        file.Fingerprint == 0 ? [] : byFingerprint[file.Fingerprint].Where(file.HasBytesOf);

    private IEnumerable<KnownFile> Moved(FileTraits file) => Current(Copies(file)).Where(former => !IsInPlace(former));

    private IEnumerable<KnownFile> Namesakes(FileTraits file) => Current(bySlot[(file.Parent, file.Slot)]).Where(file.HasNameOf);

    private bool HasCopyInPlace(FileTraits file) => Current(Copies(file)).Any(IsInPlace);

    private bool IsInPlace(KnownFile file)
    {
        if (!inPlace.TryGetValue(file.Id, out var isThere))
        {
            isThere = askDisk(file);
            inPlace[file.Id] = isThere;
        }

        return isThere;
    }
}
