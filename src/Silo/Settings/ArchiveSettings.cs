using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Silo.Settings;

/// <summary>The archive's layout. LADA_ROOTS__NAME moves the root whose path ends in NAME to another folder.</summary>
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
        List<ArchiveRoot> roots = [new("", Folder("ARCHIVE") ?? DefaultFolder(stateFolder))];
        foreach (var path in Roots)
        {
            var (name, parent) = (ArchivePath.Name(path), roots.Single(root => root.Path == ArchivePath.Parent(path)));
            roots.Add(new ArchiveRoot(path, Folder($"ROOTS__{name}") ?? Path.Join(parent.Folder, name)));
        }

        var targets = sources["LINK_TARGETS"];
        return new ArchiveLayout(
            roots,
            [.. LadaSettings.Split(targets).Select(target => targets!.PathFrom(target))],
            sources.DataFolder)
        {
            DiskTimeout = sources["DISK_TIMEOUT"] is { } timeout ? ReadTimeout(timeout) : GuardedDisk.DefaultTimeout,
        };

        string? Folder(string name) => sources[name] is { } setting && !isDemo ? Check(setting, sources.DataFolder) : null;
    }

    private static TimeSpan ReadTimeout(Setting setting) =>
        Amounts.ParseTime(setting.Text) is { TotalSeconds: >= 3 and <= 600 } timeout
            ? timeout
            : throw setting.Wrong("a time from 3s to 10m, such as 20s");

    // A folder that is absent or silent passes: its disk may come later.
    private static string Check(Setting setting, string dataFolder)
    {
        var folder = setting.AsPath();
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
