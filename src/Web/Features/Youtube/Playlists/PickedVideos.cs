using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Youtube.Playlists;

/// <summary>Putting videos into hand-made playlists, moving them and taking them out.</summary>
internal static class PickedVideos
{
    public static void MapPickedVideos(this RouteGroupBuilder group)
    {
        group.MapMethods("/video/{id}/save", Verbs.Read, async (string id, IGrainFactory grains) =>
        {
            var video = (await grains.VideoAsync(id)).Video;
            var picked = (await grains.Get<IPlaylistIndexGrain>().ListOwnAsync()).FindAll(own => own.Playlist.Kind == PlaylistKind.Picked);
            return new Page("Save to a playlist", new Features_Youtube_Playlists_SavePage { Model = (video, picked) }) { HasForms = true };
        });

        group.MapPost("/video/{id}/save", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var video = (await grains.VideoAsync(id)).Video;
            var playlist = PlaylistForm.Read(await request.FormAsync(), PlaylistKind.Picked) with { Videos = [video.Id] };
            await grains.Get<IPlaylistIndexGrain>().CreateAsync(playlist with { Owner = request.HttpContext.User.Identity?.Name });
            return request.Back($"{YoutubeUrls.Video(id)}/save");
        });

        group.MapPost("/playlist/{id}/videos", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var form = await request.FormAsync();
            if (!Enum.GetNames<VideoMove>().Any(form.ContainsKey))
            {
                throw new BadHttpRequestException("The form needs a field add, remove, up or down, with the videos.");
            }

            await PlaylistEditor.SaveAsync(id, form, hasFields: form.ContainsKey("title"), grains);
            var moved = form.Line("up") ?? form.Line("down");
            return request.Back(YoutubeUrls.Playlist(id), moved is not null && Ids.IsPossible(moved) ? $"v-{moved}" : null);
        });
    }

    /// <summary>Each field that is named after a move holds the videos for it.</summary>
    /// <exception cref="BadHttpRequestException">One of them is no video.</exception>
    public static async Task<List<(VideoMove Move, List<string> Videos)>> ReadMovesAsync(
        IFormCollection form, IPlaylistGrain playlist)
    {
        await RequireNoWordsAsync(PartsOf(form, VideoMove.Add), playlist);
        return
        [
            .. Enum.GetValues<VideoMove>()
                .Select(move => (Move: move, Videos: PartsOf(form, move).ConvertAll(IdIn)))
                .Where(change => change.Videos.Count > 0),
        ];
    }

    private static List<string> PartsOf(IFormCollection form, VideoMove move) =>
        [.. form[$"{move}"].ToString().Split([' ', ',', ';', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)];

    // A video may be added before it is downloaded, but any word would pass for the id of such a one.
    private static async Task RequireNoWordsAsync(List<string> typed, IPlaylistGrain playlist)
    {
        var doubtful = typed.FindAll(part => Ids.IsPossible(part) && !LooksLikeYoutubeId(part));
        if (doubtful.Count > 0 && await playlist.FindAbsentAsync(doubtful) is [var word, ..])
        {
            throw NoVideo(word);
        }
    }

    // "interesting" and "Interesting" have eleven letters too.
    private static bool LooksLikeYoutubeId(string typed) =>
        YoutubeLink.IsVideoId(typed) && typed.Skip(1).Any(letter => char.IsAsciiLetterUpper(letter) || char.IsAsciiDigit(letter));

    private static string IdIn(string typed)
    {
        if ((YoutubeLink.Parse(typed) ?? YoutubeLink.Parse($"https://{typed}")) is { Kind: LinkKind.Video } link)
        {
            return link.Id;
        }

        var id = typed.Split("/youtube/video/")[^1].Split('?', '#')[0];
        var isLinkOrId = id == typed || typed.Contains("/youtube/video/", StringComparison.Ordinal);
        return isLinkOrId && Ids.IsPossible(id) ? id : throw NoVideo(typed);
    }

    private static FieldException NoVideo(string typed) =>
        new("add", $"“{Prose.Line(typed, 100)}” is neither a video's id nor a link to one. Nothing was changed.");
}
