using System.Text.RegularExpressions;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Playback.Discs;

/// <summary>What a scan needs to know of DVDs, in whichever library they lie.</summary>
internal static partial class Dvds
{
    public const string Folder = "VIDEO_TS";

    public static bool IsImage(string name) => Path.GetExtension(name).ToLowerInvariant() is ".iso" or ".img";

    /// <summary>True for the VOB files of titles and of menus.</summary>
    public static bool IsVob(string name) => VobName().IsMatch(name);

    /// <summary>The titles that a folder's VOB files make, the largest first.</summary>
    public static List<DiscTitle> TitlesIn(ScannedFolder folder) =>
        DiscTitle.From(folder.Files.Select(file =>
            (file.Name, new Piece(ArchivePath.Join(folder.Path, file.Name), 0, file.Size))));

    /// <summary>The titles in an image, the largest first.</summary>
    /// <returns>The problem is null if nothing is wrong with the image.</returns>
    public static (List<DiscTitle> Titles, string? Problem) ReadImage(ScanItem item, FolderEntry image)
    {
        var files = IsoImage.VideoFiles(item.RealPathOf(image));
        var whole = files.FindAll(entry => entry.Offset + entry.Length <= image.Size);
        var titles = DiscTitle.From(
            whole.Select(entry => (entry.Name, new Piece(item.PathOf(image), entry.Offset, entry.Length))));
        if (whole.Count < files.Count)
        {
            return (titles, "The image is cut short.");
        }

        return (titles, titles.Count == 0 ? "The image has no VIDEO_TS folder with titles in it." : null);
    }

    /// <summary>The length of the main title; null if the disc does not tell it.</summary>
    public static MediaFacts? FactsOf(ArchiveFiles archive, List<DiscTitle> titles, bool isImage)
    {
        var clips = titles is [var main, ..] ? new TitleReader(archive, main, isImage).Read().Clips : [];
        var duration = clips.Sum(clip => clip.Duration);
        return duration > 0 ? new MediaFacts(duration, [], [], []) : null;
    }

    [GeneratedRegex(@"^(VIDEO_TS|VTS_[0-9]{2}_[0-9])\.VOB\z", RegexOptions.IgnoreCase)]
    private static partial Regex VobName();
}
