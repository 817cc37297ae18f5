using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Silo.Settings;

/// <summary>
/// The archive's layout. LADA_ROOTS__NAME moves the root whose path ends in NAME to another folder. Each further folder
/// in it becomes a library of the same kind.
/// </summary>
internal static class ArchiveSettings
{
    // A parent stands before its children, which follow it when it is moved.
    private static readonly string[] Roots =
    [
        "youtube", "youtube_tmp",
        "video", "video/series", "video/movies", "video/dvd", "video/lectures",
        "audio", "audio/podcasts", "audio/radio", "audio/audiobooks", "audio/music",
        "photos", "apod", "wikis", "maps", "software",
    ];

    /// <summary>The archive itself and its roots, but for the one that holds files only while a download runs.</summary>
    public static string[] LastingRoots => ["", .. Roots.Where(path => path != "youtube_tmp")];

    public static string DefaultFolder(string stateFolder) => Path.Join(stateFolder, "archive");

    public static ArchiveLayout Read(SettingSources sources, string stateFolder, bool isDemo)
    {
        var top = FoldersOf("ARCHIVE", mayBeSeveral: false).FirstOrDefault() ?? DefaultFolder(stateFolder);
        List<ArchiveRoot> roots = [new("", top)];
        List<MediaLibrary> further = [];
        foreach (var path in Roots)
        {
            var name = ArchivePath.Name(path);
            var parent = roots.Single(root => root.Path == ArchivePath.Parent(path));
            var usual = new ArchiveRoot(path, Path.Join(parent.Folder, name));
            var library = DefaultLibraries.At(usual);
            var folders = FoldersOf($"ROOTS__{name}", mayBeSeveral: library is not null);
            roots.Add(usual with { Folder = folders.FirstOrDefault() ?? usual.Folder });
            further.AddRange(folders.Skip(1).Select(folder => Beside(library!, folder)));
        }

        var targets = sources["LINK_TARGETS"];
        var layout = new ArchiveLayout(
            roots,
            [.. LadaSettings.Split(targets).Select(target => targets!.PathFrom(target))],
            sources.DataFolder)
        {
            DiskTimeout = sources["DISK_TIMEOUT"] is { } timeout ? ReadTimeout(timeout) : GuardedDisk.DefaultTimeout,
        };
        return layout.With(further);

        List<string> FoldersOf(string name, bool mayBeSeveral) => sources[name] is { } setting && !isDemo
            ? ReadFolders(setting, mayBeSeveral).ConvertAll(folder => Check(setting, folder, sources.DataFolder))
            : [];
    }

    // The id comes from the folder and not from its place in the list, because accounts name libraries by their ids.
    private static MediaLibrary Beside(MediaLibrary first, string folder) =>
        MediaLibrary.Further($"{first.Id}-{Digest.Of(folder)[..8]}", first.Kind, folder, LibraryOrigin.Setting);

    private static List<string> ReadFolders(Setting setting, bool mayBeSeveral)
    {
        var whole = setting.AsPath();
        var entries = setting.Entries ?? LadaSettings.Split(setting);
        var folders = entries.Where(entry => entry.Trim().Length > 0).Select(setting.PathFrom).Distinct().ToList();
        var hasSemicolon = setting.Text.Contains(';', StringComparison.Ordinal);
        if (setting.Entries is null && (!hasSemicolon || IsFolder(whole)))
        {
            return [whole];
        }

        if (mayBeSeveral || folders.Count <= 1)
        {
            return folders;
        }

        // Otherwise it is one folder with a semicolon in its name, whose disk is not mounted yet.
        var isPlainlyAList = setting.Entries is not null || folders.Exists(IsFolder);
        return isPlainlyAList
            ? throw setting.Wrong("one folder. Only a library's setting, such as LADA_ROOTS__MOVIES, takes several")
            : [whole];
    }

    private static bool IsFolder(string path) => StartupLook.IsTrue(path, () => Directory.Exists(path));

    private static TimeSpan ReadTimeout(Setting setting) =>
        Amounts.ParseTime(setting.Text) is { TotalSeconds: >= 3 and <= 600 } timeout
            ? timeout
            : throw setting.Wrong("a time from 3s to 10m, such as 20s");

    // A folder that is absent or silent passes: its disk may come later.
    private static string Check(Setting setting, string folder, string dataFolder)
    {
        if (StartupLook.IsTrue(folder, () => IsFile(folder) || IsSame(folder, dataFolder)))
        {
            throw setting.Wrong(IsFile(folder)
                ? "a folder, not a file"
                : "another folder than the data folder, which holds Lada's secrets");
        }

        return folder;
    }

    private static bool IsFile(string path) => File.Exists(path) && Disk.Stat(path) is not null;

    private static bool IsSame(string one, string other) =>
        (Disk.RealPath(one) ?? one) == (Disk.RealPath(other) ?? other);
}
