using System.Globalization;
using System.Text.RegularExpressions;

namespace Lada.Grains.Platform.Text;

/// <summary>Positions and lengths in a recording, as people write them.</summary>
internal static partial class Timestamps
{
    /// <summary>Reads "90", "90.5", "90s", "1m30s", "1h2m" and "1:30"; null for anything else.</summary>
    public static double? Parse(string? text)
    {
        text = text?.Trim() ?? "";
        var match = Colons().Match(text) is { Success: true } colons ? colons : Units().Match(text);
        return match.Success && match.Length > 0 ? (Part("h") * 3600) + (Part("m") * 60) + Part("s") : null;

        double Part(string name) =>
            match.Groups[name].Success ? double.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>"4:05", "1:04:05".</summary>
    public static string Format(double seconds)
    {
        var whole = (long)seconds;
        return whole >= 3600 ? $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}" : $"{whole / 60}:{whole % 60:00}";
    }

    [GeneratedRegex(@"^((?<h>[0-9]{1,5}):(?<m>[0-5]?[0-9])|(?<m>[0-9]{1,4})):(?<s>[0-5][0-9](\.[0-9]{1,6})?)\z")]
    private static partial Regex Colons();

    [GeneratedRegex(@"^((?<h>[0-9]{1,5})h)?((?<m>[0-9]{1,6})m)?((?<s>[0-9]{1,8}(\.[0-9]{1,20})?)s?)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Units();
}
