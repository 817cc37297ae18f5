using System.ComponentModel;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Items;

namespace Lada.Web.Library.Playback.Streaming;

/// <param name="Texts">WebVTT, one for each part of the item. Empty for subtitles of pictures.</param>
internal sealed record ApiPlaybackSubtitle(string Label, string? Language, bool Forced, bool Default, List<ApiSubtitleText> Texts)
{
    [Description("The same as ASS, with its styles.")]
    public string? Styled { get; init; }

    [Description("For subtitles of pictures: the value for burn.")]
    public int? Burn { get; init; }
}

/// <param name="Start">The second from which its times count.</param>
internal sealed record ApiSubtitleText(string Url, double Start);

/// <summary>Lists all subtitles that a player can offer: beside the files and inside them, of text and of pictures.</summary>
internal static class PlaybackSubtitles
{
    public static List<ApiPlaybackSubtitle> Of(PlannedPlayback playback, List<PictureSubtitle> pictures)
    {
        // Each part has subtitles of its own, and those with one label belong together.
        var texts = new List<ApiPlaybackSubtitle>();
        double start = 0;
        foreach (var part in playback.Parts)
        {
            texts.AddRange(WithUniqueLabels(TextsOf(playback.View.Item, part, start)));
            start += part.Duration;
        }

        var joined = texts.GroupBy(text => text.Label).Select(group => group.First() with
        {
            Texts = [.. group.SelectMany(text => text.Texts)],
            Styled = playback.Parts.Count == 1 ? group.First().Styled : null,
        });
        var burnt = pictures.Select((picture, i) => Describe(picture.Stream, []) with { Burn = i });
        return [.. WithUniqueLabels([.. joined, .. burnt])];
    }

    private static List<ApiPlaybackSubtitle> TextsOf(Item item, MediaSource part, double start)
    {
        var beside = part.Input.Subtitles.Select(file => Describe(TrackOf(file), [new(WebSubtitles.Url(file), start)]) with
        {
            Styled = Subtitle.SuitsBrowsers(file.Path) ? null : WebSubtitles.StyledUrl(file),
        });
        var inside = part.Subtitles.Where(track => track.IsText()).Select(track => Describe(track, [new(UrlOf(track, "vtt"), start)]) with
        {
            Styled = track.IsStyledText() ? UrlOf(track, "ass") : null,
        });
        return [.. beside, .. inside];

        string UrlOf(MediaStream track, string extension) => ItemSubtitles.TrackUrl(item, part.Input.File, track, extension);
    }

    private static MediaStream TrackOf(Subtitle file) =>
        new(0, StreamKind.Subtitle, "text") { Language = file.LanguageCode(), IsForced = file.IsForced() };

    private static ApiPlaybackSubtitle Describe(MediaStream track, List<ApiSubtitleText> texts) =>
        new(TrackLabels.OfSubtitle(track), TrackLanguages.CodeOf(track.Language), track.IsForced, track.IsDefault, texts);

    private static IEnumerable<ApiPlaybackSubtitle> WithUniqueLabels(List<ApiPlaybackSubtitle> subtitles) => subtitles.Zip(
        TrackLabels.MadeUnique(subtitles.Select(subtitle => subtitle.Label)), (subtitle, label) => subtitle with { Label = label });
}
