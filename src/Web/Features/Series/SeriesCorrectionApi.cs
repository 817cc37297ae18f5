using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Lada.Grains.Library.Corrections;
using Lada.Web.Library.Corrections;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Features.Series;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SeriesJoinRequest([property: Description("The series whose episodes come to this one.")] string? Series = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SeriesSplitRequest(
    [property: Description("The items of the episodes that leave.")] List<string>? Items = null,
    [property: Description("That of a new series for them.")] string? Title = null,
    [property: Description("Or else the series that they go to.")] string? Series = null);

internal static class SeriesCorrectionApi
{
    public static void MapSeriesCorrectionApi(this IEndpointRouteBuilder routes)
    {
        var one = routes.MapApi("Corrections", Policies.Admin)
            .MapGroup("/series/{id}")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict);
        one.MapPatch("", CorrectAsync)
            .WithSummary("Corrects the title, year and the like of a series or a course. Null returns to what was scanned.");
        one.MapGet("/corrections", ListAsync).WithSummary("Gives what has been corrected of a series.");
        one.MapMethods("/poster", Verbs.SetOrClear, SetPosterAsync)
            .WithMetadata(PosterUploads.SizeLimit)
            .WithSummary("PUT takes a picture as its poster. DELETE returns to the scanned one.");
        one.MapPost("/join", JoinAsync).WithSummary("Moves all episodes of another series to this one.");
        one.MapPost("/split", SplitAsync).WithSummary("Moves some of its episodes to a new series or to another, and gives that.");
        one.MapDelete("/moved", MoveBackAsync).WithSummary("Gives the episodes that were moved to it back to their own series.");
    }

    private static async Task<ApiSeriesInFull> CorrectAsync(
        string id, Dictionary<string, JsonElement> changes, SeriesEdits edits, IGrainFactory grains)
    {
        var series = (await grains.SeriesAsync(id)).Card.Series;
        var correction = await edits.ReadAsync(series, CorrectionFields.ReadJson(changes));
        await edits.SaveAsync(series, new CorrectionChange(correction));
        return new ApiSeriesInFull(await grains.SeriesAsync(id));
    }

    private static async Task<Dictionary<string, object>> ListAsync(string id, SeriesEdits edits, IGrainFactory grains)
    {
        var series = (await grains.SeriesAsync(id)).Card.Series;
        return CorrectionFields.ToApi(await edits.GetAsync(series), SeriesEdits.FieldsOf(series));
    }

    private static async Task<NoContent> SetPosterAsync(
        string id, HttpRequest request, SeriesEdits edits, PosterUploads posters, IGrainFactory grains)
    {
        var series = (await grains.SeriesAsync(id)).Card.Series;
        await edits.SaveAsync(series, await posters.ReadRequestAsync(request, await edits.GetAsync(series)));
        return TypedResults.NoContent();
    }

    private static async Task<ApiSeriesInFull> JoinAsync(string id, SeriesJoinRequest request, SeriesEdits edits, IGrainFactory grains)
    {
        var series = (await grains.SeriesAsync(id)).Card.Series;
        var other = request.Series ?? throw new BadHttpRequestException("series must name the series that joins this one.");
        await edits.MoveAsync(await grains.SeriesAsync(other), items: null, series);
        return new ApiSeriesInFull(await grains.SeriesAsync(id));
    }

    private static async Task<ApiSeriesInFull> SplitAsync(string id, SeriesSplitRequest request, SeriesEdits edits, IGrainFactory grains)
    {
        var view = await grains.SeriesAsync(id);
        var title = Forms.OneLine(request.Title, "title", CorrectionFields.LongestTitle);
        if ((title is null) == (request.Series is null))
        {
            throw new BadHttpRequestException("Give either title, for a new series, or series.");
        }

        if (request.Series is not { } other)
        {
            return new ApiSeriesInFull(await grains.SeriesAsync(await edits.SplitAsync(view, request.Items ?? [], title!)));
        }

        await edits.MoveAsync(view, request.Items ?? [], (await grains.SeriesAsync(other)).Card.Series);
        return new ApiSeriesInFull(await grains.SeriesAsync(other));
    }

    private static async Task<NoContent> MoveBackAsync(string id, SeriesEdits edits, IGrainFactory grains)
    {
        await edits.MoveBackAsync((await grains.SeriesAsync(id)).Card.Series);
        return TypedResults.NoContent();
    }
}
