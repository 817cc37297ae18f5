using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds.Reading;

/// <summary>Turns a feed's bytes into text. What it says about its encoding is often wrong, so the bytes come first.</summary>
internal static partial class FeedEncoding
{
    private const int DeclarationReach = 2_000;

    /// <param name="charset">What HTTP names, if anything.</param>
    public static string Decode(ReadOnlySpan<byte> bytes, string? charset)
    {
        if (bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, ..] or [_, 0, ..])
        {
            return TextFiles.Decode(bytes);
        }

        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        var declared = Declaration().Match(Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, DeclarationReach)])).Groups[1].Value;
        var named = Legacy(charset) ?? Legacy(declared);

        // Text in another encoding is hardly ever valid UTF-8 by chance, unless it has seven bits, as ISO-2022 does.
        return Utf8.IsValid(bytes) && (named is null || !Ascii.IsValid(bytes))
            ? Encoding.UTF8.GetString(bytes)
            : named?.GetString(bytes) ?? TextFiles.DecodeMixed(bytes);
    }

    // Latin-1 is many servers' default, so naming it says nothing.
    private static Encoding? Legacy(string? name) =>
        !string.IsNullOrEmpty(name) && CodePagesEncodingProvider.Instance.GetEncoding(name.Trim('"', '\'')) is { CodePage: not 1252 } known
            ? known
            : null;

    [GeneratedRegex("""<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();
}
