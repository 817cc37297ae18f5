using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Silo.Settings;

/// <summary>The archive's layout. LADA_ROOTS__NAME moves the root whose path ends in NAME to another folder.</summary>
internal static class ArchiveSettings
{
    // A parent stands before its children, which follow it when it is moved.
    private static readonly string[] Roots =
    [
        "youtube", "youtube_tmp",
        "video", "video/series", "video/movies", "video/dvd", "video/lectures",
        "audio", "audio/podcasts", "audio/radio", "audio/music",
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
            sources.DataFolder);

        string? Folder(string name) => sources[name] is { } setting && !isDemo ? Check(setting, sources.DataFolder) : null;
    }

    // A folder that is absent passes: its disk may be mounted later.
    private static string Check(Setting setting, string dataFolder)
    {
        var folder = setting.AsPath();
        if (File.Exists(folder) && Disk.Stat(folder) is not null)
        {
            throw setting.Wrong("a folder, not a file");
        }

        return (Disk.RealPath(folder) ?? folder) == (Disk.RealPath(dataFolder) ?? dataFolder)
            ? throw setting.Wrong("another folder than the data folder, which holds Lada's secrets")
            : folder;
    }
}
