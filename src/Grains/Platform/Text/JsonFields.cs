using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Lada.Grains.Platform.Text;

/// <summary>Reads other programs' JSON, where any field may be absent, null or of an unexpected type.</summary>
internal static partial class JsonFields
{
    public static JsonElement Field(this JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) ? value : default;

    public static IEnumerable<JsonElement> Items(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : [];

    public static string? Line(this JsonElement value) => Prose.Line(value.Text());

    public static string? Text(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => ReadString(value),
        JsonValueKind.Number => value.GetRawText(),
        _ => null,
    };

    /// <summary>A number from zero up to <paramref name="most"/>, also where it is written as a string.</summary>
    public static double? Number(this JsonElement value, double most = 1e15) =>
        double.TryParse(value.Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && number >= 0
        && number <= most
            ? number
            : null;

    /// <summary>Python writes half of an emoji where a site has cut a text short.</summary>
    public static string WithoutHalfCharacters(string json) =>
        Escapes().Replace(json, match => match.Groups["half"].Success ? "" : match.Value);

    private static string? ReadString(JsonElement value)
    {
        try
        {
            return value.GetString();
        }
        catch (InvalidOperationException)
        {
            return JsonElement.Parse(WithoutHalfCharacters(value.GetRawText())).GetString();
        }
    }

    [GeneratedRegex(@"\\ud[89ab]..\\ud[c-f]..|(?<half>\\ud[89a-f]..)|\\.", RegexOptions.IgnoreCase)]
    private static partial Regex Escapes();
}
