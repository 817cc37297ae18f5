using System.Text.RegularExpressions;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Scanning;

/// <summary>Names the media in a library that its scanner has passed over, so that none is dropped in silence.</summary>
internal static partial class UnreadFiles
{
    // No file can have this name.
    private const string ItemName = "/unread";

    // Anything so large is likely media, whatever its name.
    private const long LargeFile = 50_000_000;

    /// <summary>The scanner's items, and one more for the media that is in none of them.</summary>
    public static IEnumerable<ScanItem> AddTo(IEnumerable<ScanItem> items, ScannedFolder folder, MediaLibrary? library)
    {
        var all = items.ToList();
        if (library is null || Array.Exists(folder.Below, DiscFolder().IsMatch))
        {
            return all;
        }

        var claimed = all.SelectMany(item => item.Files).Select(file => file.Name).ToHashSet();
        var unread = folder.Files.FindAll(file => !claimed.Contains(file.Name) && IsPassedOver(file, folder, library.Kind));
        return unread is [] ? all : [.. all, new ScanItem(folder, ItemName, unread) { Clue = library.Kind }];
    }

    public static bool Are(ScanItem item) => item.Name == ItemName;

    /// <summary>One problem for each extension.</summary>
    public static void Report(ScanItem item, ItemProblems problems)
    {
        var kind = LibraryKinds.TitleOf((string)item.Clue!);
        foreach (var alike in item.Files.GroupBy(file => ExtensionOf(file.Name)))
        {
            var first = alike.First();
            var others = alike.Count() > 1 ? $", like {Prose.Count(alike.Count() - 1, "other")} beside it" : "";
            var reason = MediaTypes.IsPlayable(first.Name)
                ? $"A library of the kind {kind} lists no {alike.Key} files, so it is left out{others}. "
                    + "Move it to another library, or exclude it."
                : $"Lada cannot read {alike.Key} files in a library of the kind {kind}, so it is left out{others}. "
                    + "Convert or unpack it, or exclude it.";
            problems.Add(first, reason);
        }
    }

    // The volumes of one RAR archive end in .r00, .r01 and so on.
    private static string ExtensionOf(string name) =>
        RarVolume().IsMatch(name) ? ".rar" : FileNames.Display(Path.GetExtension(name)).ToLowerInvariant();

    private static bool IsPassedOver(FolderEntry file, ScannedFolder folder, string kind)
    {
        if (MediaTypes.IsPlayable(file.Name))
        {
            return !IsScannersChoice(file.Name, folder, kind);
        }

        var isPhoto = kind == LibraryKinds.Photos && OtherPicture().IsMatch(file.Name);
        var isLarge = file.Size >= LargeFile && !LargeSidecar().IsMatch(file.Name);
        return isPhoto || isLarge || OtherMedia().IsMatch(file.Name) || RarVolume().IsMatch(file.Name);
    }

    // A scanner that reads such files has left this one out on purpose, as it does a sample or a disc's menu.
    private static bool IsScannersChoice(string name, ScannedFolder folder, string kind) => kind switch
    {
        LibraryKinds.Movies or LibraryKinds.Series =>
            MediaTypes.IsVideo(name) || ThemeSong().IsMatch(name) || Array.Exists(folder.Below, ThemeSong().IsMatch),
        LibraryKinds.Music or LibraryKinds.Audiobooks => MediaTypes.IsAudio(name),
        LibraryKinds.Photos => MediaTypes.IsVideo(name),
        LibraryKinds.Dvd => name.EndsWith(".vob", StringComparison.OrdinalIgnoreCase),
        _ => true,
    };

    [GeneratedRegex(
        @"\.(iso|img|nrg|mdf|strm|rm|f4v|mxf|dv|m2v|tod|nsv|dvr-ms|aaxc?|aa|m4p|midi?|ra|shn|dff|tak|ofr|rar|7z)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherMedia();

    [GeneratedRegex(@"\.(gif|bmp|avif|jxl|jp2|psd|xcf|svg|crw|x3f|mrw|3fr|iiq|raw|insp|insv)\z", RegexOptions.IgnoreCase)]
    private static partial Regex OtherPicture();

    [GeneratedRegex(@"\.(pdf|epub|sub|sup|csv|json|html|txt|db|sqlite|bif|lrv|lrf)\z", RegexOptions.IgnoreCase)]
    private static partial Regex LargeSidecar();

    [GeneratedRegex(@"\.r[0-9]{2}\z", RegexOptions.IgnoreCase)]
    private static partial Regex RarVolume();

    [GeneratedRegex(@"^theme([.-]|\z)", RegexOptions.IgnoreCase)]
    private static partial Regex ThemeSong();

    [GeneratedRegex(@"^(BDMV|VIDEO_TS|AUDIO_TS|CERTIFICATE|AACS)\z", RegexOptions.IgnoreCase)]
    private static partial Regex DiscFolder();
}
