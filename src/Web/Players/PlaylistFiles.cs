using System.Text;
using Lada.Grains.Text;
using Microsoft.Net.Http.Headers;

namespace Lada.Web.Players;

/// <param name="Url">Absolute, and escaped.</param>
/// <param name="Duration">0 if unknown.</param>
internal sealed record PlayItem(string Url, string Title, double Duration, PlayOptions Options);

/// <summary>Playlists as VLC and mpv read them.</summary>
internal static class PlaylistFiles
{
    /// <summary>Whether a route's "{id}.{extension}" names one of these formats.</summary>
    public const string Extension = "{extension:regex(^(m3u|edl)$)}";

    public static IResult Answer(HttpResponse response, string extension, string title, IEnumerable<PlayItem> items)
    {
        var disposition = new ContentDispositionHeaderValue("inline");
        disposition.SetHttpFileName($"{Prose.Line(title.Replace('/', '-'), 100)}.{extension}");
        response.Headers.ContentDisposition = disposition.ToString();
        response.Headers.CacheControl = "no-cache";
        return extension.Equals("edl", StringComparison.OrdinalIgnoreCase)
            ? Results.Text(Edl(items), "application/x-mpv-edl", Encoding.UTF8)
            : Results.Text(M3u(items), "audio/x-mpegurl", Encoding.UTF8);
    }

    // VLC refuses a rate in a playlist, and reads options only before their address.
    public static string M3u(IEnumerable<PlayItem> items)
    {
        List<string> lines = ["#EXTM3U"];
        foreach (var item in items)
        {
            // VLC would cut a title at its first comma or " - " to find an artist; an empty artist keeps it whole.
            lines.Add($"#EXTINF:{(item.Duration > 0 ? (long)Math.Ceiling(item.Duration) : -1)}, - {Prose.Line(item.Title)}");
            if (item.Options.Start is { } start)
            {
                lines.Add($"#EXTVLCOPT:start-time={PlayOptions.Number(start)}");
            }

            if (item.Options.AudioLanguage is { } language)
            {
                lines.Add($"#EXTVLCOPT:audio-language={language}");
            }

            lines.Add(item.Url);
        }

        return string.Join('\n', lines) + '\n';
    }

    /// <summary>For mpv, which ignores VLC's options.</summary>
    public static string Edl(IEnumerable<PlayItem> items)
    {
        var lines = items.Select(item =>
            $"{Counted(item.Url)},{PlayOptions.Number(item.Options.Start ?? 0)},title={Counted(Prose.Line(item.Title) ?? "")}\n");
        return "# mpv EDL v0\n" + string.Concat(lines);
    }

    // A value that may hold a comma is preceded by its length in bytes.
    private static string Counted(string value) => $"%{Encoding.UTF8.GetByteCount(value)}%{value}";
}
