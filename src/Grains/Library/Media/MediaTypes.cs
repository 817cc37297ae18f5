using System.Collections.Frozen;

namespace Lada.Grains.Library.Media;

/// <summary>Which files are video, sound or pictures, by their extension.</summary>
internal static class MediaTypes
{
    private static readonly FrozenDictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> ByExtension = new Dictionary<string, string>
    {
        [".3gp"] = "video/3gpp",
        [".asf"] = "video/x-ms-asf",
        [".avi"] = "video/x-msvideo",
        [".divx"] = "video/x-msvideo",
        [".flv"] = "video/x-flv",
        [".m2ts"] = "video/mp2t",
        [".m4v"] = "video/mp4",
        [".mkv"] = "video/x-matroska",
        [".mov"] = "video/quicktime",
        [".mp4"] = "video/mp4",
        [".mpeg"] = "video/mpeg",
        [".mpg"] = "video/mpeg",
        [".mts"] = "video/mp2t",
        [".ogm"] = "video/ogg",
        [".ogv"] = "video/ogg",
        [".rmvb"] = "video/vnd.rn-realvideo",
        [".ts"] = "video/mp2t",
        [".vob"] = "video/mpeg",
        [".webm"] = "video/webm",
        [".wmv"] = "video/x-ms-wmv",
        [".wtv"] = "video/x-ms-wtv",
        [".aac"] = "audio/aac",
        [".ac3"] = "audio/ac3",
        [".aif"] = "audio/aiff",
        [".aifc"] = "audio/aiff",
        [".aiff"] = "audio/aiff",
        [".amr"] = "audio/amr",
        [".ape"] = "audio/x-ape",
        [".au"] = "audio/basic",
        [".caf"] = "audio/x-caf",
        [".dff"] = "audio/x-dff",
        [".dsf"] = "audio/x-dsf",
        [".dts"] = "audio/vnd.dts",
        [".eac3"] = "audio/eac3",
        [".flac"] = "audio/flac",
        [".m4a"] = "audio/mp4",
        [".m4b"] = "audio/mp4",
        [".mka"] = "audio/x-matroska",
        [".mp2"] = "audio/mpeg",
        [".mp3"] = "audio/mpeg",
        [".mpc"] = "audio/x-musepack",
        [".oga"] = "audio/ogg",
        [".ogg"] = "audio/ogg",
        [".opus"] = "audio/ogg",
        [".spx"] = "audio/ogg",
        [".tak"] = "audio/x-tak",
        [".tta"] = "audio/x-tta",
        [".w64"] = "audio/x-w64",
        [".wav"] = "audio/wav",
        [".weba"] = "audio/webm",
        [".wma"] = "audio/x-ms-wma",
        [".wv"] = "audio/x-wavpack",
        [".jpeg"] = "image/jpeg",
        [".jpg"] = "image/jpeg",
        [".png"] = "image/png",
        [".webp"] = "image/webp",
    }.ToFrozenDictionary(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public static IEnumerable<string> PlayableExtensions => ByExtension.Dictionary.Keys.Where(IsPlayable);

    public static string? Of(string name) => ByExtension.TryGetValue(Path.GetExtension(name.AsSpan()), out var type) ? type : null;

    public static bool IsVideo(string name) => Is(name, "video/");

    public static bool IsAudio(string name) => Is(name, "audio/");

    public static bool IsPlayable(string name) => IsVideo(name) || IsAudio(name);

    public static bool IsPicture(string name) => Is(name, "image/");

    private static bool Is(string name, string family) => Of(name)?.StartsWith(family, StringComparison.Ordinal) == true;
}
