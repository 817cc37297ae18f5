using Lada.Grains.Library.Libraries;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Roots;

/// <summary>A part of the archive and the folder that it lives in.</summary>
/// <param name="Path">Its place under /data/; empty for the archive itself.</param>
internal sealed record ArchiveRoot(string Path, string Folder);

/// <param name="LinkTargets">Further folders that links in the archive may lead to.</param>
/// <param name="DataFolder">Holds secrets, so it is never served, even where it lies inside a root.</param>
internal sealed record ArchiveLayout(IReadOnlyList<ArchiveRoot> Roots, IReadOnlyList<string> LinkTargets, string DataFolder)
{
    /// <summary>How long a root's disk may be silent before it counts as not answering.</summary>
    public TimeSpan DiskTimeout { get; init; } = GuardedDisk.DefaultTimeout;

    /// <summary>The default ones first. Each has a root of its own.</summary>
    public IReadOnlyList<MediaLibrary> Libraries { get; private init; } =
        [.. Roots.Select(DefaultLibraries.At).OfType<MediaLibrary>()];

    /// <summary>This layout with more libraries. One with a known id takes the place of that one.</summary>
    public ArchiveLayout With(IEnumerable<MediaLibrary> more)
    {
        var libraries = Libraries.ToList();
        var roots = Roots.ToList();
        foreach (var library in more)
        {
            var place = libraries.FindIndex(known => known.Id == library.Id);
            if (place >= 0)
            {
                libraries[place] = library;
                continue;
            }

            libraries.Add(library);
            roots.Add(new ArchiveRoot(library.Root, library.Folder));
        }

        return this with { Roots = roots, Libraries = libraries };
    }

    /// <summary>Null for a path in no library.</summary>
    public MediaLibrary? LibraryOf(string path) =>
        Libraries.FirstOrDefault(library => ArchivePath.IsWithin(path, library.Root));

    /// <param name="kind">One of <see cref="LibraryKinds"/>.</param>
    public List<MediaLibrary> LibrariesOf(string kind) => [.. Libraries.Where(library => library.Kind == kind)];

    /// <summary>The archive paths of a kind's libraries.</summary>
    public List<string> RootsOf(string kind) => LibrariesOf(kind).ConvertAll(library => library.Root);

    /// <summary>The innermost root that an archive path lies in.</summary>
    public ArchiveRoot RootOf(string path) =>
        Roots.Where(root => ArchivePath.IsWithin(path, root.Path)).MaxBy(root => root.Path.Length)!;

    public bool IsRoot(string path) => Roots.Any(root => root.Path == path);

    /// <summary>Where an archive path would be on disk. Nothing is checked.</summary>
    public string FolderOf(string path)
    {
        var root = RootOf(path);
        return Path.Join(root.Folder, path.AsSpan(root.Path.Length).TrimStart('/'));
    }
}

/// <summary>Paths in the archive are relative, with forward slashes; the empty path is the archive itself.</summary>
internal static class ArchivePath
{
    public static string Join(string folder, string name) => folder.Length == 0 ? name : $"{folder}/{name}";

    public static string Parent(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    public static string Name(string path) => path[(path.LastIndexOf('/') + 1)..];

    /// <summary>The names that lead from a folder down to a path within it.</summary>
    public static string[] NamesBelow(string folder, string path) =>
        path[folder.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The nearest first.</summary>
    public static IEnumerable<string> Ancestors(string path)
    {
        while ((path = Parent(path)) != "")
        {
            yield return path;
        }
    }

    /// <summary>For an address.</summary>
    public static string Escape(string path) => Uri.EscapeDataString(path).Replace("%2F", "/", StringComparison.Ordinal);

    /// <summary>Also right for absolute paths.</summary>
    public static bool IsWithin(string path, string folder) =>
        folder is "" or "/"
        || (path.StartsWith(folder, StringComparison.Ordinal) && (path.Length == folder.Length || path[folder.Length] == '/'));
}
