using Lada.Grains.Features.Youtube;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Features.Youtube.Playlists;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Youtube;

/// <summary>A video, channel or playlist as a file for players.</summary>
internal static class PlaylistRoutes
{
    public static void MapPlaylistFiles(this RouteGroupBuilder group)
    {
        group.MapMethods("/video/{id}." + PlaylistFiles.Extension, Verbs.Read, VideoAsync);
        group.MapMethods("/channel/{id}." + PlaylistFiles.Extension, Verbs.Read, ChannelAsync);
        group.MapMethods("/playlist/{id}." + PlaylistFiles.Extension, Verbs.Read, PlaylistAsync);
    }

    private static async Task<IResult> ChannelAsync(string id, string extension, HttpContext http, IGrainFactory grains)
    {
        var view = await grains.ChannelAsync(id, http.Request, Window.Everything);
        return Answer(http, extension, view.Channel.Title, view.Videos.Items);
    }

    private static async Task<IResult> PlaylistAsync(string id, string extension, HttpContext http, IGrainFactory grains, ItemCards cards)
    {
        var view = await grains.PlaylistAsync(id, http.Request, Window.Everything);
        if (MixedPlaylists.IsOne(view))
        {
            var described = await cards.DescribeAsync(await MixedPlaylists.ListAsync(grains, view, http.Request));
            var entries = described.SelectMany(card => EntriesOf(card, extension, http));
            return PlaylistFiles.Answer(http, extension, view.Playlist.Title, entries);
        }

        return Answer(http, extension, view.Playlist.Title, view.Videos.Items);
    }

    private static async Task<IResult> VideoAsync(string id, string extension, string? quality, HttpContext http, IGrainFactory grains)
    {
        var view = await grains.VideoAsync(id);
        var video = quality switch
        {
            null or "" => view.Video,
            "full" => view.Video with { PlayPath = view.Files.FirstOrDefault()?.Path ?? view.Video.PlayPath },
            _ => throw new BadHttpRequestException("quality can only be full."),
        };
        if (video.Missing)
        {
            return Failure.NotFound("The video's file is missing from the archive.");
        }

        // Other players are noticed when they fetch the file.
        var isForMpv = http.Request.IsForMpv() || PlaylistFiles.IsEdl(extension);
        if (isForMpv && !http.Request.Resumes() && http.Request.Visit() == Visit.Play)
        {
            await grains.Get<IUserStateGrain>().NoteStartedAsync(Profiles.Current, VideoItems.Library, video.PlayPath);
        }

        return await ResumingPlaylists.AnswerAsync(http, extension, video.Item(), [VideoItemCards.FileOf(video)]);
    }

    // A track always plays whole, so it needs no playlist of its own.
    private static List<PlayItem> EntriesOf(ItemCard card, string extension, HttpContext http) =>
        card.Files.Count > 0 && card.Item.Kind != ItemKinds.Track && ResumingPlaylists.Nests(http.Request, extension)
            ? [ResumingPlaylists.Nested(card.Item.Id, card.Files[0])]
            : card.Files;

    private static IResult Answer(HttpContext http, string extension, string title, List<VideoCard> videos) => ResumingPlaylists.AnswerList(
        http, extension, title, videos.Where(video => !video.Missing).Select(video => (video.Item(), VideoItemCards.FileOf(video))));
}
