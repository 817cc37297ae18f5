using System.Text;

namespace Lada.Grains.Outbound;

/// <summary>On whose behalf a request is made: the address that an admin gave, and the logins that came with it.</summary>
/// <param name="Home">The one host and port that may be private without being listed.</param>
internal sealed record Reach(Uri? Home, CookieFile? Cookies = null)
{
    public bool IsHome(Uri url) => url.Port == Home?.Port && url.IdnHost.Equals(Home.IdnHost, StringComparison.OrdinalIgnoreCase);

    /// <summary>"user:password" in Base64, from the address itself or, for the home alone, from the home's; or null.</summary>
    public string? LoginFor(Uri url)
    {
        var login = url.UserInfo.Length == 0 && IsHome(url) && url.Scheme == Home!.Scheme ? Home.UserInfo : url.UserInfo;
        return login.Length == 0
            ? null
            : Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(login.Contains(':') ? login : login + ":")));
    }

    /// <summary>The text with none of these logins left in it.</summary>
    public string Hide(string text)
    {
        var password = Home?.UserInfo.Split(':', 2)[^1] ?? "";
        string?[] logins = [Home is null ? null : LoginFor(Home), password, Uri.UnescapeDataString(password)];
        return Secrets.Hide(text, logins.OfType<string>().Concat(Cookies?.Values ?? []));
    }
}
