using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Playback;

/// <summary>How a browser's play links open. The names are stored in its cookie.</summary>
internal enum PlayMethod
{
    Vlc,
    M3u,
    Mpv,
    Browser,
    Android,
    Ios,
}

/// <summary>Links for one browser, with full addresses for the programs that run outside it.</summary>
/// <param name="Origin">Scheme and host, with no closing slash.</param>
/// <param name="Token">What a path begins with, so that a program is let in as this browser's account; often empty.</param>
internal readonly record struct PlayLinks(string Origin, PlayMethod Method = PlayMethod.Vlc, string Token = "")
{
    public const string MethodCookie = "lada-links";

    private const string Http = "http://";

    /// <summary>The program that links open in; null where the system or the browser decides.</summary>
    public string? Player => Method switch { PlayMethod.M3u or PlayMethod.Browser => null, PlayMethod.Mpv => "mpv", _ => "VLC" };

    /// <summary>What every address for a program begins with.</summary>
    public string Base => Origin + Token;

    public static PlayLinks For(HttpContext http)
    {
        var request = http.Request;
        var origin = http.RequestServices.GetRequiredService<WebOptions>().PublicUrl
            ?? $"{request.Scheme}://{request.Host.ToUriComponent()}";
        var links = new PlayLinks(origin, PlayMethod.Vlc, LinkTokens.PrefixFor(http));
        var hasChosen = Enum.TryParse<PlayMethod>(request.Cookies[MethodCookie], ignoreCase: true, out var method)
            && Enum.IsDefined(method);
        return hasChosen && method != PlayMethod.Vlc ? links with { Method = method } : links.InVlc(request);
    }

    /// <summary>The same links in the form that opens VLC on the visitor's device.</summary>
    public PlayLinks InVlc(HttpRequest request)
    {
        // VLC for Android takes "host:8080" in a vlc:// link for a scheme. On phones, such a link cannot say https either.
        var agent = request.Headers.UserAgent.ToString();
        if (agent.Contains("Android", StringComparison.Ordinal))
        {
            return this with { Method = PlayMethod.Android };
        }

        var isApple = agent.Contains("iPhone", StringComparison.Ordinal) || agent.Contains("iPad", StringComparison.Ordinal);
        var isHttps = !Origin.StartsWith(Http, StringComparison.Ordinal);
        return this with { Method = isApple && isHttps ? PlayMethod.Ios : PlayMethod.Vlc };
    }

    public string Absolute(string url) => Base + url;

    public string M3u(Playable playable) => Token + playable.Url("m3u");

    /// <summary>"Play in VLC".</summary>
    public string Label(string verb = "Play") => Player is null ? verb : $"{verb} in {Player}";

    public string Open(Playable playable) => Method switch
    {
        PlayMethod.Vlc => Vlc(playable),
        // An EDL is one timeline, and mpv opens all its files before it starts.
        PlayMethod.Mpv => Token + (playable.IsList ? playable.Url("m3u", ("player", "mpv")) : playable.Url("edl")),
        PlayMethod.Browser when playable.Page is { } page => page,
        PlayMethod.Android when Base.Split("://") is [var scheme, var host] =>
            $"intent://{host}{ForPhones(playable)}#Intent;scheme={scheme};package=org.videolan.vlc;type=video/*;end",
        PlayMethod.Ios => $"vlc-x-callback://x-callback-url/stream?url={Uri.EscapeDataString(Absolute(ForPhones(playable)))}",
        _ => M3u(playable),
    };

    private static string ForPhones(Playable playable) =>
        playable is { File: { } file, Options: { Start: null, AudioLanguage: null } } ? file : playable.Url("m3u");

    private string Vlc(Playable playable)
    {
        // Phones and the desktop handlers assume http, so only https is spelled out.
        var (host, token) = (Base.StartsWith(Http, StringComparison.Ordinal) ? Base[Http.Length..] : Base, Token);

        // A list has dozens of these.
        if (playable is { File: { } file, IsList: false } && playable.Options == PlayOptions.None && !playable.Subtitles.Any())
        {
            return $"vlc://{host}{file}{Query.QueryOf(("title", playable.Title))}";
        }

        // A handler makes "t" the start of every entry. A playlist gets "start", which reaches the server and clips it.
        var options = playable.File is null ? playable.Options with { Start = null } : playable.Options;
        var start = playable is { File: null, Options.Start: { } second } ? PlayOptions.Number(second) : null;
        var query = Query.QueryOf([
            .. playable.File is null ? playable.Parameters : [],
            ("start", start),
            ("title", playable.IsList ? null : playable.Title),
            .. options.Parameters(),
            .. playable.Subtitles.Select(subtitle => ("sub", (string?)(token + subtitle))),
        ]);
        return $"vlc://{host}{playable.File ?? playable.Address + ".m3u"}{query}";
    }
}
