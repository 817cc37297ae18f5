using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Features.Youtube.Comments;
using Lada.Web.Features.Youtube.Playlists;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Youtube;

internal sealed record YoutubeShelves(List<VideoCard> Videos, List<ChannelCard> Channels, List<PlaylistCard> Playlists);

internal sealed class YoutubeSection(IGrainFactory grains) : Section("YouTube", YoutubeUrls.Home, "video"), IItemSection, IPlayListSection
{
    public override bool HasManyHits => true;

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(YoutubeUrls.Home).RequireAuthorization(Policies.Viewer);
        group.MapListPages();
        group.MapItemPages();
        group.MapPlaylistFiles();
        group.MapVideoFeeds();
        group.MapPlaylistEditor();
        group.MapPickedVideos();
        routes.MapOwnPlaylists();
        group.MapPictures();
        routes.MapYoutubeApi();
        routes.MapCommentApi();
        routes.MapSpeech();
        routes.MapMaintenance();
        routes.MapPost(YoutubeUrls.ForgetMissing, ForgetMissingAsync).RequireAuthorization(Policies.Admin);
    }

    public override async Task<RazorSlice?> OnStartPageAsync()
    {
        var library = grains.Get<ILibraryGrain>();
        var videos = await library.ListVideosAsync(VideoOrder.Newest, new Window(0, 12));
        var channels = await library.ListChannelsAsync(GroupOrder.Newest, new Window(0, 12));
        var playlists = await grains.Get<IPlaylistIndexGrain>().ListAsync(new Window(0, 6));
        return videos.Total + channels.Total + playlists.Total == 0
            ? null
            : new Features_Youtube_Shelves { Model = new YoutubeShelves(videos.Items, channels.Items, playlists.Items) };
    }

    public override async Task<SearchResults> SearchAsync(string query) =>
        new VideoResults(await grains.Get<IVideoSearchGrain>().SearchAsync(query, new Window(0, ListPages.PageSize)));

    public override RazorSlice ShowResults(string query, SearchResults results) =>
        new Features_Youtube_Hits { Model = new HitsView(query, ((VideoResults)results).Found, Paging: null) };

    public override async Task<RazorSlice?> OnAdminPageAsync()
    {
        var missing = await grains.Get<ILibraryGrain>().ListMissingAsync(MissingFiles.Shown);
        return new Features_Youtube_AdminPanel
        {
            Model = missing.Total > 0 ? new MissingFiles("missing video", missing, YoutubeUrls.ForgetMissing) : null,
        };
    }

    public override Task OnPlayedAsync(string path) =>
        grains.Get<IUserStateGrain>().NoteStartedAsync(Profiles.Current, VideoItems.Library, path);

    public bool Holds(Item item) => item.Kind == ItemKinds.Video;

    public Task<List<ItemCard>> DescribeAsync(List<Item> items) => VideoItemCards.DescribeAsync(grains, items);

    public Task<PlayList?> FindListAsync(string kind, string id, HttpRequest request) =>
        VideoItemCards.FindListAsync(grains, kind, id, request);

    private static async Task<IResult> ForgetMissingAsync(IGrainFactory grains)
    {
        await grains.Get<ILibraryGrain>().ForgetMissingAsync();
        return Results.Redirect("/admin");
    }
}
