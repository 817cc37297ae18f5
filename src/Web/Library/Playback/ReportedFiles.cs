using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Library.UserState;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Lada.Web.Library.Playback;

/// <summary>
/// The address of a file whose player will say how far it gets. Fetching it sets no tick. The handler knows nothing of items: it
/// sends back the address that its player is at, and that tells the item, the turn, and where the file lies among the item's parts.
/// </summary>
internal static partial class ReportedFiles
{
    /// <param name="offset">The second of the item at which this file begins.</param>
    public static string Url(string file, string item, long? turn = null, double offset = 0) =>
        file + Query.QueryOf(("item", item), ("turn", $"{turn}"), ("offset", offset > 0 ? $"{(long)Math.Round(offset)}" : null));

    public static bool IsOne(HttpRequest request) => request.Query.ContainsKey("item");

    /// <param name="address">A file's, or an EDL of its stretches, as mpv has it.</param>
    /// <param name="time">The player's own, in seconds. In an EDL it does not count what is cut out.</param>
    /// <returns>Null if the address is none of these.</returns>
    public static (string Item, PlayerReport Report)? Read(string address, double time)
    {
        var (url, timeInFile) = address.StartsWith("edl://", StringComparison.Ordinal) ? ReadEdl(address, time) : (address, time);

        // VLC gives the address unescaped, so a file's name may bring a question mark of its own.
        var query = QueryHelpers.ParseQuery(url.Split('?')[^1]);
        if (query.GetValueOrDefault("item") is not [{ } item] || NumberOf("turn") is not { } turn)
        {
            return null;
        }

        return (item, new PlayerReport(timeInFile + (NumberOf("offset") ?? 0), turn));

        long? NumberOf(string name) =>
            long.TryParse(query.GetValueOrDefault(name), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    private static (string Url, double Time) ReadEdl(string edl, double time)
    {
        var stretches = Stretch().Matches(edl.Split("!new_stream")[0]);
        foreach (var stretch in stretches.AsEnumerable())
        {
            var length = stretch.Groups["length"].Success ? Seconds(stretch.Groups["length"]) : double.PositiveInfinity;
            if (time < length || stretch == stretches[^1])
            {
                return (stretch.Groups["url"].Value, Seconds(stretch.Groups["start"]) + time);
            }

            time -= length;
        }

        return ("", 0);

        static double Seconds(Group number) => double.Parse(number.ValueSpan, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        @";%[0-9]+%(?<url>[^,;]+),(?<start>[0-9]{1,9}(\.[0-9]+)?)(,(?<length>[0-9]{1,9}(\.[0-9]+)?))?", RegexOptions.ExplicitCapture)]
    private static partial Regex Stretch();
}
