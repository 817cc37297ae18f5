using System.Text;
using System.Text.Unicode;
using Lada.Grains.Platform.Text;
using UtfUnknown;

namespace Lada.Grains.Library.Playback;

/// <summary>Subtitles are often older than UTF-8, and then in the code page of their language.</summary>
internal static class SubtitleText
{
    private const int BytesSampled = 1 << 16;
    private const float Sure = 0.7f;

    private static readonly (int CodePage, string Languages)[] Usual =
    [
        (1250, "cs cze ces pl pol sk slo slk sl slv hu hun hr hrv bs bos ro rum ron sq alb"),
        (1251, "ru rus uk ukr bg bul be bel mk mac"),
        (1253, "el gre ell"),
        (1254, "tr tur"),
        (1255, "he heb"),
        (1256, "ar ara fa per fas"),
        (1257, "lt lit lv lav et est"),
        (874, "th tha"),
        (932, "ja jpn"),
        (949, "ko kor"),
        (936, "zh chi zho chs zh-cn zh-hans"),
        (950, "cht zh-tw zh-hk zh-hant"),
    ];

    /// <param name="tags">What stands in the file's name before its extension, such as "ru.forced".</param>
    public static string Decode(ReadOnlySpan<byte> file, string tags) =>
        IsUnicode(file) || (Detected(file) ?? Named(tags)) is not { } encoding ? TextFiles.Decode(file) : encoding.GetString(file);

    // Wide encodings have zeros. A few stray bytes do not make UTF-8 anything else.
    private static bool IsUnicode(ReadOnlySpan<byte> file) => Utf8.IsValid(file) || file.Contains((byte)0)
        || (Encoding.UTF8.GetString(file) is var text && text.Count(letter => letter > 127) > 3 * text.AsSpan().Count('\uFFFD'));

    // The detector tells scripts apart well, but not one Latin code page from another.
    private static Encoding? Detected(ReadOnlySpan<byte> file) =>
        CharsetDetector.DetectFromBytes(file[..Math.Min(file.Length, BytesSampled)].ToArray()).Detected
            is { Confidence: >= Sure, Encoding: { } found }
        && (!found.IsSingleByte || found.GetString([0xE0, 0xE1, 0xE2, 0xE3]).All(letter => letter is >= '\u0370' and < '\u2000'))
            ? found
            : null;

    private static Encoding? Named(string tags) => Usual
        .Where(usual => usual.Languages.Split(' ').Intersect(tags.Split('.').TakeLast(2), StringComparer.OrdinalIgnoreCase).Any())
        .Select(usual => CodePagesEncodingProvider.Instance.GetEncoding(usual.CodePage))
        .FirstOrDefault();
}
