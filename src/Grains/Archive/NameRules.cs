using System.Text.RegularExpressions;

namespace Lada.Grains.Archive;

/// <summary>Which names Lada passes over, and which it reads but never serves.</summary>
internal static partial class NameRules
{
    /// <summary>Hidden files, other systems' litter and unfinished downloads.</summary>
    public static bool IsIgnored(string name) =>
        (name.StartsWith('.') && !TitleThatBeginsWithADot().IsMatch(name))
        || name
            is "@eaDir"
                or "#recycle"
                or "#snapshot"
                or "@Recycle"
                or "$RECYCLE.BIN"
                or "lost+found"
                or "System Volume Information"
        || UnfinishedEnding().IsMatch(Path.GetExtension(name.AsSpan()))
        || UnmergedStream().IsMatch(Path.GetExtension(Path.GetFileNameWithoutExtension(name.AsSpan())));

    /// <summary>Files that name the downloader's address or hold its logins.</summary>
    public static bool IsPrivate(string name, bool withholdHtml) =>
        Private().IsMatch(name) || (withholdHtml && Html().IsMatch(name));

    // As in ".NET in ten minutes [dQw4w9WgXcQ].mkv"; not macOS' "._" twins, nor rsync's files with a random ending.
    [GeneratedRegex(@"^\.(?!_).* \[[\w-]{11}\](\.[\w-]+)?\.(\w{3,4})\z")]
    private static partial Regex TitleThatBeginsWithADot();

    [GeneratedRegex(@"^\.(part|part-Frag\d+|ytdl|tmp|aria2|crdownload)\z", RegexOptions.IgnoreCase)]
    private static partial Regex UnfinishedEnding();

    // "ID.f137.mp4" is one stream that yt-dlp has yet to merge, even when it is whole.
    [GeneratedRegex(@"^\.(temp|f\d{3}(-[\w-]+)?|f(hls|dash|http)[-_].*)\z")]
    private static partial Regex UnmergedStream();

    [GeneratedRegex(
        @"(\.info\.json(\..*)?|\.dump|(^|[._-])cookies([._-].*)?\.txt|^(yt-dlp|youtube-dl)\.conf|^urls\.csv)\z",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Private();

    [GeneratedRegex(@"\.html?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Html();
}
