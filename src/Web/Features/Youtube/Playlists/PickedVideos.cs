using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Platform.Text;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube.Playlists;

/// <summary>Putting videos and other items into hand-made playlists, moving them and taking them out.</summary>
internal static class PickedVideos
{
    public static void MapPickedVideos(this RouteGroupBuilder group)
    {
        group.MapMethods("/video/{id}/save", Verbs.Read, async (string id, HttpContext http, IGrainFactory grains, ItemCards cards) =>
            await PlaylistPages.ChooseAsync((await grains.VideoAsync(id)).Video.Item(), http, grains, cards));
        group.MapPost("/video/{id}/save", async (string id, HttpRequest request, IGrainFactory grains) =>
            await PlaylistPages.CreateAsync((await grains.VideoAsync(id)).Video.Item(), request, grains));

        group.MapPost("/playlist/{id}/videos", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var form = await request.FormAsync();
            if (!Enum.GetNames<VideoMove>().Any(form.ContainsKey))
            {
                throw new BadHttpRequestException("The form needs a field add, remove, up or down, with the videos.");
            }

            await PlaylistEditor.SaveAsync(id, form, hasFields: form.ContainsKey("title"), request.HttpContext, grains);
            var moved = (form.Line("up") ?? form.Line("down")) is { } entry ? PlaylistEntries.ItemOf(entry) : "";
            return request.Back(YoutubeUrls.Playlist(id), Ids.IsPossible(moved) ? moved : null);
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
        var words = typed.Where(part => Ids.IsPossible(part) && !LooksLikeYoutubeId(part));
        var doubtful = words.Concat(typed.Select(IdIn).Where(entry => !PlaylistEntries.IsVideo(entry))).ToList();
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

        if (!PlaylistEntries.IsVideo(typed) || typed.Contains($"{PlayUrls.Home}/", StringComparison.Ordinal))
        {
            var item = PlaylistEntries.IsVideo(typed)
                ? typed.Split($"{PlayUrls.Home}/")[^1].Split('?', '#')[0]
                : PlaylistEntries.ItemOf(typed);
            return Ids.IsPossible(item) ? PlaylistEntries.Of(item) : throw NoVideo(typed);
        }

        var id = typed.Split("/youtube/video/")[^1].Split('?', '#')[0];
        var isLinkOrId = id == typed || typed.Contains("/youtube/video/", StringComparison.Ordinal);
        return isLinkOrId && Ids.IsPossible(id) ? id : throw NoVideo(typed);
    }

    private static FieldException NoVideo(string typed) =>
        new("add", $"“{Prose.Line(typed, 100)}” is neither a video's id nor a link to one. Nothing was changed.");
}
