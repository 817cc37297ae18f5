using Lada.Grains.Features.Music;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Music;

internal sealed record ApiAlbum(string Id, string Title, string Artist, int? Year, int TrackCount, double Duration);

/// <summary>Where a tag is lacking, the names of the file and its folders stand in.</summary>
internal sealed record ApiTrack(
    string Id, string Item, string Path, string Title, List<string> Artists, string Album, string AlbumId, int? Disc, int? Track,
    double Duration);

internal static class MusicApi
{
    public static void MapMusicApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Music", Policies.Viewer);
        api.MapGet("/albums", async (string? q, IGrainFactory grains, [AsParameters] ListRange range) =>
                (await grains.Get<IMusicGrain>().ListAlbumsAsync(Query.SearchText(q), AlbumOrder.Artist, range.ToWindow()))
                .ToApi(album => new ApiAlbum(album.Id, album.Title, album.Artist, Given(album.Year), album.Tracks, album.Duration)))
            .WithSummary("Lists the albums of music, by artist.");
        api.MapGet("/albums/{id}/tracks", async (string id, IGrainFactory grains, [AsParameters] ListRange range) =>
                range.ToWindow().Over((await Finding.FindAsync("album", id, () => grains.Get<IMusicGrain>().GetAlbumAsync(id))).Tracks)
                    .ToApi(ToApi))
            .WithSummary("Lists an album's tracks in their order.");
        api.MapGet("/tracks", async (string? q, IGrainFactory grains, [AsParameters] ListRange range) =>
                (await grains.Get<IMusicGrain>().ListTracksAsync(Query.SearchText(q), range.ToWindow())).ToApi(ToApi))
            .WithSummary("Lists the tracks of music, by title.");
    }

    private static int? Given(int number) => number > 0 ? number : null;

    private static ApiTrack ToApi(Track track) => new(
        track.Id, track.Item, track.Path, track.Title, track.Artists, track.Album, track.AlbumId, Given(track.Disc), Given(track.Number),
        track.Tags.Duration);
}
