using System.IO.Hashing;
using System.Runtime.InteropServices;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Library.Scanning;

/// <summary>How a feature finds its things in the archive. The scan walks the folders and decides what has changed.</summary>
internal interface IScanner
{
    /// <summary>Stored with what was seen, so it never changes.</summary>
    string Name { get; }

    /// <summary>Raise it to have every file read again.</summary>
    int Version { get; }

    /// <summary>Archive paths. A walk stays out of the other roots below them.</summary>
    IReadOnlyList<string> Roots { get; }

    /// <summary>Says from names alone which files of a folder belong together.</summary>
    IEnumerable<ScanItem> Group(ScannedFolder folder);

    /// <summary>The bytes of an item that are held in memory until its batch is stored, where that can be much.</summary>
    long BulkOf(ScanItem item) => 0;

    /// <summary>Reads a new or changed item. Null if it holds nothing to store.</summary>
    /// <exception cref="IOException">It cannot be read now; what is stored about it stays.</exception>
    Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel);

    /// <summary>Replaces what came from the given items by what was found, inside the scan's transaction.</summary>
    Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found);

    /// <summary>Runs once after a scan that changed something.</summary>
    Task FinishAsync(NpgsqlConnection database, int changedItems);
}

/// <param name="Files">Sorted by name, with links resolved.</param>
/// <param name="Root">The archive path of the library, or other root, that it lies in.</param>
internal sealed record ScannedFolder(string Path, string RealPath, List<FolderEntry> Files, string Root)
{
    /// <summary>The names of the folders from its root down to itself.</summary>
    public string[] Below => ArchivePath.NamesBelow(Root, Path);

    /// <summary>The folder on the way to it that lies this many levels below its root.</summary>
    public string PathAt(int depth) => Below.Take(depth).Aggregate(Root, ArchivePath.Join);
}

/// <summary>Files that are read together, such as a video with its sidecar files.</summary>
internal sealed record ScanItem(ScannedFolder Folder, string Name, List<FolderEntry> Files)
{
    public bool WasSeenBefore { get; init; }

    /// <summary>What the scanner made of the names while grouping them, for it to read the item with.</summary>
    public object? Clue { get; init; }

    public ItemKey Key => new(Folder.Path, Name);

    public string PathOf(FolderEntry file) => ArchivePath.Join(Folder.Path, file.Name);

    public string RealPathOf(FolderEntry file) => Path.Join(Folder.RealPath, file.Name);
}

internal readonly record struct ItemKey(string Folder, string Item);

/// <summary>What is wrong with an item's files.</summary>
internal sealed class ItemProblems(ScanItem item)
{
    public List<ScanProblem> All { get; } = [];

    /// <summary>True if a cause may pass with no change to the files, so that the next scan must read them again.</summary>
    public bool MayPass { get; private set; }

    public void Add(FolderEntry file, string reason, bool mayPass = false)
    {
        All.Add(new ScanProblem(item.PathOf(file), Prose.Line(reason) ?? "It cannot be read."));
        MayPass |= mayPass;
    }
}

[GenerateSerializer, Immutable, Alias("scan-problem")]
internal sealed record ScanProblem(string Path, string Reason);

internal static class Stamps
{
    /// <summary>Equals no real stamp, so whatever carries it is read again.</summary>
    public const long Unsettled = 0;

    /// <summary>Changes when any of the files comes, goes, or changes its size or time.</summary>
    public static long Of(IEnumerable<FolderEntry> files, int version = 0)
    {
        var hash = new XxHash3(version);
        foreach (var file in files)
        {
            hash.Append(MemoryMarshal.AsBytes(file.Name.AsSpan()));
            hash.Append(MemoryMarshal.AsBytes<long>([file.Size, file.Modified.Ticks]));
        }

        return (long)hash.GetCurrentHashAsUInt64() | 1;
    }
}
