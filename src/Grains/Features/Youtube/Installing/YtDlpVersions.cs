using System.Globalization;
using System.Text.RegularExpressions;

namespace Lada.Grains.Features.Youtube.Installing;

/// <summary>A version of yt-dlp is the date of its release. That of a nightly build also has its time of day.</summary>
internal static partial class YtDlpVersions
{
    // Sites change under it all the time. yt-dlp itself begins to warn at this age.
    private const int DaysUntilOld = 90;

    /// <summary>The form that pip uses: "2026.8.19" for 2026.08.19, and "2026.8.21.32921.dev0" for the nightly 2026.08.21.032921.</summary>
    /// <returns>Null if the text is no version.</returns>
    public static string? Normalize(string text)
    {
        var match = Version().Match(text.Trim());
        if (!match.Success || DateOf(match.Groups["day"].Value) is not { } day)
        {
            return null;
        }

        var release = string.Create(CultureInfo.InvariantCulture, $"{day.Year}.{day.Month}.{day.Day}");
        var build = match.Groups["build"];
        if (!build.Success)
        {
            return release;
        }

        var isNightly = build.Length > 2 || match.Groups["dev"].Success;
        return $"{release}.{int.Parse(build.Value, CultureInfo.InvariantCulture)}{(isNightly ? ".dev0" : "")}";
    }

    public static DateOnly? DateOf(string? version)
    {
        var date = string.Join('.', (version ?? "").Split('.').Take(3));
        return DateOnly.TryParseExact(date, "yyyy.M.d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day : null;
    }

    /// <returns>Its age in days if it is too old to rely on; null if it is recent, or its age is unknown.</returns>
    public static int? AgeIfOld(string version, DateTimeOffset now)
    {
        var age = DateOnly.FromDateTime(now.UtcDateTime).DayNumber - DateOf(version)?.DayNumber;
        return age > DaysUntilOld ? age : null;
    }

    [GeneratedRegex(@"^v?(?<day>[0-9]{4}\.[0-9]{1,2}\.[0-9]{1,2})(\.(?<build>[0-9]{1,6})(?<dev>\.dev0)?)?\z")]
    private static partial Regex Version();
}
