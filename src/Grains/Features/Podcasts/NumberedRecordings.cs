using System.Text.RegularExpressions;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts;

/// <summary>
/// Orders a folder of recordings that have numbers and no dates. Their files' times say only in which order they
/// were copied, and apps go by the dates in a feed.
/// </summary>
internal static partial class NumberedRecordings
{
    /// <summary>True for "Episode 1" and "Episode 2", and for "01 Wren" and "02 Crow".</summary>
    public static bool AreNumbered(List<string> paths)
    {
        var beginnings = paths.Select(path => UpToNumber().Match(ReleaseNames.Stem(path))).ToList();
        return paths.Count > 1
            && beginnings.TrueForAll(beginning => beginning.Success)
            && beginnings.DistinctBy(beginning => Folding.Letters(beginning.Groups["words"].Value)).Count() == 1;
    }

    /// <summary>Each gets a later date than the one before it. A date that is later already stays.</summary>
    /// <returns>The last one first.</returns>
    public static List<PodcastEpisode> AsSerial(List<PodcastEpisode> episodes)
    {
        var inOrder = episodes.OrderBy(SortKeyOf, StringComparer.Ordinal);
        var serial = new List<PodcastEpisode>();
        var earliest = DateTimeOffset.MinValue;
        foreach (var episode in inOrder)
        {
            var date = episode.Date > earliest ? episode.Date : earliest;
            serial.Add(episode with { Date = date, IsOfSerial = true });

            // A feed's dates have whole seconds.
            earliest = date.AddSeconds(1);
        }

        serial.Reverse();
        return serial;
    }

    private static string SortKeyOf(PodcastEpisode episode) => Folding.SortKey(ReleaseNames.Readable(episode.Original.Path));

    [GeneratedRegex("^(?<words>[^0-9]*)[0-9]{1,4}(?![0-9])")]
    private static partial Regex UpToNumber();
}
