using System.Globalization;
using Lada.Grains.Library.Search;

namespace Lada.Grains.Features.Podcasts.Sponsors;

/// <summary>An episode or a video, as far as matching goes. Stored as JSON.</summary>
/// <param name="Duration">0 if unknown.</param>
/// <param name="IsDateRough">It comes from a list's "3 months ago", and so can be much too late.</param>
internal sealed record Show(string Id, string Title, DateOnly? Date, double Duration, bool IsDateRough = false);

/// <summary>Finds the video that an episode is. Title, date and length must all fit, and fit nothing else as well.</summary>
internal static class VideoMatching
{
    private const int MostDaysApart = 7;
    private const double LeastSharedWords = 0.7;

    // A minute or two of other advertisements, but no excerpt.
    private const double LengthTolerance = 0.05;

    private static readonly HashSet<string> Fillers =
    [
        "ep",
        "episode",
        "folge",
        "podcast",
        "full",
        "the",
        "a",
        "and",
        "with",
        "feat",
        "ft",
    ];

    /// <summary>Null if there is none, or it is not sure.</summary>
    /// <param name="podcast">Its name, which one side often has in its titles.</param>
    public static Show? Find(Show episode, IEnumerable<Show> episodes, IEnumerable<Show> videos, string podcast)
    {
        var common = Words(podcast, []);
        var video = Best(episode, videos.Where(other => Fits(episode, other, common)), common);
        return video is not null && Best(video, episodes.Where(other => Fits(other, video, common)), common)?.Id == episode.Id
            ? video
            : null;
    }

    private static Show? Best(Show wanted, IEnumerable<Show> fitting, HashSet<string> common)
    {
        Func<Show, bool>[] closer =
        [
            other => Words(other.Title, common).SetEquals(Words(wanted.Title, common)),
            other => Math.Abs(other.Duration - wanted.Duration) <= EpisodeVideo.SameLength,
            other => other.Date == wanted.Date && !other.IsDateRough && !wanted.IsDateRough,
        ];
        var left = closer.Aggregate(fitting.ToList(), (kept, isCloser) => kept.Where(isCloser).ToList() is [_, ..] some ? some : kept);
        return left is [var only] ? only : null;
    }

    private static bool Fits(Show episode, Show video, HashSet<string> common)
    {
        var isSameLength = video.Duration > 0 && Math.Abs(video.Duration - episode.Duration) <= EpisodeVideo.SameLength;
        if (!isSameLength && (video.Duration == 0 || Math.Abs(video.Duration - episode.Duration) > episode.Duration * LengthTolerance))
        {
            return false;
        }

        // Where the date says little, the length must say more.
        var later = video.Date?.DayNumber - episode.Date?.DayNumber;
        var isNear = later is >= -MostDaysApart and <= MostDaysApart;
        var (own, other) = (Words(episode.Title, common), Words(video.Title, common));
        var isDateOpen = later is null || (later > 0 && video.IsDateRough);
        var isSameTitle = own.Count > 1 && own.SetEquals(other);
        return (isNear || (isDateOpen && (isSameLength || isSameTitle))) && AreAlike(own, other);
    }

    // "Part 1" is not "Part 2", however long the rest is. But only one side may have the episode's number.
    private static bool AreAlike(HashSet<string> one, HashSet<string> other)
    {
        var (numbers, otherNumbers) = (one.Where(IsNumber).ToHashSet(), other.Where(IsNumber).ToHashSet());
        var (shared, fewer) = (one.Intersect(other).Count(), Math.Min(one.Count, other.Count));
        return (numbers.IsSubsetOf(otherNumbers) || otherNumbers.IsSubsetOf(numbers))
            && (one.SetEquals(other) || (shared >= fewer * LeastSharedWords && shared * 3 >= Math.Max(one.Count, other.Count)));
    }

    private static bool IsNumber(string word) =>
        word.All(char.IsAsciiDigit) || word is "i" or "ii" or "iii" or "iv" or "one" or "two" or "three";

    private static HashSet<string> Words(string title, HashSet<string> without) =>
    [
        .. SearchWords.Of(title).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(AsNumber)
            .Where(word => !without.Contains(word) && !Fillers.Contains(word)),
    ];

    // "e012" and "ep12" are 12.
    private static string AsNumber(string word) =>
        int.TryParse(word.TrimStart('e', 'p'), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? $"{number}" : word;
}
