using System.Text.RegularExpressions;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Roots;

/// <summary>
/// Decides which files are never served, because they hold a login or name the address that they were downloaded from.
/// A file is judged by its content or its place wherever its name alone could mislead.
/// </summary>
internal static partial class Withholding
{
    public const string GitInternals = "It is one of git's own files, which can hold the login of a remote.";

    private const string InfoJson = "An info.json names the downloader's address, and can hold cookies.";
    private const string WatchPage = "It is a page saved from a video site, which names the downloader's address.";
    private const string Cookies = "It holds cookies, with which anyone could use the accounts that they belong to.";
    private const string Settings = "It holds yt-dlp's settings, which can include logins.";
    private const string CourseList = "It lists the addresses of courses, which can include logins.";
    private const string Backup = "It is a backup of Lada, which holds the logins of sources.";

    // How many of a file's first bytes are looked at.
    private const int HeaderSample = 256;
    private const int TextSample = 64 << 10;
    private const int PageSample = 1 << 20;

    /// <summary>Why the file is withheld, as a sentence; null if it may be served.</summary>
    /// <param name="path">Its path in the archive. For a link, the name there differs from the real one.</param>
    public static string? ReasonFor(string path, ArchiveEntry file)
    {
        if (path.Equals("video/lectures/urls.csv", StringComparison.OrdinalIgnoreCase))
        {
            return CourseList;
        }

        var name = ArchivePath.Name(path);
        var realName = ArchivePath.Name(file.RealPath);
        var reason = ReasonFor(file, realName);
        return reason is null && name != realName ? ReasonFor(file, name) : reason;
    }

    /// <summary>False if neither the file's name nor its neighbour gives cause to read it.</summary>
    public static bool LooksSuspicious(ArchiveEntry file)
    {
        var name = ArchivePath.Name(file.RealPath);
        return NameRules.IsInfoJson(name)
            || SettingsName().IsMatch(name)
            || SuspiciousName().IsMatch(name)
            || (PageName().IsMatch(name) && HasInfoJson(file));
    }

    /// <summary>True for a bare repository, and for the ".git" of another under any name.</summary>
    public static bool IsGitFolder(string realPath)
    {
        string[] signs = ["objects", "refs", "packed-refs", "commondir"];
        return Disk.Stat($"{realPath}/HEAD") is { IsFile: true }
            && signs.Any(sign => Disk.Stat($"{realPath}/{sign}") is not null);
    }

    private static string? ReasonFor(ArchiveEntry file, string name)
    {
        if (NameRules.IsInfoJson(name))
        {
            return InfoJson;
        }

        if (MediaTypes.Of(name) is not null)
        {
            return null;
        }

        if (SettingsName().IsMatch(name))
        {
            return Settings;
        }

        if (PageName().IsMatch(name))
        {
            return IsSavedPage(file, name) ? WatchPage : null;
        }

        if (name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
        {
            return IsBackup(file) ? Backup : null;
        }

        if (name.StartsWith("config", StringComparison.OrdinalIgnoreCase) && IsGitConfig(file))
        {
            return GitInternals;
        }

        return TextName().IsMatch(name) && HoldsCookies(file, name) ? Cookies : null;
    }

    private static bool IsSavedPage(ArchiveEntry file, string name) =>
        DumpedRequestName().IsMatch(name) || HasInfoJson(file) || VideoSiteData().IsMatch(StartOf(file, PageSample));

    // A page beside an info.json of its name is that video's, and need not be read.
    private static bool HasInfoJson(ArchiveEntry page)
    {
        var infoJson = Path.ChangeExtension(page.RealPath, ".info.json");
        return Disk.Stat(infoJson) is not null;
    }

    // The name of a zip file's first entry stands at byte 30.
    private static bool IsBackup(ArchiveEntry file) => BackupStart().IsMatch(StartOf(file, HeaderSample));

    private static bool IsGitConfig(ArchiveEntry file) =>
        StartOf(file, HeaderSample).Contains("repositoryformatversion", StringComparison.OrdinalIgnoreCase);

    private static bool HoldsCookies(ArchiveEntry file, string name)
    {
        var mayBeDownloaders = file.Root.Path is "youtube" or "youtube_tmp"
            || ArchivePath.IsWithin(file.Root.Path, MediaLibrary.FurtherRoots);
        if (mayBeDownloaders && name.Equals("cookies.txt", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        // The shape counts, and not whether it parses: a file that an editor has damaged still holds its secrets.
        var text = StartOf(file, TextSample);
        var isJsonExport = JsonDomain().IsMatch(text) && JsonValue().IsMatch(text);
        var isNamedSo = name.Contains("cookie", StringComparison.OrdinalIgnoreCase);
        return CookieRow().IsMatch(text) || isJsonExport || (isNamedSo && CookieHeader().IsMatch(text));
    }

    private static string StartOf(ArchiveEntry file, int length)
    {
        try
        {
            using var handle = Disk.OpenRead(file.RealPath);
            var buffer = new byte[Math.Min(length, file.Status.Size)];
            return TextFiles.Decode(Disk.Read(handle, buffer));
        }
        catch (IOException)
        {
            // It cannot be served either, and that attempt reports the reason.
            return "";
        }
    }

    [GeneratedRegex(@"cookie|^config|^urls\.csv\z|\.dump\z|(lada|backup).*\.zip\z", RegexOptions.IgnoreCase)]
    private static partial Regex SuspiciousName();

    [GeneratedRegex(@"^(yt-dlp|youtube-dl)\.conf\z", RegexOptions.IgnoreCase)]
    private static partial Regex SettingsName();

    [GeneratedRegex(@"\.(html?|dump)\z", RegexOptions.IgnoreCase)]
    private static partial Regex PageName();

    // With --write-pages, yt-dlp names each answer after its address.
    [GeneratedRegex(@"_https?_-_.*\.dump\z", RegexOptions.IgnoreCase)]
    private static partial Regex DumpedRequestName();

    [GeneratedRegex(@"cookie|^[^.]*\z|\.(txt|json)(\.bak|\.old|~)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex TextName();

    [GeneratedRegex(
        """ytInitial(PlayerResponse|Data)"?\]? *= *\{|ytcfg\.set\(\{"""
        + """|"visitorData" *:|googlevideo\.com\\?/videoplayback""")]
    private static partial Regex VideoSiteData();

    [GeneratedRegex(@"\APK.{1,28}tables/\w+\.tsv", RegexOptions.Singleline)]
    private static partial Regex BackupStart();

    // In Netscape's format, the path stands between two flags. A spreadsheet saves other separators than tabs.
    [GeneratedRegex("""\b(true|false)[\s",;]+/[^\s",;]*[\s",;]+(true|false)\b""", RegexOptions.IgnoreCase)]
    private static partial Regex CookieRow();

    // Each cookie of a JSON export has these two fields, as text.
    [GeneratedRegex(@"""domain""\s*:\s*""", RegexOptions.IgnoreCase)]
    private static partial Regex JsonDomain();

    [GeneratedRegex(@"""value""\s*:\s*""", RegexOptions.IgnoreCase)]
    private static partial Regex JsonValue();

    // Some add-ons export the header as the browser sends it.
    [GeneratedRegex(@"\A\s*(Cookie: *)?[\w.-]+=[^\s;]+(; *[\w.-]+=|;?\s*\z)", RegexOptions.IgnoreCase)]
    private static partial Regex CookieHeader();
}
