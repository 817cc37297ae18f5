using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Playback.Discs;

/// <summary>
/// The files in a Blu-ray's STREAM folder that are worth playing. The rest are menus, logos and warnings.
/// </summary>
/// <param name="Feature">The clips of its longest title, in order.</param>
internal sealed record BluRay(List<FolderEntry> Feature, List<FolderEntry> Extras)
{
    /// <summary>In seconds.</summary>
    public const double ShortestExtra = 60;

    /// <summary>The number of folders from the disc's own down to its clips.</summary>
    public const int StreamDepth = 2;

    private const int LargestPlaylist = 1 << 20;

    /// <param name="folders">The names of the folders that lead to some files.</param>
    public static bool IsStreamFolder(string[] folders) =>
        folders is [.., var disc, var stream] && IsNamed(disc, "BDMV") && IsNamed(stream, "STREAM");

    /// <param name="streamFolder">An archive path.</param>
    public static List<BluRayPlaylist> ReadPlaylists(NearbyFolders nearby, string streamFolder)
    {
        var disc = ArchivePath.Parent(streamFolder);
        return nearby.List(disc)
            .Where(folder => IsNamed(folder.Name, "PLAYLIST"))
            .Select(folder => ArchivePath.Join(disc, folder.Name))
            .SelectMany(folder => nearby.List(folder)
                .Where(file => IsNamed(Path.GetExtension(file.Name), ".mpls"))
                .Select(
                    file => BluRayPlaylist.Parse(nearby.Read(ArchivePath.Join(folder, file.Name), LargestPlaylist))))
            .OfType<BluRayPlaylist>()
            .ToList();
    }

    /// <summary>With no usable playlist, the largest clip is the feature.</summary>
    /// <param name="files">At least one.</param>
    public static BluRay Of(List<FolderEntry> files, List<BluRayPlaylist> playlists)
    {
        var byName = files.DistinctBy(NameOf).ToDictionary(NameOf);
        var titles =
            playlists.FindAll(title => !title.IsLoop && title.Clips.TrueForAll(clip => byName.ContainsKey(clip.Name)));
        var largest = files.MaxBy(file => file.Size);

        // A gallery of stills can last longer than the film, but it is far smaller.
        var feature = titles.Where(title => FilesOf(title.Clips).Sum(file => file.Size) * 2 > largest.Size)
            .MaxBy(title => title.Duration);
        if (feature is null)
        {
            return new BluRay([largest], []);
        }

        // A title that shares much with the feature is another cut or language of it, and its
        // own clips are only scraps.
        var names = feature.Clips.Select(clip => clip.Name).ToHashSet();
        var others = titles.Where(
            title => title.Clips.Where(clip => names.Contains(clip.Name)).Sum(clip => clip.Duration) < ShortestExtra);
        var extras = others.SelectMany(title => title.Clips)
            .Where(clip => clip.Duration >= ShortestExtra && !names.Contains(clip.Name));
        return new BluRay(FilesOf(feature.Clips), FilesOf(extras));

        List<FolderEntry> FilesOf(IEnumerable<BluRayClip> clips) =>
            [.. clips.Select(clip => byName[clip.Name]).Distinct()];
    }

    private static string NameOf(FolderEntry file) => Path.GetFileNameWithoutExtension(file.Name);

    private static bool IsNamed(string name, string wanted) => name.Equals(wanted, StringComparison.OrdinalIgnoreCase);
}
