using Lada.Grains.Library.Scanning;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>The table files explains these.</summary>
internal enum FileState
{
    Present,
    Missing,
    Replaced,
    Hidden,
    Deleted,
}

/// <summary>A row of the table files, as a scan needs it.</summary>
internal sealed record KnownFile : FileTraits
{
    public const string Select =
        """
        SELECT f.id, f.item_id, f.state, f.folder, f.scan_item, f.joined_at, f.read_at, f.is_made_by_lada, f.source,
            f.path, f.size, f.modified_ticks, f.fingerprint, f.middle_hash, f.duration, f.parent, f.slot, f.variant, f.edition,
            f.part, f.home, f.chosen_part, f.is_attached, f.chosen_parent,
            (SELECT coalesce(origin, id) FROM items WHERE id = f.item_id) AS origin,
            EXISTS (SELECT FROM user_state WHERE item_id = f.item_id) OR EXISTS (SELECT FROM item_tags WHERE item_id = f.item_id)
                OR EXISTS (SELECT FROM corrections WHERE work = f.item_id) AS has_marks
        FROM files f
        """;

    public KnownFile()
    {
    }

    public KnownFile(FileTraits traits)
        : base(traits)
    {
    }

    public string Id { get; init; } = "";

    public string ItemId { get; init; } = "";

    public FileState State { get; init; }

    public string Folder { get; init; } = "";

    public string ScanItem { get; init; } = "";

    /// <summary>When it became a file of its item. Marks from before that were made for another file.</summary>
    public DateTime JoinedAt { get; init; }

    public DateTime ReadAt { get; init; }

    public bool IsMadeByLada { get; init; }

    public string? Source { get; init; }

    /// <summary>Set once an admin has chosen which files are its item. It is then its part.</summary>
    public int? ChosenPart { get; init; }

    /// <inheritdoc cref="MediaFile.IsAttached"/>
    public bool IsAttached { get; init; }

    /// <summary>Equal for items that have once been one.</summary>
    public string Origin { get; init; } = "";

    /// <summary>Someone has played, ticked, tagged or corrected its item.</summary>
    public bool HasMarks { get; init; }

    /// <summary>Where several rows fit a file, the one that was there last is meant.</summary>
    public static List<KnownFile> LatestFirst(IEnumerable<KnownFile> files) =>
        [.. files.OrderBy(file => file.State).ThenByDescending(file => file.ReadAt).ThenBy(file => file.Path, StringComparer.Ordinal)];

    /// <summary>This row with the traits of the file that has been found to be it.</summary>
    public KnownFile Following(FileTraits found, DateTime now)
    {
        var isSame = HasBytesOf(found);

        // A copy that someone has made is theirs, whoever has made the original.
        var isLadas = IsMadeByLada && isSame && (Path == found.Path || ModifiedTicks == found.ModifiedTicks);
        return new KnownFile(found)
        {
            Id = Id,
            ItemId = ItemId,
            JoinedAt = isSame || Fingerprint == 0 ? JoinedAt : now,
            IsMadeByLada = isLadas,
            Source = isLadas ? Source : null,
            Part = ChosenPart ?? found.Part,
            ChosenPart = ChosenPart,
            IsAttached = IsAttached,
            Parent = ChosenParent ?? found.Parent,
            ChosenParent = ChosenParent ?? found.ChosenParent,
        };
    }

    public bool HasKey(ItemKey key) => Folder == key.Folder && ScanItem == key.Item;
}
