using System.Globalization;
using System.Text.RegularExpressions;

namespace Lada.Grains.Platform.Text;

/// <summary>Lengths of time and sizes, as people type them into settings.</summary>
internal static partial class Amounts
{
    /// <summary>Reads "90s", "15 min", "6h", "1d" and "2 weeks"; null for anything else, and for no time at all.</summary>
    public static TimeSpan? ParseTime(string text)
    {
        var match = Time().Match(text.Trim().ToLowerInvariant());
        var unit = match.Groups["unit"].Value switch
        {
            ['s', ..] => 1,
            ['m', ..] => 60,
            ['h', ..] => 3_600,
            ['d', ..] => 86_400,
            _ => 604_800,
        };
        return match.Success && long.Parse(match.Groups["count"].Value, CultureInfo.InvariantCulture) is > 0 and var count
            ? TimeSpan.FromSeconds(count * unit)
            : null;
    }

    /// <summary>Reads "500", "500 kB", "1.5G", "2 GiB" and "20 Mbit" as bytes; null for anything else.</summary>
    public static long? ParseSize(string text)
    {
        if (Size().Match(text.Trim().ToLowerInvariant()) is not { Success: true } match)
        {
            return null;
        }

        var count = double.Parse(match.Groups["count"].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        var power = match.Groups["prefix"].Success ? "kmgt".IndexOf(match.Groups["prefix"].Value, StringComparison.Ordinal) + 1 : 0;
        var bytes = count * Math.Pow(match.Groups["binary"].Success ? 1024 : 1000, power) / (match.Groups["bits"].Success ? 8 : 1);
        return bytes < 1e18 ? (long)Math.Round(bytes) : null;
    }

    /// <summary>Reads a size as bytes a second, with or without "/s".</summary>
    public static long? ParseRate(string text) => ParseSize(text.EndsWith("/s", StringComparison.OrdinalIgnoreCase) ? text[..^2] : text);

    /// <summary>A size that <see cref="ParseSize"/> reads back as it is.</summary>
    public static string ExactSize(long bytes) => bytes switch
    {
        >= 1_000_000_000 => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e9m:0.#########} GB"),
        >= 1_000_000 => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6m:0.######} MB"),
        _ => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e3m:0.###} kB"),
    };

    [GeneratedRegex(@"^(?<count>[0-9]{1,6}) ?(?<unit>s|sec|seconds?|m|min|minutes?|h|hours?|d|days?|w|weeks?)\z")]
    private static partial Regex Time();

    // "1,000" could be one or a thousand, so a comma is followed by at most two digits.
    [GeneratedRegex(
        @"^(?<count>[0-9]{1,15}(\.[0-9]{1,9}|,[0-9]{1,2})?) ?((?<prefix>[kmgt])(?<binary>i)?)?(b|bytes?|(?<bits>bits?|bps))?\z")]
    private static partial Regex Size();
}
