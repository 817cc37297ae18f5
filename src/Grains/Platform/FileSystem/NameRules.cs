using System.Text;
using System.Text.RegularExpressions;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>What a name alone says about a file.</summary>
internal static partial class NameRules
{
    /// <summary>The hidden folder of deleted files. Lada makes it only on a disk that is mounted.</summary>
    public const string TrashFolder = ".lada-trash";

    private const int LongestName = 255;

    /// <summary>True for a name that Lada may give to a file or a folder: a scan would see it, and a disk would take it.</summary>
    public static bool IsUsable(string name)
    {
        if (name.Length == 0 || Encoding.UTF8.GetByteCount(name) > LongestName)
        {
            return false;
        }

        var hasForbiddenLetter = name.Any(letter => letter is '/' or '\\' || char.IsControl(letter));
        return !hasForbiddenLetter && !name.StartsWith('.') && !IsIgnored(name);
    }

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

    /// <summary>A folder that has such an entry is no bare mount point, even if all else in it has been deleted.</summary>
    public static bool ShowsMount(string name) => name == TrashFolder || !IsIgnored(name);

    /// <summary>Also for a copy such as "v.info.json.bak".</summary>
    public static bool IsInfoJson(string name) => InfoJson().IsMatch(name);

    // As in ".NET in ten minutes [dQw4w9WgXcQ].mkv"; not macOS' "._" twins, nor rsync's files with a random ending.
    [GeneratedRegex(@"^\.(?!_).* \[[\w-]{11}\](\.[\w-]+)?\.(\w{3,4})\z")]
    private static partial Regex TitleThatBeginsWithADot();

    [GeneratedRegex(@"^\.(part|part-Frag\d+|ytdl|tmp|aria2|crdownload)\z", RegexOptions.IgnoreCase)]
    private static partial Regex UnfinishedEnding();

    // "ID.f137.mp4" is one stream that yt-dlp has yet to merge, even when it is whole.
    [GeneratedRegex(@"^\.(temp|f\d{3}(-[\w-]+)?|f(hls|dash|http)[-_].*)\z")]
    private static partial Regex UnmergedStream();

    [GeneratedRegex(@"\.info\.json(\.|\z)", RegexOptions.IgnoreCase)]
    private static partial Regex InfoJson();
}
