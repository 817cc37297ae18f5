using System.Collections.Frozen;

namespace Lada.Grains.Library.Media.Headers;

/// <summary>
/// The tags that are read in process, by ffprobe's names. Others, such as lyrics, are skipped unread.
/// </summary>
internal static class TagNames
{
    private static readonly FrozenSet<string> Wanted = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "title", "date", "description", "synopsis", "comment", "purl", "creation_time", "location",
        "artist", "album", "album_artist", "album artist", "ensemble", "track", "disc", "compilation");

    /// <summary>Names are compared without regard to case, as ffmpeg does.</summary>
    public static Dictionary<string, string> NewTags() => new(StringComparer.OrdinalIgnoreCase);

    public static bool IsWanted(string name) =>
        Wanted.Contains(name) || name.StartsWith("com.apple.quicktime.", StringComparison.OrdinalIgnoreCase);

    /// <summary>True for the tags that can name several people.</summary>
    public static bool IsList(string name) =>
        name.Contains("artist", StringComparison.OrdinalIgnoreCase)
        || name.Equals("ensemble", StringComparison.OrdinalIgnoreCase);
}
