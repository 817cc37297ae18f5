using System.ComponentModel;
using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube;

internal static class YoutubeApi
{
    public static void MapYoutubeApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("YouTube", Policies.Viewer);
        api.MapGet("/videos", ListAsync).WithSummary("Lists videos, newest first, or searches them.");
        api.MapGet("/videos/{id}", async (string id, IGrainFactory grains) => new ApiVideoInFull(await grains.VideoAsync(id)))
            .WithSummary("Gives a video with its description, chapters and files.")
            .ProducesProblem(StatusCodes.Status404NotFound);

        api.MapGet("/channels", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<ILibraryGrain>().ListChannelsAsync(GroupOrder.Title, range.ToWindow()))
                .ToApi(channel => new ApiGroup(channel.Id, channel.Title, channel.VideoCount)))
            .WithSummary("Lists channels by title.");
        api.MapGet(
                "/channels/{id}/videos",
                async (string id, [AsParameters] ListRange range, HttpRequest request, IGrainFactory grains) =>
                    (await grains.ChannelAsync(id, request, range.ToWindow())).Videos.ToApi(video => new ApiVideo(video)))
            .WithSummary("Lists a channel's videos, newest first.")
            .ProducesProblem(StatusCodes.Status404NotFound);

        api.MapGet("/playlists", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<IPlaylistIndexGrain>().ListAsync(range.ToWindow()))
                .ToApi(playlist => new ApiGroup(playlist.Id, playlist.Title, playlist.VideoCount)))
            .WithSummary("Lists playlists by title, those made here first.");
        api.MapGet(
                "/playlists/{id}/videos",
                async (string id, [AsParameters] ListRange range, HttpRequest request, IGrainFactory grains) =>
                    (await grains.PlaylistAsync(id, request, range.ToWindow())).Videos.ToApi(video => new ApiVideo(video)))
            .WithSummary("Lists a playlist's archived videos in order.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<ApiList<ApiVideo>> ListAsync(
        [Description("Words, or their beginnings. Case and accents do not matter.")] string? q,
        [AsParameters] ListRange range,
        HttpRequest request,
        IGrainFactory grains)
    {
        var window = range.ToWindow();
        var videos = Query.SearchText(q) is { } text
            ? (await grains.Get<IVideoSearchGrain>().SearchAsync(text, window, isPlainList: true)).Videos
            : await grains.VideosAsync(request, window);
        return videos.ToApi(video => new ApiVideo(video));
    }
}

// These shapes are promised to scripts, so they are kept apart from the records that pages use. What is unknown is null.

internal sealed record ApiGroup(string Id, string Title, int VideoCount);

internal sealed record ApiFile(string Path, long Size, bool AudioOnly);

internal sealed record ApiSkip(double Start, double? End);

/// <param name="Local">Its target's page in this archive, if there is one.</param>
internal sealed record ApiCard(bool EndScreen, double? Start, double? End, string Title, string? Url, string? Local);

internal class ApiVideo(VideoCard video)
{
    public string Id => video.Id;

    [Description(ItemApi.ItemField)]
    public string Item => video.Item();

    public string Title => video.Title;

    public string ChannelId => video.ChannelId;

    public string ChannelTitle => video.ChannelTitle;

    [Description("In seconds.")]
    public double? Duration => video.Duration > 0 ? video.Duration : null;

    public DateTime? Published => video.Published;

    public long? Views => video.Views > 0 ? video.Views : null;

    public int? Width => video.Width > 0 ? video.Width : null;

    public int? Height => video.Height > 0 ? video.Height : null;

    public bool AudioOnly => video.AudioOnly;

    public bool Missing => video.Missing;

    public bool Watched => video.Watched;

    [Description("What SponsorBlock says to leave out, in seconds. One with no end runs to the video's.")]
    public List<ApiSkip> Skips => [.. video.Skips.Select(skip => new ApiSkip(skip.Start, double.IsFinite(skip.End) ? skip.End : null))];

    [Description("The file that the main link plays, below /data/.")]
    public string Path => video.PlayPath;
}

internal sealed class ApiVideoInFull(VideoView view) : ApiVideo(view.Video)
{
    public string? Description => view.Details.Description;

    public string? SourceUrl => view.Details.SourceUrl;

    public List<string> Tags => view.Details.Tags;

    public List<Chapter> Chapters => view.Details.Chapters;

    [Description("When a refresh first found that its site no longer has it.")]
    public DateTime? RemovedAt => view.Details.Removal?.NoticedAt;

    public List<ApiCard> Cards => view.Details.Cards.ConvertAll(card =>
        new ApiCard(card.IsEndScreen, card.Start, card.End, card.Title, card.Url, card.Local is { } link ? YoutubeUrls.Of(link) : null));

    public List<ApiFile> Files => view.Files.ConvertAll(file => new ApiFile(file.Path, file.Size, file.AudioOnly));
}
