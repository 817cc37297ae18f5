using System.Buffers.Binary;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <param name="Path">In the archive. For a book that is split into NAME.zimaa, NAME.zimab and so on, NAME.zim.</param>
/// <param name="Place">What Kiwix is given. Its last name is not resolved, as the book's address comes from it.</param>
internal sealed record ZimFile(string Path, string Place, long Size, DateTime Modified)
{
    public Guid Id { get; init; }

    /// <summary>Why it cannot be served. One such file would stop kiwix-serve from starting.</summary>
    public string? Problem { get; init; }
}

/// <summary>Finds the books in the libraries of wikis, and checks what their first and last bytes can tell.</summary>
internal sealed partial class ZimFiles(ArchiveFiles archive)
{
    public const string Root = "wikis";

    private const int DeepestFolder = 2;
    private const int HeaderSize = 80;
    private const int ChecksumSize = 16;

    private static readonly TimeSpan TimeToSettle = TimeSpan.FromSeconds(2);

    private Dictionary<string, ZimFile> known = [];

    private static ReadOnlySpan<byte> Magic => "ZIM\u0004"u8;

    /// <summary>Also true for a part of a split book.</summary>
    public static bool IsOne(string name) => Ending().IsMatch(name);

    /// <summary>It opens only the files that have changed since the last call, so that a disk may sleep.</summary>
    /// <exception cref="DiskNotAnsweringException">The disk of the only library has hung.</exception>
    public async Task<List<ZimFile>> FindAsync()
    {
        var roots = archive.Layout.RootsOf(LibraryKinds.Wikis);
        var found = await Task.WhenAll(roots.Select(root => FindInAsync(root, isOnlyOne: roots.Count == 1)));
        var files = found
            .SelectMany(some => some.OrderBy(file => file.Path.Length).ThenBy(file => file.Path, StringComparer.Ordinal))
            .ToList();
        known = files.DistinctBy(file => file.Path).ToDictionary(file => file.Path);
        return files;
    }

    /// <summary>Gives a problem to each file that one Kiwix cannot serve beside those before it.</summary>
    public static List<ZimFile> MarkClashes(List<ZimFile> files)
    {
        var (byId, byName) = (new Dictionary<Guid, string>(), new Dictionary<string, string>());
        return files.ConvertAll(file => file.Problem is null ? file with { Problem = Clash(file) } : file);

        string? Clash(ZimFile file)
        {
            var name = BookNames.OfFile(file.Path);
            var clash = FileNames.HasEscapes(file.Place) ? "Its name is not UTF-8, which Kiwix needs. Rename it."
                : BookNames.IsReserved(name) ? $"Kiwix has a page of its own at /kiwix/{name}. Rename the file."
                : byName.TryGetValue(name, out var namesake) ? $"It would have the same address as {namesake}. Rename it."
                : byId.TryGetValue(file.Id, out var original) ? $"It is a copy of {original}."
                : null;
            if (clash is null)
            {
                byName[name] = byId[file.Id] = file.Path;
            }

            return clash;
        }
    }

    private async Task<List<ZimFile>> FindInAsync(string root, bool isOnlyOne)
    {
        try
        {
            return await archive.Disks.Of(root).RunAsync(() => Walk(root, 0));
        }
        catch (DiskNotAnsweringException failure) when (!isOnlyOne)
        {
            return [new ZimFile(root, root, 0, default) { Problem = failure.Message }];
        }
    }

    private List<ZimFile> Walk(string path, int depth)
    {
        if (archive.Resolve(path) is not { Status.IsFolder: true } folder)
        {
            return [];
        }

        try
        {
            var entries = archive.List(path) ?? [];
            entries.RemoveAll(entry => archive.Layout.IsExcluded(ArchivePath.Join(path, entry.Name)));
            var books = entries
                .Where(entry => entry.Kind == EntryKind.File && Ending().IsMatch(entry.Name))
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)
                .GroupBy(entry => IsPart(entry) ? entry.Name[..^2] : entry.Name)
                .Select(parts =>
                    Look(ArchivePath.Join(path, parts.Key), folder.RealPath, IsPart(parts.First()) ? [.. parts] : [parts.First()]));
            var below = entries
                .Where(entry => entry.Kind == EntryKind.Folder && depth < DeepestFolder)
                .SelectMany(entry => Walk(ArchivePath.Join(path, entry.Name), depth + 1));
            return [.. books, .. below];
        }
        catch (IOException failure)
        {
            // A database that is kept below wikis/ belongs to another user.
            return depth > 0 ? [] : [new ZimFile(path, folder.RealPath, 0, default) { Problem = $"It cannot be read: {failure.Message}." }];
        }
    }

    private static bool IsPart(FolderEntry file) => !file.Name.EndsWith(".zim", StringComparison.OrdinalIgnoreCase);

    private ZimFile Look(string path, string folder, List<FolderEntry> parts)
    {
        var file = new ZimFile(
            path, Path.Join(folder, ArchivePath.Name(path)), parts.Sum(part => part.Size), parts.Max(part => part.Modified));
        var before = known.GetValueOrDefault(path);
        if (before is { Problem: null } && before with { Id = Guid.Empty } == file)
        {
            return before;
        }

        try
        {
            // A torrent has its full size from the start, and each new piece would restart Kiwix.
            var isChanging = before is not null && (DateTime.UtcNow - file.Modified).Duration() < TimeToSettle;
            var read = Check(file, Path.Join(folder, parts[0].Name), Path.Join(folder, parts[^1].Name));
            return read.Problem is null && (isChanging || Disk.Stat($"{file.Place}.aria2") is not null)
                ? read with { Problem = "It is still being written." }
                : read;
        }
        catch (IOException failure)
        {
            return file with { Problem = $"It cannot be read: {failure.Message}." };
        }
    }

    private static ZimFile Check(ZimFile file, string firstPart, string lastPart)
    {
        using var first = Disk.OpenRead(firstPart);
        var header = Disk.Read(first, stackalloc byte[HeaderSize]);
        if (header.Length < HeaderSize || !header.StartsWith(Magic))
        {
            return file with { Problem = file.Size == 0 ? "It is empty." : "It is no ZIM file, or its beginning is missing." };
        }

        // The checksum ends the file. The oldest files have none, and their list of media types begins in its place.
        var hasChecksum = BinaryPrimitives.ReadInt64LittleEndian(header[56..]) >= HeaderSize;
        var fullSize = hasChecksum ? BinaryPrimitives.ReadInt64LittleEndian(header[72..]) + ChecksumSize : file.Size;
        using var last = Disk.OpenRead(lastPart);
        var end = Disk.Read(last, stackalloc byte[ChecksumSize], Math.Max(0, Disk.Stat(last).Size - ChecksumSize));
        return file with
        {
            Id = new Guid(header[8..24], bigEndian: true),
            Problem =
                file.Size < fullSize ? $"It is incomplete: {Formats.Size(file.Size)} of {Formats.Size(fullSize)} are there."
                : hasChecksum && !end.ContainsAnyExcept((byte)0) ? "It is incomplete: its end has not been written."
                : null,
        };
    }

    [GeneratedRegex(@"\.((?i:zim)|zim[a-z]{2})\z")]
    private static partial Regex Ending();
}
