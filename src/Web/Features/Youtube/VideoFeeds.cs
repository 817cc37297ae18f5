using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Feeds;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube;

/// <summary>A channel or a playlist as a feed for podcast apps.</summary>
internal static class VideoFeeds
{
    public static void MapVideoFeeds(this RouteGroupBuilder group)
    {
        group.MapMethods("/channel/{id}.rss", Verbs.Read, async (string id, HttpContext http, IGrainFactory grains) =>
            await ChannelAsync(id, http, grains) ?? throw Finding.NoSuch("channel"));
        group.MapMethods("/playlist/{id}.rss", Verbs.Read, async (string id, HttpContext http, IGrainFactory grains) =>
            await PlaylistAsync(id, http, grains) ?? throw Finding.NoSuch("playlist"));
        group.MapMethods("/video/{id}/chapters.json", Verbs.Read, async (string id, IGrainFactory grains) =>
        {
            var view = await grains.VideoAsync(id);
            return Rss.ChaptersAnswer(ChaptersOf(view.Video, view.Details.Chapters));
        });
    }

    /// <summary>Null if no channel or playlist has this id.</summary>
    public static async Task<IResult?> FindAsync(string id, HttpContext http, IGrainFactory grains) =>
        await ChannelAsync(id, http, grains) ?? await PlaylistAsync(id, http, grains);

    private static List<Chapter> ChaptersOf(VideoCard video, List<Chapter> chapters) =>
        ChapterMarks.WithSkips(chapters, video.Skips, video.Title);

    private static async Task<IResult?> ChannelAsync(string id, HttpContext http, IGrainFactory grains)
    {
        var channel = Ids.IsPossible(id) ? grains.Get<IChannelGrain>(id) : null;
        var revision = await grains.Get<IVideoFeedGrain>().GetRevisionAsync(withTicks: false);
        if (channel is null || await channel.GetPageAsync(VideoOrder.Newest, new Window(0, 1)) is not var (card, details, _, newest))
        {
            return null;
        }

        var head = new FeedHead { Title = card.Title, Author = card.Title, Description = details.Description };
        var cover =
            card.AvatarStamp is { } stamp ? YoutubeUrls.Avatar(id, stamp)
            : newest.Items is [var video] ? YoutubeUrls.Poster(video)
            : null;
        return await AnswerAsync(http, grains, new RssChannel(head, "", YoutubeUrls.Channel(id), cover, []), $"{revision}", async () =>
            (await channel.GetPageAsync(VideoOrder.Newest, Window.Everything))?.Videos.Items ?? []);
    }

    private static async Task<IResult?> PlaylistAsync(string id, HttpContext http, IGrainFactory grains)
    {
        var playlist = Ids.IsPossible(id) ? grains.Get<IPlaylistGrain>(id) : null;
        var revision = await grains.Get<IVideoFeedGrain>().GetRevisionAsync(withTicks: true);
        if (playlist is null || await playlist.GetPageAsync(VideoOrder.Listed, new Window(0, 1)) is not { } view)
        {
            return null;
        }

        var head = new FeedHead
        {
            Title = view.Playlist.Title,
            Author = view.Playlist.ChannelTitle,
            Description = view.Details.Description,
        };
        var cover = view.Videos.Items is [var video] ? YoutubeUrls.Poster(video) : null;
        var stamp = Digest.Of($"{revision} {head} {string.Join(' ', await playlist.GetMembersAsync())}");
        return await AnswerAsync(http, grains, new RssChannel(head, "", YoutubeUrls.Playlist(id), cover, []), stamp, async () =>
            (await playlist.GetPageAsync(VideoOrder.Listed, Window.Everything))?.Videos.Items ?? []);
    }

    private static Task<IResult> AnswerAsync(
        HttpContext http,
        IGrainFactory grains,
        RssChannel channel,
        string stamp,
        Func<Task<List<VideoCard>>> list) =>
        http.RequestServices.GetRequiredService<FeedAnswers>()
            .AnswerAsync(http, $"{channel.Page} {Visibility.Current.Key}", stamp, async _ =>
            {
                var videos = await list();
                var files = await grains.Get<IVideoFeedGrain>().DescribeAsync(videos.ConvertAll(video => video.Id));
                var items = videos.Where(video => files.ContainsKey(video.Id)).Select(video => ItemOf(video, files[video.Id]));
                return channel with { Self = YoutubeUrls.Feed(channel.Page), Items = items };
            });

    private static RssItem ItemOf(VideoCard video, VideoEnclosure file) =>
        new($"lada-video-{video.Id}", video.Title, file.Date, video.PlayPath, file.Size, video.Duration, YoutubeUrls.Video(video.Id))
        {
            Notes = file.Description is { } text ? ShowNotes.FromText(text) : null,
            Picture = YoutubeUrls.Thumbnail(video.Id, video.PictureStamp),
            Chapters = ChaptersOf(video, file.Chapters),
            ChaptersUrl = $"{YoutubeUrls.Video(video.Id)}/chapters.json",
        };
}
