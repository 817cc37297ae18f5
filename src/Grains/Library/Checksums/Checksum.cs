using Lada.Grains.Library.Media.Endings;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Checksums;

// The numbers are stored.
internal enum Damage
{
    None = 0,
    OtherBytes = 1,
    CutShort = 2,
    Unreadable = 3,
}

/// <summary>A row of the table checksums, whose migration explains the columns.</summary>
internal sealed record Checksum
{
    /// <summary>For SQL. It is worded as the index of damaged files.</summary>
    public const string IsDamaged = "damage <> 0 AND is_listed";

    /// <summary>For SQL. A damaged file has the checksum that it should have; one that may have been edited has none yet.</summary>
    public const string IsInManifest = "is_listed AND sha256 IS NOT NULL AND (NOT is_due OR damage <> 0)";

    /// <summary>For SQL: the checksum of "files f", or null if that has changed since it was read.</summary>
    public const string OfF =
        """
        (SELECT c.sha256 FROM checksums c WHERE c.path = f.path AND ((c.size, c.modified_ticks) = (f.size, f.modified_ticks)
            OR ((c.listed_size, c.listed_ticks) = (f.size, f.modified_ticks) AND NOT c.is_due)))
        """;

    /// <summary>For SQL: the checksums of the further pieces of "files f", as JSON by their paths. Null if it has none.</summary>
    public const string OfPiecesOfF =
        $"""
        CASE WHEN {HasPiecesF} THEN (
            SELECT json_object_agg(c.path, c.sha256)::text FROM {PiecesOfF} JOIN checksums c USING (path, size) WHERE NOT c.is_due) END
        """;

    public const string HasPiecesF = """strpos(f.contents, '"pieces":[{') > 0""";

    public const string PiecesOfF = "json_to_recordset(f.contents::json -> 'pieces') AS piece (path text, size bigint)";

    public string Path { get; init; } = "";

    public long ListedSize { get; init; }

    public string? Sha256 { get; init; }

    public long Size { get; init; }

    public long ModifiedTicks { get; init; }

    public Ending Ending { get; init; }

    public DateTime? ReadAt { get; init; }

    public bool IsMadeByLada { get; init; }

    public string? Source { get; init; }

    public string? JobKind { get; init; }

    public string? OwnSettings { get; init; }

    public Damage Damage { get; init; }

    public string? Reason { get; init; }

    public string? Found { get; init; }

    public DateTime? DamagedAt { get; init; }
}

/// <summary>What a file held when it was read. It is stored as JSON for a damaged one, so the property names never change.</summary>
internal sealed record FileReading(string Sha256, long Size, long ModifiedTicks, Ending Ending, string Inode)
{
    public static FileReading Of(string sha256, FileStatus status, Ending ending) =>
        new(sha256, status.Size, status.Modified.Ticks, ending, Inode: $"{status.Device:x}:{status.Inode:x}");

    /// <summary>For a file whose checksum is known already.</summary>
    public static FileReading OfFile(string realPath, string sha256)
    {
        var status = Disk.Stat(realPath) ?? throw new IOException($"{FileNames.Display(realPath)} is gone.");
        return Of(sha256, status, FileEndings.Read(realPath));
    }
}
