using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>What a file's name alone tells.</summary>
internal static partial class VideoNames
{
    public const string InfoJsonEnding = ".info.json";

    /// <summary>What a refresh has learned since the download. Only Lada writes it.</summary>
    public const string RefreshedEnding = ".refreshed" + InfoJsonEnding;

    public static bool IsRefreshed(string name) => name.EndsWith(RefreshedEnding, StringComparison.Ordinal);

    public static bool IsInfoJson(string name) => name.EndsWith(InfoJsonEnding, StringComparison.OrdinalIgnoreCase);

    /// <summary>The name without its extension, and without the ".1080p" that marks a copy.</summary>
    public static (string Stem, int CopyHeight) Split(string name)
    {
        var stem = IsRefreshed(name) ? name[..^RefreshedEnding.Length]
            : IsInfoJson(name) ? name[..^InfoJsonEnding.Length]
            : Path.GetFileNameWithoutExtension(name);
        return CopyMark().Match(stem) is { Success: true, Index: > 0 } mark
            ? (stem[..mark.Index], int.Parse(mark.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
            : (stem, 0);
    }

    /// <summary>Reads "ID", yt-dlp's "Title [ID]" and youtube-dl's "Title-ID". The id is null where the name has none.</summary>
    public static (string? Id, string Title) Read(string stem)
    {
        var (id, title) = stem switch
        {
            _ when Bare().IsMatch(stem) => (stem, stem),
            _ when Bracketed().Match(stem) is { Success: true } match => (match.Groups["id"].Value, stem[..match.Index]),
            _ when Dashed().Match(stem) is { Success: true } match && LooksRandom(match.Groups["id"].Value) =>
                (match.Groups["id"].Value, stem[..match.Index]),
            _ => (null, stem),
        };
        return (id, TitleFrom(title) ?? id ?? "Untitled");
    }

    /// <summary>A part of a name as people should read it; null if it is blank.</summary>
    public static string? TitleFrom(string part) => Prose.Line(RestorePunctuation(FileNames.Display(part)));

    /// <summary>True if the name is beyond doubt one that a downloader made.</summary>
    public static bool IsFromADownloader(string stem) =>
        NamedVideo.Read(stem).Id is { } id && (id != stem || LooksRandom(id));

    // Eleven characters carry a 64-bit number, so only sixteen of them can come last. Words have at most one capital.
    public static bool LooksRandom(string id) =>
        id.Length == 11
        && "AEIMQUYcgkosw048".Contains(id[^1], StringComparison.Ordinal)
        && id.Skip(1).Any(char.IsAsciiLetterUpper)
        && id.Any(char.IsAsciiLetterLower);

    // yt-dlp swaps what a file system may refuse for look-alikes.
    private static string RestorePunctuation(string title) => string.Concat(title.Select(character => character switch
    {
        '⧸' => '/',
        '⧹' => '\\',
        '：' or '？' or '＂' or '＊' or '＜' or '＞' or '｜' => (char)(character - 0xFEE0),
        _ => character,
    }));

    [GeneratedRegex(@"\.([1-9][0-9]{2,3})p\z", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex CopyMark();

    [GeneratedRegex(@"^[A-Za-z0-9_-]{11}\z")]
    private static partial Regex Bare();

    // Other sites' ids have a long number in them, unlike "[1080p]", "[2019]" and "[Official]".
    [GeneratedRegex(@"\[(?<id>[A-Za-z0-9_-]{11}|(?=[A-Za-z0-9_-]*[0-9]{6})[A-Za-z0-9_-]{6,64})\]\z")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"-(?<id>[A-Za-z0-9_-]{11})\z")]
    private static partial Regex Dashed();
}
