using System.ComponentModel;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Platform.Pages;

internal sealed record ApiHit(string Section, string Kind, string Title, string? Within, string? Item, string Url);

internal sealed record ApiHits(
    List<ApiHit> Items, int Total, [property: Description("The sections that gave no answer.")] List<string> Failed);

internal static class SearchApi
{
    public static void MapSearchApi(this IEndpointRouteBuilder routes) => routes.MapApi("Search", Policies.Viewer)
        .MapGet("/search", SearchAsync)
        .WithSummary("Gives the best matches of each section, as the search page does.");

    private static async Task<ApiHits> SearchAsync(string? q, HttpContext http)
    {
        var text = Query.SearchText(q) ?? throw new BadHttpRequestException("q must be the words to look for.");
        var sections = http.OwnSections().OrderBy(section => section.HasManyHits).ToList();
        var answers = await Task.WhenAll(
            sections.Select(section => Gathering.TryAsync(http, section.Title, () => section.SearchAsync(text))));
        var hits = new List<ApiHit>();
        var failed = new List<string>();
        foreach (var (section, results) in sections.Zip(answers))
        {
            if (results is null)
            {
                failed.Add(section.Title);
                continue;
            }

            hits.AddRange(results.Hits.Select(hit => new ApiHit(section.Title, hit.Kind, hit.Title, hit.Within, hit.Item, hit.Url)));
        }

        return new ApiHits(hits, hits.Count, failed);
    }
}
