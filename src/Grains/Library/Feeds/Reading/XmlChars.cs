using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using AngleSharp.Html;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds.Reading;

/// <summary>Text as XML allows it.</summary>
internal static partial class XmlChars
{
    private static readonly SearchValues<char> Controls =
        SearchValues.Create([.. Enumerable.Range(0, ' ').Select(code => (char)code).Where(letter => !XmlConvert.IsXmlChar(letter))]);

    /// <summary>Without control characters and halves of pairs, which XML has no way to write.</summary>
    public static string Legal(string text) => !text.AsSpan().ContainsAny(Controls) && !text.AsSpan().ContainsAnyInRange('\uD800', '\uFFFF')
        ? text
        : Illegal().Replace(text, "");

    /// <summary>Resolves numbers and HTML's names. Any other ampersand is literal, as is "&amp;copy=" with no semicolon.</summary>
    public static string Unescape(string text) =>
        text.Contains('&', StringComparison.Ordinal)
            ? Entity().Replace(text, entity => Resolve(entity.Value[1..^1]) ?? entity.Value)
            : text;

    public static StringBuilder AppendEscaped(this StringBuilder xml, ReadOnlySpan<char> text)
    {
        while (text.IndexOfAny("&<>\"") is >= 0 and var special)
        {
            xml.Append(text[..special]).Append(text[special] switch { '&' => "&amp;", '<' => "&lt;", '>' => "&gt;", _ => "&quot;" });
            text = text[(special + 1)..];
        }

        return xml.Append(text);
    }

    private static string? Resolve(string name)
    {
        if (name is not ['#', var first, ..])
        {
            return HtmlEntityProvider.Resolver.GetSymbol(name + ";");
        }

        var isHex = first is 'x' or 'X';
        var code = int.Parse(name.AsSpan(isHex ? 2 : 1), isHex ? NumberStyles.HexNumber : NumberStyles.None, CultureInfo.InvariantCulture);

        // As in browsers, 128 to 159 mean what Windows has there. Halves of a pair are kept, to meet their other half.
        return code is >= 0x80 and <= 0x9F ? TextFiles.Legacy.GetString([(byte)code])
            : code <= char.MaxValue ? ((char)code).ToString()
            : Rune.IsValid(code) ? char.ConvertFromUtf32(code)
            : "";
    }

    [GeneratedRegex("&(?:#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,31});")]
    private static partial Regex Entity();

    [GeneratedRegex(@"[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex Illegal();
}
