using Lada.Grains.Features.Series;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Series;

internal static class SeriesUrls
{
    /// <summary>Begins the name of the subtitles of whichever episode is playing.</summary>
    public const string PlayingSubtitles = "playing.";

    public const string SeasonPosters = "/pictures/season";

    public static string Series(SeriesTitle series) => $"{SeriesShelf.Of(series).Home}/series/{series.Id}";

    public static string Episode(SeriesCard card, Episode episode) => $"{SeriesShelf.Of(card.Series).Home}/episode/{episode.File.Id}";

    public static string SeasonId(string seriesId, string key) => $"{seriesId}.{key}";

    /// <summary>Null if the season has no poster of its own.</summary>
    public static string? Poster(Season season) => season.Poster is { } poster
        ? $"{SeasonPosters}/{poster.File}.jpg"
            + Query.QueryOf(("season", $"{season.Number}"), ("v", SeasonPoster.StampOf(poster.Picture)))
        : null;

    /// <summary>Null if none of the series' folders has one.</summary>
    public static string? Backdrop(SeriesView view) => view.Seasons
        .SelectMany(season => season.Episodes)
        .Select(episode => episode.File)
        .Prepend(view.Card.Cover)
        .Where(file => file.FolderBackdrop is not null)
        .MinBy(file => file.Contents.Backdrop is not null)
        ?.BackdropUrl();

    /// <summary>Plays from this episode to the end of the series.</summary>
    public static Playable Play(SeriesCard series, Episode episode) => new(episode.FullTitle(series.Series), Episode(series, episode))
    {
        IsList = true,
        Item = episode.File.Item,
        Position = episode.State.Position,
        Page = Episode(series, episode),
        Options = new PlayOptions(Rate: series.Rate, AudioLanguage: series.AudioLanguage),
        // VLC is started once for the whole season, so its subtitles come from an address that follows the episodes.
        Subtitles = series.Subtitles.Select(subtitle =>
            $"{Series(series.Series)}/subtitles/{PlayingSubtitles}{Uri.EscapeDataString(subtitle.Kind())}"),
    };
}
