using System.Text.RegularExpressions;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Photos;

/// <summary>A picture or a video, with the files beside it that describe it.</summary>
internal sealed record PhotoFile(FolderEntry Media, FolderEntry? Xmp, FolderEntry? Takeout);

/// <summary>Says from names alone which files of a folder are read together.</summary>
internal static partial class PhotoFiles
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>
    /// Each item's clue is a list of <see cref="PhotoFile"/>. A camera's picture comes with the RAW file and the video
    /// of its name, which may be parts of it.
    /// </summary>
    public static IEnumerable<ScanItem> Group(ScannedFolder folder)
    {
        var media = folder.Files.FindAll(file => IsMedia(file.Name));
        var takeout = new TakeoutNames(folder.Files);
        var xmps = folder.Files
            .Where(file => file.Name.EndsWith(".xmp", StringComparison.OrdinalIgnoreCase))
            .ToLookup(file => Path.GetFileNameWithoutExtension(file.Name), StringComparer.OrdinalIgnoreCase);
        foreach (var group in media.GroupBy(file => StemOf(file.Name)).SelectMany(Pair))
        {
            var members = group.ConvertAll(file => new PhotoFile(file, XmpOf(file.Name), takeout.Find(file.Name)));
            var sidecars = members.SelectMany(member => new[] { member.Xmp, member.Takeout }).OfType<FolderEntry>();
            yield return new ScanItem(folder, group[0].Name, [.. group, .. sidecars.Distinct()]) { Clue = members };
        }

        // darktable and digiKam write a.jpg.xmp, and Lightroom a.xmp.
        FolderEntry? XmpOf(string name) =>
            xmps[name].Concat(xmps[Path.GetFileNameWithoutExtension(name)]).Cast<FolderEntry?>().FirstOrDefault();
    }

    /// <summary>
    /// Equal for the files of one photo. Downloads from iCloud name a Live Photo's video IMG_1_HEVC.MOV.
    /// </summary>
    public static string StemOf(string name)
    {
        var stem = Path.GetFileNameWithoutExtension(name).ToUpperInvariant();
        return MediaTypes.IsVideo(name) && stem.EndsWith("_HEVC", StringComparison.Ordinal)
            ? stem[..^"_HEVC".Length]
            : stem;
    }

    public static bool IsMedia(string name) => MediaTypes.IsVideo(name)
        || MediaTypes.IsPicture(name)
        || PictureTypes.IsRaw(name)
        || PictureTypes.IsTiff(name)
        || OtherPicture().IsMatch(name);

    private static IEnumerable<List<FolderEntry>> Pair(IEnumerable<FolderEntry> namesakes)
    {
        var files = namesakes.ToList();
        if (files.Count == 1 || !files.Exists(file => CameraPicture().IsMatch(file.Name)))
        {
            return files.Select(file => new List<FolderEntry> { file });
        }

        List<FolderEntry> together =
        [
            files.Find(file => CameraPicture().IsMatch(file.Name)),
            .. files.Where(file => PictureTypes.IsRaw(file.Name)).Take(1),
            .. files.Where(file => PhoneVideo().IsMatch(file.Name)).Take(1),
        ];
        return files.Except(together).Select(file => new List<FolderEntry> { file }).Prepend(together);
    }

    [GeneratedRegex(@"\.(heic|heif|hif|avif|gif|bmp|jpe|jfif)\z", AnyCase)]
    private static partial Regex OtherPicture();

    [GeneratedRegex(@"\.(jpe?g|heic|heif|hif)\z", AnyCase)]
    private static partial Regex CameraPicture();

    [GeneratedRegex(@"\.(mov|mp4)\z", AnyCase)]
    private static partial Regex PhoneVideo();
}
