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

    private Dictionary<string, string> RealFolders { get; init; } = [];

    /// <summary>The paths at which a library's folder shows a second time, inside another root.</summary>
    private string[] Aliases { get; init; } = [];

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

        var layout = this with { Roots = roots, Libraries = libraries };
        return layout.WithRealFolders([.. roots.Select(root => root.Folder)]);
    }

    /// <param name="folders">Those of the roots in their order, with links resolved.</param>
    public ArchiveLayout WithRealFolders(string[] folders)
    {
        var real = Roots.Zip(folders).ToDictionary(pair => pair.First.Path, pair => pair.Second);
        var aliases =
            from outer in Roots
            from library in Libraries
            where real[library.Root] != real[outer.Path] && ArchivePath.IsWithin(real[library.Root], real[outer.Path])
            let alias = ArchivePath.Join(outer.Path, Path.GetRelativePath(real[outer.Path], real[library.Root]))
            where RootOf(alias) == outer
            select alias;
        return this with { RealFolders = real, Aliases = [.. aliases] };
    }

    /// <summary>Its folder with links resolved, as they were when the libraries were last read.</summary>
    public string RealFolderOf(MediaLibrary library) => RealFolders.GetValueOrDefault(library.Root, library.Folder);

    /// <summary>True for what its library's patterns exclude, and for another library's folder that lies inside.</summary>
    public bool IsExcluded(string path)
    {
        if (Array.Exists(Aliases, alias => ArchivePath.IsWithin(path, alias)))
        {
            return true;
        }

        return LibraryOf(path) is { Exclude: [_, ..] } library
            && ExcludePatterns.Match(library.Exclude, path[library.Root.Length..]);
    }

    /// <summary>True where a scan no longer looks: in what is excluded, and in a library that has been removed.</summary>
    public bool IsLeftOut(string path) =>
        IsExcluded(path) || (ArchivePath.IsWithin(path, MediaLibrary.FurtherRoots) && LibraryOf(path) is null);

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
