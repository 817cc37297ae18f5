using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Playback.Sources;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Playback.Streaming;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Items;

/// <summary>An item's subtitles: the files beside it, the tracks inside it, and the fonts that those use.</summary>
internal static class ItemSubtitles
{
    private const string FileParameter = "The parameter file names another of its files than the first, as its playback does.";

    /// <summary>Those beside all its files, and those inside the first.</summary>
    public static List<ApiSubtitle> Of(ItemView view)
    {
        var beside = view.Files.Where(file => !file.Missing).SelectMany(file => file.Subtitles).Distinct().Select(Beside);
        var tracks = view.Files is [{ Missing: false } first, ..]
            ? first.Streams.FindAll(stream => stream.Kind == StreamKind.Subtitle)
            : [];
        var inside = tracks.Select(track =>
            new ApiSubtitle(track.Language, track.Title, track.IsForced, track.IsText() ? TrackUrl(view.Item, null, track, "vtt") : null));
        var pictures = view.PictureSubtitles.Select(
            subtitle => new ApiSubtitle(subtitle.LanguageCode(), Title: null, subtitle.IsForced(), null));
        return [.. beside, .. inside, .. pictures];
    }

    public static ApiSubtitle Beside(Subtitle file) => new(file.LanguageCode(), Title: null, file.IsForced(), WebSubtitles.Url(file));

    public static async Task<List<ApiSubtitle>> SubtitlesAsync(this IGrainFactory grains, string item) =>
        Of(await grains.PlayableFilesAsync(item));

    public static string TrackUrl(Item item, string? file, MediaStream track, string extension) =>
        $"/api/items/{item.Id}/subtitles/{track.Index}.{extension}{Query.QueryOf(("file", file))}";

    public static string FontUrl(Item item, string? file, int index) =>
        $"/api/items/{item.Id}/fonts/{index}{Query.QueryOf(("file", file))}";

    /// <param name="item">The group of one item's calls.</param>
    public static void MapItemSubtitles(this RouteGroupBuilder item)
    {
        var group = item.MapGroup("").AddEndpointFilter(PlaybackFailures.ExplainAsync);
        group.MapGet("/subtitles/{index}.vtt", (string item, string index, string? file, HttpContext http) =>
                ServeTrackAsync(item, index, file, keepsStyles: false, http))
            .WithSummary($"Gives a track of text inside the item as WebVTT. {FileParameter}")
            .Produces<string>(contentType: "text/vtt");
        group.MapGet("/subtitles/{index}.ass", (string item, string index, string? file, HttpContext http) =>
                ServeTrackAsync(item, index, file, keepsStyles: true, http))
            .WithSummary($"Gives an ASS track inside the item with its styles. {FileParameter}")
            .Produces<string>(contentType: "text/plain");
        group.MapGet("/fonts/{index}", ServeFontAsync)
            .WithSummary($"Gives a font that is attached to the item for its subtitles. {FileParameter}")
            .Produces<byte[]>(contentType: "font/sfnt");
    }

    private static async Task<IResult> ServeTrackAsync(string item, string index, string? file, bool keepsStyles, HttpContext http)
    {
        var source = await FindSourceAsync(item, file, http);
        var track = source.Subtitles.Find(one => $"{one.Index}" == index && (keepsStyles ? one.IsStyledText() : one.IsText()));
        if (track is null)
        {
            return Failure.NotFound("The item has no track of text with this number.");
        }

        var converter = http.RequestServices.GetRequiredService<SubtitleConverter>();
        var path = await converter.ExtractAsync(source, track.Index, keepsStyles, http.RequestAborted);
        return FileAnswer.Open(path, ContentTypes.Of(path));
    }

    private static async Task<IResult> ServeFontAsync(
        string item, string index, string? file, SubtitleConverter converter, HttpContext http)
    {
        var source = await FindSourceAsync(item, file, http);
        if (source.Fonts.FindAll(font => $"{font}" == index) is not [var found])
        {
            return Failure.NotFound("The item has no font with this number.");
        }

        return FileAnswer.Open(await converter.ExtractFontAsync(source, found, http.RequestAborted), "font/sfnt");
    }

    private static async Task<MediaSource> FindSourceAsync(string item, string? file, HttpContext http)
    {
        var services = http.RequestServices;
        var view = await services.GetRequiredService<IGrainFactory>().PlayableFilesAsync(item);
        var found = file is null ? view.Files.FirstOrDefault() : view.Files.Find(one => one.Id == file);
        var input = new MediaInput(found?.Path ?? throw Finding.NoSuch("file"));
        return await services.GetRequiredService<MediaSources>().DescribeAsync(input, http.RequestAborted);
    }
}
