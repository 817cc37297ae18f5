using Lada.Web.Shell;

namespace Lada.Web.Players;

/// <summary>Full addresses, for programs that run outside the browser.</summary>
/// <param name="Origin">Scheme and host, with no closing slash.</param>
internal readonly record struct PlayLinks(string Origin)
{
    private const string Http = "http://";

    public static PlayLinks For(HttpContext http) =>
        new(
            http.RequestServices.GetRequiredService<WebOptions>().PublicUrl
                ?? $"{http.Request.Scheme}://{http.Request.Host.ToUriComponent()}");

    public string Absolute(string url) => Origin + url;

    /// <summary>Phones and the desktop handlers assume http, so only https is spelled out.</summary>
    public string Vlc(string url, string? title, PlayOptions? options = null)
    {
        var host = Origin.StartsWith(Http, StringComparison.Ordinal) ? Origin[Http.Length..] : Origin;
        var query = Query.QueryOf([("title", title), .. (options ?? PlayOptions.None).Parameters()]);
        return $"vlc://{host}{url}{(url.Contains('?', StringComparison.Ordinal) ? query.Replace('?', '&') : query)}";
    }
}
