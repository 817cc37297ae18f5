using Lada.Grains.Library.Playback;
using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Playback;

/// <summary>What a request tells about the player behind it.</summary>
internal static class PlayerRequests
{
    private static readonly string[] PurposeHeaders = ["Sec-Purpose", "Purpose", "X-Purpose", "X-Moz"];

    public static Visit Visit(this HttpRequest request) => request.GetTypedHeaders().Range?.Ranges.FirstOrDefault() switch
    {
        _ when request.IsEmbeddedElsewhere() => Grains.Library.Playback.Visit.Look,
        { From: not 0 } => Grains.Library.Playback.Visit.Seek,
        // Safari asks for two bytes before it asks for the video.
        { To: <= 1 } => Grains.Library.Playback.Visit.Look,
        _ when HttpMethods.IsHead(request.Method) || PurposeHeaders.Any(request.Headers.ContainsKey) => Grains.Library.Playback.Visit.Look,
        _ => Grains.Library.Playback.Visit.Play,
    };

    public static bool IsForMpv(this HttpRequest request) => request.Text("player") == "mpv" || request.IsFrom("mpv");

    /// <summary>True for VLC, which fetches a file only to play it, unless it will report. mpv opens a list's files ahead.</summary>
    public static bool StartsPlaying(this HttpRequest request) =>
        request.IsFrom("VLC") && !ReportedFiles.IsOne(request) && request.Visit() == Grains.Library.Playback.Visit.Play;

    /// <summary>A redirect to a file, from an address that may lead elsewhere the next time.</summary>
    public static IResult RedirectOnce(this HttpRequest request, string url)
    {
        // ffmpeg, and so mpv, asks again at each seek unless it may keep the answer, and keeps it only for that one play.
        var isFfmpeg = request.IsFrom("mpv") || request.IsFrom("Lavf");
        request.HttpContext.Response.Headers.CacheControl = isFfmpeg ? "private, max-age=86400" : "no-store";
        return Results.Redirect(url);
    }

    private static bool IsFrom(this HttpRequest request, string program) =>
        request.Headers.UserAgent.ToString().Contains(program, StringComparison.Ordinal);
}
