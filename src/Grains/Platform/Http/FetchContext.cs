namespace Lada.Grains.Platform.Http;

/// <summary>On whose behalf a request is made: the address that an admin gave, and the logins that came with it.</summary>
/// <param name="Home">The one host and port that may be private without being listed.</param>
internal sealed record FetchContext(Uri? Home, CookieFile? Cookies = null)
{
    /// <summary>Stands for a current browser's User-Agent.</summary>
    public const string AnyBrowser = "browser";

    /// <summary>Sent to the home alone.</summary>
    public string? CookieHeader { get; init; }

    public string? UserAgent { get; init; }

    /// <summary>For a program whose hosts come from the admin's own settings for it, and never from fetched content.</summary>
    public bool MayBeAnywhere { get; init; }

    public bool IsHome(Uri url) => url.Port == Home?.Port && url.IdnHost.Equals(Home.IdnHost, StringComparison.OrdinalIgnoreCase);

    /// <summary>"user:password" in Base64, from the address itself or, for the home alone, from the home's; or null.</summary>
    public string? LoginFor(Uri url)
    {
        var login = url.UserInfo.Length == 0 && MayKnowSecrets(url) ? Home!.UserInfo : url.UserInfo;
        return login.Length == 0 ? null : WebAddresses.EncodeLogin(login);
    }

    /// <summary>Null if no cookie is meant for the address.</summary>
    public string? CookiesFor(Uri url, DateTimeOffset now)
    {
        string?[] headers = [MayKnowSecrets(url) ? CookieHeader : null, Cookies?.HeaderFor(url, now)];
        return string.Join("; ", headers.OfType<string>()) is [_, ..] header ? header : null;
    }

    /// <summary>The text with none of these logins left in it.</summary>
    public string Hide(string text)
    {
        var password = Home?.UserInfo.Split(':', 2)[^1] ?? "";
        string?[] logins = [Home is null ? null : LoginFor(Home), password, Uri.UnescapeDataString(password)];
        var cookies = (CookieHeader ?? "").Split(';').Select(cookie => cookie.Split('=', 2)[^1].Trim());
        return Secrets.Hide(text, logins.OfType<string>().Concat(cookies).Concat(Cookies?.Values ?? []));
    }

    // The home, also where it has led from plain http to https.
    private bool MayKnowSecrets(Uri url) =>
        (IsHome(url) && url.Scheme == Home!.Scheme)
        || (Home is { Scheme: "http", Port: 80 } && url is { Scheme: "https", Port: 443 } && url.IdnHost == Home.IdnHost);
}
