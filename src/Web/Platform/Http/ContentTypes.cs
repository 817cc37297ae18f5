using Lada.Grains.Library.Media;
using Microsoft.AspNetCore.StaticFiles;

namespace Lada.Web.Platform.Http;

internal static class ContentTypes
{
    private static readonly FileExtensionContentTypeProvider Known = new()
    {
        Mappings =
        {
            [".ass"] = "text/plain",
            [".avif"] = "image/avif",
            [".cue"] = "text/plain",
            [".description"] = "text/plain",
            [".epub"] = "application/epub+zip",
            [".heic"] = "image/heic",
            [".iso"] = "application/x-iso9660-image",
            [".m3u8"] = "application/vnd.apple.mpegurl",
            [".nfo"] = "text/plain",
            [".srt"] = "application/x-subrip",
            [".vtt"] = "text/vtt",
        },
    };

    public static string Of(string name)
    {
        var type = MediaTypes.Of(name) ?? (Known.TryGetContentType(name, out var known) ? known : "application/octet-stream");

        // Browsers would read plain text as Latin-1. HTML says its own encoding.
        return type.StartsWith("text/", StringComparison.Ordinal) && type != "text/html" ? $"{type}; charset=utf-8" : type;
    }
}
