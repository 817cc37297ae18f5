using System.Text;
using System.Text.RegularExpressions;

namespace Lada.Grains.Library.Media;

/// <summary>What a fetched file is, by its first bytes. Addresses and servers' types are only hints.</summary>
internal static partial class ContentSigns
{
    /// <summary>True for the error pages, API answers and playlists that servers send with status 200.</summary>
    public static bool IsText(ReadOnlySpan<byte> start) => TextStart().IsMatch(Encoding.UTF8.GetString(start));

    /// <summary>True for Microsoft's old container, in which a Thumbs.db and an .xls workbook both come.</summary>
    public static bool IsCompoundFile(ReadOnlySpan<byte> start) => start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static bool IsSqlite(ReadOnlySpan<byte> start) => start.StartsWith("SQLite format 3"u8);

    /// <param name="hint">What is expected. It chooses among the names that a format goes by.</param>
    public static string RecordingExtension(ReadOnlySpan<byte> start, string hint)
    {
        string[] names = start switch
        {
            [0xFF, 0xF0 or 0xF1 or 0xF8 or 0xF9, ..] => [".aac"],
            [0xFF, >= 0xE0, ..] => [".mp3"],
            [0x1A, 0x45, 0xDF, 0xA3, ..] => [MediaTypes.IsVideo(hint) ? ".mkv" : ".mka", ".webm", ".weba"],
            _ when start.StartsWith("ID3"u8) => [".mp3", ".aac", ".flac"],
            _ when start.StartsWith("OggS"u8) => [".ogg", ".opus", ".oga", ".ogv"],
            _ when start.StartsWith("fLaC"u8) => [".flac"],
            _ when start.StartsWith("RIFF"u8) => [".wav", ".avi"],
            { Length: > 8 } when start[4..].StartsWith("ftyp"u8) => [MediaTypes.IsVideo(hint) ? ".mp4" : ".m4a", ".m4b", ".m4v", ".mov"],
            _ => [hint],
        };
        return names.Contains(hint) ? hint : names[0];
    }

    /// <summary>Null unless it is a picture made of pixels. SVG can hold scripts.</summary>
    public static string? PictureExtension(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xD8, 0xFF, ..] => ".jpg",
        [0x89, 0x50, 0x4E, 0x47, ..] => ".png",
        _ when start.StartsWith("GIF8"u8) => ".gif",
        { Length: > 12 } when start[8..].StartsWith("WEBP"u8) => ".webp",
        { Length: > 12 } when start[4..].StartsWith("ftypavif"u8) => ".avif",
        _ => null,
    };

    [GeneratedRegex("""^\uFEFF?\s*(<[!?]?[a-z]{1,12}[\s>]|<!--|\{\s*"|#EXTM3U|\[playlist\])""", RegexOptions.IgnoreCase)]
    private static partial Regex TextStart();
}
