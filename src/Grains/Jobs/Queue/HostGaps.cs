using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Queue;

/// <summary>The least time between the starts of two downloads from one host.</summary>
internal sealed partial class HostGaps
{
    /// <summary>YouTube allows a guest about 300 videos an hour.</summary>
    public const string Default = "youtube.com=12s";

    private const string AnyHost = "*";

    private static readonly TimeSpan Longest = TimeSpan.FromHours(1);

    private readonly Dictionary<string, TimeSpan> gaps = [];

    /// <summary>Reads "youtube.com=20s, example.org=2s, *=1s". A host that it does not name keeps its default.</summary>
    /// <returns>Null if the text is no such list.</returns>
    public static HostGaps? Parse(string? text)
    {
        var parsed = new HostGaps();
        var entries = $"{Default}, {text}".ToLowerInvariant()
            .Split([',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        foreach (var entry in entries)
        {
            var match = Entry().Match(entry);
            if (!match.Success || ParseGap(match.Groups["gap"].Value) is not { } gap)
            {
                return null;
            }

            var host = match.Groups["host"].Success ? match.Groups["host"].Value : AnyHost;
            parsed.gaps[host] = gap;
        }

        return parsed;
    }

    /// <summary>An entry also covers the subdomains of its host. The closest entry counts.</summary>
    public TimeSpan Of(string host)
    {
        var closest = gaps.Keys.Where(name => WebAddresses.IsInDomain(host, name)).MaxBy(name => name.Length);
        return gaps.GetValueOrDefault(closest ?? AnyHost);
    }

    public override string ToString() =>
        string.Join(", ", gaps.Select(gap => string.Create(CultureInfo.InvariantCulture, $"{gap.Key}={gap.Value.TotalSeconds}s")));

    private static TimeSpan? ParseGap(string text)
    {
        if (text is "0" or "0s" or "off" or "none")
        {
            return TimeSpan.Zero;
        }

        var gap = Amounts.ParseTime(text.All(char.IsAsciiDigit) ? $"{text}s" : text);
        return gap <= Longest ? gap : null;
    }

    [GeneratedRegex(@"^((https?://)?(www\.)?(?<host>\*|[a-z0-9.\[\]:-]+)/?\ *=\ *)?(?<gap>[0-9a-z ]+)\z")]
    private static partial Regex Entry();
}
