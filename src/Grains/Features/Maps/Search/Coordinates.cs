using System.Globalization;
using System.Text.RegularExpressions;

namespace Lada.Grains.Features.Maps.Search;

/// <summary>A position in degrees, and the ways in which people write one.</summary>
internal readonly partial record struct Coordinates(double Latitude, double Longitude)
{
    private const string Number = @"[0-9]+(?:[.,][0-9]+)?";
    private const string Signed = $"[-+]?{Number}";
    private const string Gap = @"[\s,;/]";

    /// <summary>Null unless the text is a position. Without N, S, E or W, the latitude is first.</summary>
    public static Coordinates? Parse(string text)
    {
        var plain = text.Trim(' ', '(', ')', '[', ']').Replace('−', '-').Replace('º', '°').ToUpperInvariant();
        var match = Forms().Match(Uri.UnescapeDataString(plain));
        if (!match.Success)
        {
            return null;
        }

        var first = DegreesOf(match.Groups["first"].Value, match.Groups["firstSide"].Value);
        var second = DegreesOf(match.Groups["second"].Value, match.Groups["secondSide"].Value);
        var position = (match.Groups["firstSide"].Value + match.Groups["secondSide"].Value) switch
        {
            "" or "NE" or "NW" or "SE" or "SW" => new Coordinates(first, second),
            "EN" or "ES" or "WN" or "WS" => new Coordinates(second, first),
            _ => new Coordinates(double.NaN, double.NaN),
        };
        return position.IsOnEarth ? position : null;
    }

    public bool IsOnEarth => Math.Abs(Latitude) <= 90 && Math.Abs(Longitude) <= 180;

    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Math.Abs(Latitude):0.######}° {(Latitude < 0 ? 'S' : 'N')} "
        + $"{Math.Abs(Longitude):0.######}° {(Longitude < 0 ? 'W' : 'E')}");

    /// <returns>NaN if the text is no angle.</returns>
    private static double DegreesOf(string text, string side)
    {
        var angle = Angle().Match(text.Trim(' ', ',', ';', '/'));
        var minutes = ValueOf(angle.Groups["minutes"]);
        var seconds = ValueOf(angle.Groups["seconds"]);
        if (!angle.Success || minutes >= 60 || seconds >= 60)
        {
            return double.NaN;
        }

        var degrees = ValueOf(angle.Groups["degrees"]) + (minutes / 60) + (seconds / 3600);
        return angle.Groups["sign"].Value == "-" || side is "S" or "W" ? -degrees : degrees;
    }

    private static double ValueOf(Group number) =>
        number.Success ? double.Parse(number.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    // Two whole numbers with no sign of being degrees are left alone, because "123 45" is a postcode.
    // Android writes "geo:0,0?q=47.1,9.5(Name)" for a position, and "geo:0,0?q=Name" for a search.
    [GeneratedRegex(
        $"""
        ^(?: GEO:0,0\?Q=(?<first>[-+]?[0-9.]+),\s*(?<second>[-+]?[0-9.]+) (?:[(&].*)?
           | GEO:(?!0,0\?Q=)(?<first>[-+]?[0-9.]+),\s*(?<second>[-+]?[0-9.]+) (?:[,;?].*)?
           | (?<first>[^A-Z]+)(?<firstSide>[NSEW]) (?<second>[^A-Z]+)(?<secondSide>[NSEW])
           | (?<firstSide>[NSEW])(?<first>[^A-Z]+) (?<secondSide>[NSEW])(?<second>[^A-Z]+)
           | (?<first>{Signed}\s*°[^°]*?) {Gap}+ (?<second>{Signed}\s*°[^°]*)
           | (?=.*(?:\.|,[0-9].*,)) (?<first>{Signed}) {Gap}+ (?<second>{Signed})
        )\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Forms();

    [GeneratedRegex(
        $"""
        ^(?<sign>[-+])? (?<degrees>{Number})
        (?: [\s°:]+ (?<minutes>{Number}) (?: [\s'′’:]+ (?<seconds>{Number}) )? )?
        [\s°'′’"″”]*\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Angle();
}
