using System.Collections.Frozen;

namespace Lada.Grains.Library.Media.Headers;

/// <summary>
/// The tags that are read in process, by ffprobe's names. Others, such as lyrics, are skipped unread.
/// </summary>
internal static class TagNames
{
    /// <summary>Tube Archivist's JSON. ffprobe names an MP4's free-form tag without its domain.</summary>
    public const string TubeArchivist = "ta";

    private static readonly FrozenSet<string> Wanted = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "title", "date", "description", "synopsis", "comment", "purl", "creation_time", "location",
        "artist", "album", "album_artist", "album artist", "ensemble", "track", "disc", "compilation",
        "genre", "composer", "artists", "show", "episode_id", "network", "narrator", "series", "series-part",
        "cuesheet", "com.samsung.android.utc_offset", TubeArchivist);

    /// <summary>Names are compared without regard to case, as ffmpeg does.</summary>
    public static Dictionary<string, string> NewTags() => new(StringComparer.OrdinalIgnoreCase);

    public static bool IsWanted(string name) =>
        Wanted.Contains(name) || name.StartsWith("com.apple.quicktime.", StringComparison.OrdinalIgnoreCase);

    /// <summary>True for the tags that can name several people or genres.</summary>
    public static bool IsList(string name) =>
        name.Contains("artist", StringComparison.OrdinalIgnoreCase)
        || name.Equals("ensemble", StringComparison.OrdinalIgnoreCase)
        || name.Equals("genre", StringComparison.OrdinalIgnoreCase);
}
