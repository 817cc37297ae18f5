using System.Globalization;
using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Speech;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Youtube;

/// <param name="Start">In seconds.</param>
internal sealed record ApiMoment(string VideoId, string Item, string Title, double Start, string Language, string Text);

/// <param name="Total">Of this answer.</param>
/// <param name="Next">The "from" that searches older videos; null if there are none.</param>
internal sealed record ApiMoments(List<ApiMoment> Items, int Total, int? Next);

/// <summary>The search in subtitles.</summary>
internal static class SpeechRoutes
{
    private const int VideosPerPage = 20;

    public static void MapSpeech(this IEndpointRouteBuilder routes)
    {
        routes.MapMethods(YoutubeUrls.Said, Verbs.Read, async (string? q, string? from, string? video, IGrainFactory grains) =>
            {
                var (text, hits) = await SearchAsync(q, from, video, grains);
                var found = hits is { Items: [], Next: null } ? null : new Features_Youtube_Said { Model = (text, hits) };
                return HomeRoutes.Results(text, found);
            })
            .RequireAuthorization(Policies.Viewer);
        routes.MapApi("YouTube", Policies.Viewer)
            .MapGet("/moments", async (string? q, string? from, string? video, IGrainFactory grains) =>
            {
                var (_, hits) = await SearchAsync(q, from, video, grains);
                var moments = hits.Items
                    .SelectMany(hit => hit.Lines, (hit, line) =>
                        new ApiMoment(hit.Video.Id, hit.Video.Item(), hit.Video.Title, Math.Round(line.Start, 2), line.Language, line.Text))
                    .ToList();
                return new ApiMoments(moments, moments.Count, hits.Next);
            })
            .WithSummary("Finds where words are said, by the subtitles, in the newest videos first, or all places in one video.");
    }

    private static async Task<(string Text, SaidHits Hits)> SearchAsync(string? typed, string? place, string? video, IGrainFactory grains)
    {
        var text = Query.SearchText(typed) ?? throw new BadHttpRequestException("q must be the words to look for.");
        if (video is not null)
        {
            var id = (await grains.VideoAsync(video)).Video.Id;
            return (text, await grains.Get<IVideoSearchGrain>().SearchVideoAsync(text, id));
        }

        var offset = int.TryParse(place ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new BadHttpRequestException("from must be a number, as the answer before gives it.");
        return (text, await grains.Get<IVideoSearchGrain>().SearchSpeechAsync(text, new Window(offset, VideosPerPage)));
    }
}
