using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Roots;
using Lada.Web.Library.Playback;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Items;

/// <summary>An item's subtitles as WebVTT: the files beside it, and the tracks inside its first file.</summary>
internal static class ItemSubtitles
{
    // The other codecs hold pictures.
    private static readonly string[] TextCodecs = ["subrip", "ass", "ssa", "mov_text", "webvtt", "text"];

    public static List<ApiSubtitle> Of(ItemView view)
    {
        var beside = view.Subtitles.Select(subtitle =>
            new ApiSubtitle(subtitle.LanguageCode(), Title: null, subtitle.IsForced(), WebSubtitles.Url(subtitle)));
        var inside = TracksOf(view).Select(track => new ApiSubtitle(track.Language, track.Title, track.IsForced, UrlOf(view, track)));
        return [.. beside, .. inside];
    }

    /// <param name="item">The group of one item's calls.</param>
    public static void MapItemSubtitles(this RouteGroupBuilder item) => item.MapGet("/subtitles/{index}.vtt", ServeAsync)
        .WithSummary("Gives a track of text inside the item's first file as WebVTT.")
        .Produces<string>(contentType: "text/vtt");

    private static List<MediaStream> TracksOf(ItemView view) =>
        view.Files is [{ Missing: false } first, ..] ? first.Streams.FindAll(stream => stream.Kind == StreamKind.Subtitle) : [];

    private static string? UrlOf(ItemView view, MediaStream track) =>
        TextCodecs.Contains(track.Codec) ? $"/api/items/{view.Item.Id}/subtitles/{track.Index}.vtt" : null;

    private static async Task<IResult> ServeAsync(
        string item, string index, IGrainFactory grains, ArchiveFiles archive, SubtitleConverter converter, CancellationToken cancel)
    {
        var view = await ItemApi.FindAsync(grains, item);
        if (TracksOf(view).Find(track => $"{track.Index}" == index && TextCodecs.Contains(track.Codec)) is not { } track)
        {
            return Failure.NotFound("The item has no track of text with this number.");
        }

        if (await archive.ResolveAsync(view.Files[0].Path) is not { Status.IsFile: true } file)
        {
            return Failure.NotFound("The item's file is not there. Is its disk mounted?");
        }

        return await WebSubtitles.ConvertedAsync(converter.ExtractAsync(file, track.Index, cancel));
    }
}
