using System.Text;

namespace Lada.Grains.Platform.Http;

internal static class WebAddresses
{
    public const int Longest = 4_000;

    /// <summary>Null unless it is a whole http or https address.</summary>
    public static Uri? Parse(string? text) =>
        text?.Length <= Longest && Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", Host: not "" }
            ? url
            : null;

    /// <summary>An address in a document, which may be relative. Null unless it leads to http or https.</summary>
    public static Uri? Resolve(string? written, Uri document) =>
        written?.Trim() is { Length: > 0 and <= Longest } text
        && Uri.TryCreate(document, text, out var url)
        && url is { Scheme: "http" or "https", Host: not "", AbsoluteUri.Length: <= Longest }
            ? url
            : null;

    /// <summary>Reads an address as people paste it: perhaps in quotes, or with no scheme.</summary>
    /// <exception cref="FormatException">It is none.</exception>
    public static Uri ParseTyped(string? typed) =>
        TryParseTyped(typed) ?? throw new FormatException("url must be an address that begins with http:// or https://.");

    /// <summary>The same, but null if it is none.</summary>
    public static Uri? TryParseTyped(string? typed)
    {
        var text = (typed ?? "").Trim().Trim('"', '\'', '<', '>');
        var lacksScheme = !text.Contains("://", StringComparison.Ordinal) && text.Split('/', '?')[0].Split(':')[0].Trim('.').Contains('.');
        return text.Any(char.IsControl) ? null : Parse(lacksScheme ? $"https://{text}" : text);
    }

    /// <summary>A pasted address of a program's own protocol, such as rsync://; null if it is none.</summary>
    public static Uri? ParseTyped(string? typed, string scheme) =>
        (typed ?? "").Trim().Trim('"', '\'', '<', '>') is { Length: <= Longest } text && !text.Any(char.IsControl)
        && Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme == scheme
        && url.HostNameType is UriHostNameType.Dns or UriHostNameType.IPv4 or UriHostNameType.IPv6
            ? url
            : null;

    /// <summary>Each is empty where the address has none.</summary>
    public static (string User, string Password) Login(this Uri url)
    {
        var parts = url.UserInfo.Split(':', 2);
        return (Uri.UnescapeDataString(parts[0]), Uri.UnescapeDataString(parts.ElementAtOrDefault(1) ?? ""));
    }

    /// <summary>True for the domain itself and for its subdomains.</summary>
    public static bool IsInDomain(string host, string domain) =>
        host.Equals(domain, StringComparison.OrdinalIgnoreCase) || host.EndsWith($".{domain}", StringComparison.OrdinalIgnoreCase);

    /// <summary>The login of an address, as Basic authentication sends it: "user:password" in Base64.</summary>
    public static string EncodeLogin(string userInfo)
    {
        var pair = userInfo.Contains(':') ? userInfo : userInfo + ":";
        return Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(pair)));
    }

    public static Uri WithPort(this Uri url, int otherwise) => url.Port < 0 ? new UriBuilder(url) { Port = otherwise }.Uri : url;

    /// <summary>What the queue counts as one host.</summary>
    public static string HostOf(Uri url) => url.Authority.StartsWith("www.", StringComparison.Ordinal) ? url.Authority[4..] : url.Authority;
}
