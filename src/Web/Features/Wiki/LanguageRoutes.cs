using Lada.Grains.Features.Wiki;
using Lada.Grains.Features.Wiki.Links;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Wiki;

/// <param name="Choices">The editions that a page can be looked up in.</param>
/// <param name="Titles">What was asked for, the likeliest reading first.</param>
internal sealed record LanguagesView(Site Site, List<Site> Choices, List<string> Titles)
{
    public Translations? Found { get; init; }

    /// <summary>Why nothing was found.</summary>
    public Notice? Lack { get; init; }

    public List<string> Similar { get; init; } = [];

    public string UrlOf(string title) =>
        LanguageRoutes.Home + Query.QueryOf(("title", title), ("lang", Site.Language), ("type", Site.Type));
}

internal sealed record ApiTranslations(string Title, string? RedirectedFrom, List<Translation> Items, int Total);

/// <param name="Languages">The target languages that were kept; empty for all.</param>
internal sealed record ApiEdition(string Id, string Lang, string Type, long Pages, long Links, string[] Languages, DateTime ImportedAt);

internal static class LanguageRoutes
{
    public const string Home = "/wikilangs.php";

    public static void MapLanguages(this IEndpointRouteBuilder routes)
    {
        routes.MapMethods(Home, Verbs.Read, ShowAsync).RequireAuthorization(Policies.Viewer);
        var api = routes.MapApi("Interlanguage links", Policies.Viewer);
        api.MapGet(
            "/wikilangs", async ([AsParameters] Question question, Questions questions) => await questions.AnswerAsync(question) is var view && view.Found is { } found
                ? new ApiTranslations(found.Page.Title, found.Page.RedirectedFrom, found.Links, found.Links.Count)
                : throw new BadHttpRequestException(view.Lack?.Text ?? "Give a title or a wikipath.", StatusOf(view, otherwise: 400)))
            .WithSummary("Lists a page of Wikipedia or Wiktionary in other languages.");
        api.MapGet("/wikilangs/suggestions", async ([AsParameters] Question question, Questions questions) =>
            Window.Everything.Over(await questions.SuggestAsync(question)).ToApi())
            .WithSummary("Lists up to ten titles that begin with the given one.");
        api.MapGet("/wikilangs/editions", async (IGrainFactory grains, [AsParameters] ListRange range) =>
                range.ToWindow().Over(await grains.Get<ILinkGrain>().ListSitesAsync()).ToApi(one =>
                    new ApiEdition(one.Site.Name, one.Site.Language, one.Site.Type, one.Pages, one.Links, one.Kept, one.ImportedAt)))
            .WithSummary("Lists the editions whose links are imported.");
        routes.MapApi("Interlanguage links", Policies.Admin)
            .MapDelete("/wikilangs/editions/{id}", async Task<IResult> (string id, IGrainFactory grains) =>
                DumpFile.SiteOf(id) is { } site && await grains.Get<ILinkGrain>().RemoveAsync(site)
                    ? Results.NoContent()
                    : Failure.NotFound("No edition with this id is imported."))
            .WithSummary("Drops an edition's links.")
            .Produces(StatusCodes.Status204NoContent);
    }

    private static async Task<Page> ShowAsync([AsParameters] Question question, Questions questions)
    {
        var view = await questions.AnswerAsync(question);
        var title = view.Found is { } found ? $"{found.Page.Title} in other languages" : "Languages";
        return new Page(title, new Features_Wiki_LanguagesPage { Model = view })
        {
            Status = StatusOf(view, otherwise: StatusCodes.Status200OK),
            Script = "wikilangs.js",
            Styles = WikiSection.Styles,
        };
    }

    private static int StatusOf(LanguagesView view, int otherwise) =>
        view is { Titles: [_, ..], Found: null } ? StatusCodes.Status404NotFound : otherwise;
}
