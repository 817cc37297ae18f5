using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback.Planning;
using Lada.Grains.Platform.Text;

namespace Lada.Web.Library.Playback.Streaming;

/// <summary>What a player's menus call the tracks.</summary>
internal static class TrackLabels
{
    private const int LongestTitle = 40;

    public static List<string> OfAudio(IEnumerable<MediaStream> tracks) => MadeUnique(tracks.Select(track => Formats.Facts(
        TrackLanguages.NameOf(track.Language), TitleOf(track), $"{FormatNames.Of(track.Codec)} {FormatNames.OfChannels(track.Channels)}")));

    public static string OfSubtitle(MediaStream track)
    {
        var name = Formats.Facts(TrackLanguages.NameOf(track.Language), TitleOf(track));
        return Formats.Facts(name is "" ? "Subtitles" : name, track.IsForced ? "forced" : null);
    }

    /// <summary>Numbers the second and later of those that are alike.</summary>
    public static List<string> MadeUnique(IEnumerable<string> labels)
    {
        var seen = new Dictionary<string, int>();
        var unique = new List<string>();
        foreach (var label in labels)
        {
            var count = seen.GetValueOrDefault(label) + 1;
            seen[label] = count;
            unique.Add(count == 1 ? label : $"{label} ({count})");
        }

        return unique;
    }

    // Many files give the language once more as the title.
    private static string? TitleOf(MediaStream track) =>
        string.Equals(track.Title, TrackLanguages.NameOf(track.Language), StringComparison.OrdinalIgnoreCase)
            ? null
            : Prose.Line(track.Title, LongestTitle);
}
