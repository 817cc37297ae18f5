using Lada.Grains.Features.Podcasts;
using Lada.Grains.Library.Feeds;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Library.UserState;

namespace Lada.Web.Features.Podcasts;

internal static class PodcastUrls
{
    public const string Home = "/feeds";
    public const string Opml = "/feeds.opml";
    public const string Admin = "/admin/podcasts";

    public static string Feed(PodcastCard podcast) => $"{Home}?id={podcast.Id}";

    public static string Show(PodcastCard podcast) => $"{Feed(podcast)}&show";

    public static string Cover(PodcastCard podcast) => $"{Home}/{podcast.Id}/cover.jpg?v={podcast.CoverStamp()}";

    public static string Episode(PodcastCard podcast, PodcastEpisode episode) => $"{Home}/{podcast.Id}/episode/{episode.Id}";

    public static string Picture(PodcastCard podcast, PodcastEpisode episode) =>
        $"{Episode(podcast, episode)}/picture.jpg?v={episode.PictureStamp()}";

    public static Playable Play(PodcastCard podcast, bool onlyUnheard)
    {
        (string, string?)[] parameters = [(UnwatchedFilter.Parameter, onlyUnheard ? "1" : null)];
        return new Playable(podcast.Title, $"{Home}/{podcast.Id}")
        {
            IsList = true,
            ResumesEach = true,
            Parameters = parameters,
            Page = PlayUrls.List(EpisodeCards.ListKind, podcast.Id, parameters),
        };
    }

    /// <summary>With sponsors to skip, a player needs the playlist; without, the file will do.</summary>
    public static Playable Play(
        PodcastCard podcast, PodcastEpisode episode, double position) => new(episode.Title, Episode(podcast, episode))
        {
            Item = episode.Item,
            Position = position,
            File = episode.Sponsors.Count == 0 && episode.Copy is null ? DataUrls.File(episode.Original.Path) : null,
            Page = PlayUrls.Page(episode.Item),
        };

    /// <param name="origin">Empty for addresses relative to this server.</param>
    public static string? Notes(PodcastCard podcast, PodcastEpisode episode, string origin) =>
        episode.Notes is { } notes ? ShowNotes.Resolve(notes, origin + DataUrls.Folder(podcast.Folder)) : null;
}
