using Lada.Grains.Features.Youtube;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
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

    private static async Task<IResult> PlaylistAsync(string id, string extension, HttpContext http, IGrainFactory grains)
    {
        var view = await grains.PlaylistAsync(id, http.Request, Window.Everything);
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
        if ((http.Request.IsForMpv() || PlaylistFiles.IsEdl(extension)) && http.Request.Visit() == Visit.Play)
        {
            await grains.Get<IUserStateGrain>().NoteStartedAsync(Profiles.Current, VideoItems.Library, video.PlayPath);
        }

        return Answer(http, extension, video.Title, [video]);
    }

    private static IResult Answer(HttpContext http, string extension, string title, List<VideoCard> videos) => PlaylistFiles.Answer(
        http,
        extension,
        title,
        videos.Where(video => !video.Missing)
            .Select(video => new PlayItem(DataUrls.File(video.PlayPath), video.Title, video.Duration) { Skips = video.Skips }));
}
