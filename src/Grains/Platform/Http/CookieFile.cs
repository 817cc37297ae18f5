using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Platform.Http;

/// <summary>Cookies as browser add-ons export them: Netscape's cookies.txt, or a JSON list. No message quotes the file.</summary>
internal sealed partial class CookieFile
{
    public const string Header = "# Netscape HTTP Cookie File\n";

    private const int LargestFile = 8 << 20;
    private const double Year9999 = 253_370_764_800;

    private readonly List<Cookie> cookies;

    private CookieFile(List<Cookie> cookies) => this.cookies = cookies;

    public IEnumerable<string> Values => cookies.Select(cookie => cookie.Value);

    /// <exception cref="FormatException">The file is absent or holds no cookies.</exception>
    public static CookieFile Read(string path)
    {
        if (Disk.Stat(path) is not { IsFile: true, Size: <= LargestFile })
        {
            throw new FormatException($"The cookies file {path} does not exist, or is no file of up to {LargestFile >> 20} MB.");
        }

        try
        {
            return Parse(TextFiles.ReadAllText(path))
                ?? throw new FormatException(
                    $"The cookies file {path} holds no cookies. Export it in the Netscape format, as cookies.txt.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new FormatException($"The cookies file cannot be read: {failure.Message}");
        }
    }

    /// <summary>Null if the text holds none.</summary>
    public static CookieFile? Parse(string text)
    {
        var found = text.TrimStart() is ['[' or '{', ..] ? FromJson(text) : text.ReplaceLineEndings("\n").Split('\n').Select(FromLine);
        var cookies = found.OfType<Cookie>().Where(cookie => !(cookie.Host + cookie.Path + cookie.Name + cookie.Value).Any(char.IsControl));
        return cookies.ToList() is [_, ..] some ? new CookieFile(some) : null;
    }

    /// <summary>The Cookie header for an address; null if no cookie is meant for it.</summary>
    public string? HeaderFor(Uri url, DateTimeOffset now)
    {
        var meant = cookies.Where(cookie =>
            (url.IdnHost == cookie.Host || (cookie.HasSubdomains && url.IdnHost.EndsWith($".{cookie.Host}", StringComparison.Ordinal)))
            && $"{url.AbsolutePath}/".StartsWith($"{cookie.Path.TrimEnd('/')}/", StringComparison.Ordinal)
            && (url.Scheme == "https" || !cookie.IsSecure)
            && (cookie.Expires == 0 || cookie.Expires > now.ToUnixTimeSeconds()));
        return string.Join("; ", meant.Select(cookie => $"{cookie.Name}={cookie.Value}")) is { Length: > 0 } header ? header : null;
    }

    /// <summary>In the strict form that other programs want.</summary>
    public string ToNetscape()
    {
        var text = new StringBuilder(Header);
        foreach (var (host, hasSubdomains, path, isSecure, expires, name, value) in cookies)
        {
            var expiry = expires == 0 ? "" : expires.ToString(CultureInfo.InvariantCulture);
            text.AppendJoin('\t', hasSubdomains ? $".{host}" : host, Flag(hasSubdomains), path, Flag(isSecure), expiry, name, value);
            text.Append('\n');
        }

        return text.ToString();

        static string Flag(bool isSet) => isSet ? "TRUE" : "FALSE";
    }

    private static Cookie? FromLine(string line)
    {
        if (Line().Match(line.Trim()) is not { Success: true } match)
        {
            return null;
        }

        string Part(string name) => match.Groups[name].Value;
        bool IsSet(string name) => Part(name).Equals("true", StringComparison.OrdinalIgnoreCase);
        var expires = double.TryParse(Part("expires"), CultureInfo.InvariantCulture, out var seconds) ? seconds : 0;
        return Make(Part("host"), IsSet("subdomains"), Part("path"), IsSet("secure"), expires, Part("name"), Part("value"));
    }

    private static List<Cookie?> FromJson(string text)
    {
        try
        {
            var json = JsonElement.Parse(text);
            return
            [
                .. json.Items().Concat(json.Field("cookies").Items()).Select(cookie => Make(
                    cookie.Field("domain").Text() ?? "",
                    cookie.Field("hostOnly").ValueKind == JsonValueKind.False,
                    cookie.Field("path").Text() ?? "/",
                    cookie.Field("secure").ValueKind == JsonValueKind.True,
                    cookie.Field("expirationDate").Number() ?? cookie.Field("expires").Number() ?? 0,
                    cookie.Field("name").Text() ?? "",
                    cookie.Field("value").Text() ?? "")),
            ];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private static Cookie? Make(string host, bool hasSubdomains, string path, bool isSecure, double expires, string name, string value) =>
        host.TrimStart('.').ToLowerInvariant() is { Length: > 0 } bare && name.Length > 0
            ? new Cookie(bare, hasSubdomains || host[0] == '.', path, isSecure, (long)Math.Clamp(expires, 0, Year9999), name, value)
            : null;

    // Editors and terminals turn the tabs into spaces.
    [GeneratedRegex(
        """
        ^(\#HttpOnly_)?(?<host>[^\s\#]+) \s+ (?<subdomains>true|false) \s+ (?<path>/\S*) \s+ (?<secure>true|false)
        \s+ ((?<expires>-?[0-9.]+)\s+)? (?<name>\S+) (\s+(?<value>.*))?\z
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Line();

    private sealed record Cookie(string Host, bool HasSubdomains, string Path, bool IsSecure, long Expires, string Name, string Value);
}
