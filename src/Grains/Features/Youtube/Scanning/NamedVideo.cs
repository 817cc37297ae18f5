using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>What a name says in the forms of yt-dlp, Pinchflat, TubeSync, Tube Archivist and ytdl-sub.</summary>
/// <param name="Id">Null where the name has none.</param>
internal sealed partial record NamedVideo(string? Id, IdSource IdSource, string Title, DateTime? Published = null)
{
    private const string AnId = "(?<id>[A-Za-z0-9_-]{11})";
    private const string ADay = "(?<day>(19|20)[0-9]{2}(?<gap>[-._]?)[01][0-9]\\k<gap>[0-3][0-9])";
    private const int FirstYearOfYoutube = 2005;

    public static NamedVideo Read(string stem)
    {
        var named = FindId(stem);
        var (day, rest) = SplitDay(named.Title);
        return named with { Title = rest ?? named.Title, Published = named.Published ?? day };
    }

    /// <summary>Takes a date off the front, be it "2024-03-14", "20240314" or an episode's number.</summary>
    /// <returns>The rest is null if there is no date, or nothing after it.</returns>
    public static (DateTime? Day, string? Title) SplitDay(string text)
    {
        var dated = LeadingDay().Match(text);
        var match = dated.Success ? dated : LeadingEpisode().Match(text);
        var day = dated.Success
            ? DayOf(dated)
            : DayOfEpisode(match.Groups["season"].Value, match.Groups["episode"].Value);
        return day is null ? (null, null) : (day, Prose.Line(text[match.Length..]));
    }

    private static NamedVideo FindId(string stem)
    {
        var (id, title) = VideoNames.Read(stem);
        if (id is not null && VideoNames.LooksRandom(id))
        {
            return new NamedVideo(id, IdSource.Certain, title);
        }

        return FromTubeSync(stem)
            ?? FromIdInside(stem)
            ?? new NamedVideo(id, id is null ? IdSource.MadeUp : IdSource.Doubtful, title);
    }

    // TubeSync writes the source and the title in lower case, with hyphens for spaces and underscores.
    private static NamedVideo? FromTubeSync(string stem)
    {
        var match = TubeSyncName().Match(stem);
        var id = match.Groups["id"].Value;
        var day = DayOf(match);
        if (!match.Success || (day is null && !VideoNames.LooksRandom(id)))
        {
            return null;
        }

        var title = match.Groups["title"].Value;
        if (Slug().IsMatch(title))
        {
            title = char.ToUpperInvariant(title[0]) + title[1..].Replace('-', ' ');
        }

        return new NamedVideo(id, IdSource.Certain, VideoNames.TitleFrom(title) ?? id, day);
    }

    private static NamedVideo? FromIdInside(string stem)
    {
        var marked = MarkedId().Matches(stem).Where(match => IsMeantAsId(match.Groups["id"].Value));
        var loose = LooseId().Matches(stem).Where(match => IsNoWord(match.Groups["id"].Value));
        if (marked.Concat(loose).FirstOrDefault() is not { } found)
        {
            return null;
        }

        var id = found.Groups["id"].Value;
        var before = VideoNames.TitleFrom(stem[..found.Index].TrimEnd(' ', '-', '_'));
        var after = VideoNames.TitleFrom(stem[(found.Index + found.Length)..].TrimStart(' ', '-', '_'));
        var (day, rest) = SplitDay(before ?? "");
        var isOnlyADay = day is not null && rest is null;
        var title = isOnlyADay ? after : before ?? after;
        return new NamedVideo(id, IdSource.Certain, title ?? id, day);
    }

    // "[WEBRip-x264]" has an id's form too.
    private static bool IsMeantAsId(string text) => VideoNames.LooksRandom(text) && !Encoding().IsMatch(text);

    // With no brackets around it, "PowerPoints" must not pass.
    private static bool IsNoWord(string text) => IsMeantAsId(text) && !Words().IsMatch(text);

    private static DateTime? DayOf(Match match) =>
        InfoJsonMeaning.DayOf(string.Concat(match.Groups["day"].Value.Where(char.IsAsciiDigit)));

    // The two numbers together are the date, and two more digits may count the videos of that day.
    private static DateTime? DayOfEpisode(string season, string episode)
    {
        var digits = season.Length > 2 ? season + episode : $"20{episode}";
        var day = digits.Length is 8 or 10 ? InfoJsonMeaning.DayOf(digits) : null;
        return day?.Year >= FirstYearOfYoutube ? day : null;
    }

    [GeneratedRegex($@"^[\[(]?{ADay}[\])]?([ _.-]+|\z)", RegexOptions.ExplicitCapture)]
    private static partial Regex LeadingDay();

    [GeneratedRegex(@"^([Ss](?<season>[0-9]{1,6})[. ]?[Ee]|(?<season>[0-9]{4})x)(?<episode>[0-9]{2,8})([ _.-]+|\z)")]
    private static partial Regex LeadingEpisode();

    [GeneratedRegex(
        $@"^({ADay}_([^_]*_)?)?(?<title>.*)_{AnId}_([0-9]{{3,4}}p|audio|opus|mp4a|aac)(-[a-z0-9]+)*\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex TubeSyncName();

    // The second form is that of Tube Archivist before version 0.4.
    [GeneratedRegex(
        $@"[\[({{](youtube(id)?[-= ])?{AnId}[\])}}]|(?<=^[0-9]{{8}}_){AnId}(?=_)", RegexOptions.ExplicitCapture)]
    private static partial Regex MarkedId();

    [GeneratedRegex($@"(?<=^|[ _.]){AnId}(?=[ _.]|\z)")]
    private static partial Regex LooseId();

    [GeneratedRegex("[xXhH]26[45]|480|720|1080|2160")]
    private static partial Regex Encoding();

    [GeneratedRegex(@"^([A-Z]?[a-z]{2,}|[A-Z]{2,}|[SEse]?[0-9]|[-_])+\z")]
    private static partial Regex Words();

    [GeneratedRegex(@"^[a-z0-9-]+\z")]
    private static partial Regex Slug();
}
