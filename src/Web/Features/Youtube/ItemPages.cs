using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Features.Youtube.Comments;
using Lada.Web.Features.Youtube.Playlists;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube;

/// <summary>The pages of one video, channel or playlist.</summary>
internal static class ItemPages
{
    public static void MapItemPages(this RouteGroupBuilder group)
    {
        group.MapMethods("/video/{id}", Verbs.Read, async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var options = PlayOptions.From(request);
            var view = await grains.VideoAsync(id);
            var comments = view.HasComments() ? await CommentSection.ShowAsync(view.Video, options, request, grains) : null;
            var page = Screen.PageWith(view.Video.Title, new Features_Youtube_VideoPage { Model = (view, options, comments) });
            return comments is null ? page : page with { Styles = [.. page.Styles, CommentSection.Stylesheet] };
        });

        group.MapPost("/video/{id}/watched", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var watched = bool.TryParse((await request.FormAsync()).Line("watched"), out var value)
                ? value
                : throw new BadHttpRequestException("watched must be true or false.");
            await grains.Get<IUserStateGrain>().SetWatchedAsync(Profiles.Current, (await grains.VideoAsync(id)).Video.Item(), watched);
            return request.Back(YoutubeUrls.Video(id));
        });
        group.MapMethods("/channel/{id}", Verbs.Read, ChannelPages.ShowAsync);
        group.MapMethods("/playlist/{id}", Verbs.Read, PlaylistPages.ShowAsync);
    }
}
