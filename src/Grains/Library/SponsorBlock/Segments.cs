using Lada.Grains.Library.Media;

namespace Lada.Grains.Library.SponsorBlock;

/// <summary>Someone's claim that a stretch of a video can be skipped.</summary>
/// <param name="VideoDuration">The video's length when the claim was made; 0 if unknown.</param>
/// <param name="Score">Votes plus the submitter's reputation.</param>
internal sealed record Segment(
    double StartTime, double EndTime, double VideoDuration, float Score, bool Locked, string VideoId, string Category);

/// <param name="Categories">The ones to skip.</param>
internal sealed record SponsorOptions(string[] Categories)
{
    public static readonly string[] Known =
        ["sponsor", "selfpromo", "interaction", "intro", "outro", "preview", "hook", "filler", "music_offtopic"];

    public static readonly SponsorOptions Default = new(["sponsor"]);

    public static readonly Uri PublicApi = new("https://sponsor.ajay.app");

    /// <summary>Null if it is not asked.</summary>
    public Uri? Api { get; init; }
}

/// <summary>Chooses among the claims as SponsorBlock's server does, and fits them to the file as yt-dlp does.</summary>
internal static class Segments
{
    private const double RivalOverlap = 0.1;
    private const double SnapSeconds = 1;

    /// <summary>What to skip: in order, apart from one another, and never the whole video.</summary>
    /// <param name="duration">0 if unknown.</param>
    public static List<TimeRange> Choose(IEnumerable<Segment> claims, double duration)
    {
        var winners = claims
            .Where(claim => Fits(claim, duration))
            .GroupBy(claim => claim.Category)
            .SelectMany(category => Rivals([.. category]))
            .Select(rivals => rivals.MinBy(claim => (!claim.Locked, -claim.Score, claim.StartTime, claim.EndTime))!)
            .Select(winner => Snap(winner, duration));
        var skips = Merge(winners.Where(skip => skip.End > skip.Start));
        return TimeRange.Between(skips).Count == 0 ? [] : skips;
    }

    // A video that was cut or uploaded again has its sponsors elsewhere.
    private static bool Fits(Segment claim, double duration)
    {
        if (duration == 0)
        {
            return true;
        }

        var (skip, difference) = (Snap(claim, duration), claim.VideoDuration == 0 ? 0 : Math.Abs(claim.VideoDuration - duration));
        var length = Math.Min(skip.End, duration) - skip.Start;
        return length > 0 && (difference < 1 || (difference < 5 && difference < length * 0.05));
    }

    // To the millisecond, as playlists are: a stop that rounded to its start would be ignored.
    private static TimeRange Snap(Segment claim, double duration) => new(
        claim.StartTime <= SnapSeconds ? 0 : Math.Round(claim.StartTime, 3),
        duration > 0 && duration - claim.EndTime <= SnapSeconds ? TimeRange.ToTheEnd : Math.Round(claim.EndTime, 3));

    // A claim that competes with two others puts all three into one contest.
    private static IEnumerable<List<Segment>> Rivals(List<Segment> claims)
    {
        while (claims.Count > 0)
        {
            List<Segment> contest = [claims[^1]];
            claims.RemoveAt(claims.Count - 1);
            for (var i = 0; i < contest.Count; i++)
            {
                var member = contest[i];
                contest.AddRange(claims.Where(other => Compete(member, other)));
                claims.RemoveAll(other => Compete(member, other));
            }

            yield return contest;
        }
    }

    private static bool Compete(Segment one, Segment other) =>
        Math.Min(one.EndTime, other.EndTime) - Math.Max(one.StartTime, other.StartTime)
        >= RivalOverlap * (Math.Max(one.EndTime, other.EndTime) - Math.Min(one.StartTime, other.StartTime));

    private static List<TimeRange> Merge(IEnumerable<TimeRange> skips)
    {
        var merged = new List<TimeRange>();
        foreach (var skip in skips.OrderBy(skip => skip.Start))
        {
            if (merged is [.., var last] && skip.Start <= last.End)
            {
                merged[^1] = last with { End = Math.Max(last.End, skip.End) };
            }
            else
            {
                merged.Add(skip);
            }
        }

        return merged;
    }
}
