using System.Globalization;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Jobs.Sources;

internal enum RuleForm
{
    Text,
    Date,
    Switch,
}

/// <summary>An option of a source or a single download. Forms, the API and the command line all know it from here.</summary>
/// <param name="Name">Stored, so it never changes.</param>
/// <param name="Expected">What a right value is, after "must be".</param>
/// <param name="Tidy">The value to store; null if it is wrong.</param>
internal sealed record Rule(string Name, string Label, string Expected, Func<string, string?> Tidy)
{
    /// <summary>The engine reads this file for every request.</summary>
    public static readonly Rule Cookies = new("cookies", "Cookies file", "the whole path of a file on the server", CheckCookies)
    {
        Example = "/etc/lada/cookies.txt",
    };

    /// <summary>For the source's own host. It is never shown again.</summary>
    public static readonly Rule CookieHeader = new("cookie", "Cookie header", "what a browser sends, as in a=1; b=2", TidyCookieHeader)
    {
        Longest = 8_000,
    };

    public static readonly Rule UserAgent = new("userAgent", "User-Agent", "a header in plain letters, or the word browser", TidyUserAgent)
    {
        Example = FetchContext.AnyBrowser,
    };

    public int Longest { get; init; } = 1_000;

    public RuleForm Form { get; init; }

    public string? Default { get; init; }

    public string? Example { get; init; }

    public static Rule Switch(string name, string label, bool isOn) => new(name, label, "true or false", TidySwitch)
    {
        Form = RuleForm.Switch,
        Default = isOn ? "true" : "false",
    };

    public static Rule Date(string name, string label) =>
        new(name, label, "a date such as 2024-01-31", TidyDate) { Form = RuleForm.Date };

    private static string? TidyDate(string text) =>
        DateOnly.TryParseExact(
            text,
            ["yyyy-M-d", "yyyyMMdd", "yyyy/M/d", "yyyy-M", "yyyy", "d.M.yyyy"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day)
            ? day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : null;

    private static string? TidySwitch(string text) => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" or "1" => "true",
        "false" or "no" or "off" or "0" => "false",
        _ => null,
    };

    private static string? TidyCookieHeader(string typed)
    {
        var value = HeaderValue(typed, "Cookie:");
        return value.Contains('=') ? value : null;
    }

    private static string? TidyUserAgent(string typed) =>
        HeaderValue(typed, "User-Agent:") is [_, ..] value && value.All(char.IsAscii) ? value : null;

    // As it is copied from a browser's tools, or from a curl command.
    private static string HeaderValue(string typed, string name)
    {
        var line = typed is ['"', .. var inner, '"'] ? inner : typed.Trim('\'');
        return (line.StartsWith(name, StringComparison.OrdinalIgnoreCase) ? line[name.Length..] : line).Trim();
    }

    // Only a silo that fetches needs to have the file.
    private static string? CheckCookies(string path) =>
        path.StartsWith('/') && (!Path.Exists(path) || CookieFile.Read(path) is not null) ? path : null;
}
