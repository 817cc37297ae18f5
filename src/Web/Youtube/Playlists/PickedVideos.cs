using Lada.Grains.Storage;
using Lada.Grains.Text;
using Lada.Grains.Youtube;
using Lada.Grains.Youtube.Playlists;
using Lada.Web.Shell;

namespace Lada.Web.Youtube.Playlists;

/// <summary>Putting videos into hand-made playlists, moving them and taking them out.</summary>
internal static class PickedVideos
{
    public static void MapPickedVideos(this RouteGroupBuilder group)
    {
        group.MapMethods("/video/{id}/save", Verbs.Read, async (string id, IGrainFactory grains) =>
        {
            var video = (await grains.VideoAsync(id)).Video;
            var picked = (await grains.Get<IPlaylistIndexGrain>().ListOwnAsync()).FindAll(own => own.Playlist.Kind == PlaylistKind.Picked);
            return new Page("Save to a playlist", new Youtube_Playlists_SavePage { Model = (video, picked) }) { HasForms = true };
        });

        group.MapPost("/video/{id}/save", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var video = (await grains.VideoAsync(id)).Video;
            var playlist = PlaylistForm.Read(await request.FormAsync(), PlaylistKind.Picked) with { Videos = [video.Id] };
            await grains.Get<IPlaylistIndexGrain>().CreateAsync(playlist);
            return request.Back($"{YoutubeUrls.Video(id)}/save");
        });

        group.MapPost("/playlist/{id}/videos", MoveAsync);
    }

    // The field's name is the move, and its value the videos.
    private static async Task<IResult> MoveAsync(string id, HttpRequest request, IGrainFactory grains)
    {
        await PlaylistEditor.FindOwnAsync(id, grains);
        var form = await request.FormAsync();
        var move = Enum.GetValues<VideoMove>().Cast<VideoMove?>().FirstOrDefault(move => form.ContainsKey($"{move}"))
            ?? throw new BadHttpRequestException("The form needs a field add, remove, up or down, with the videos.");
        var typed = form[$"{move}"].ToString().Split([' ', ',', ';', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        List<string> videos = [.. typed.Select(IdIn)];
        return await grains.Get<IPlaylistGrain>(id).MoveAsync(videos, move) is { } refusal
            ? throw new BadHttpRequestException(refusal)
            : request.Back(YoutubeUrls.Playlist(id), move is VideoMove.Up or VideoMove.Down ? $"v-{videos.FirstOrDefault()}" : null);
    }

    private static string IdIn(string typed) => (YoutubeLink.Parse(typed) ?? YoutubeLink.Parse($"https://{typed}")) switch
    {
        { Kind: LinkKind.Video } link => link.Id,
        _ when typed.Split("/youtube/video/")[^1].Split('?', '#')[0] is var id && Ids.IsPossible(id) => id,
        _ => throw new BadHttpRequestException(
            $"“{Prose.Line(typed, 100)}” is neither a video's id nor a link to one. Nothing was changed."),
    };
}
