using Lada.Grains.Features.Lectures;
using Lada.Grains.Jobs.Sources;
using Lada.Web.Features.Series;
using Lada.Web.Jobs;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using RazorSlices;

namespace Lada.Web.Features.Lectures;

/// <summary>Courses are series on a shelf of their own.</summary>
internal sealed class LecturesSection(IGrainFactory grains) : ShelfSection(SeriesShelf.Courses, "cap", grains)
{
    public const string Login = "/admin/lectures/login";

    private readonly IGrainFactory grains = grains;

    protected override string HowToFill =>
        "Add a course under Admin, or put folders of recordings, or a urls.csv with dir;url lines, into the archive's video/lectures.";

    public override void Map(IEndpointRouteBuilder routes)
    {
        base.Map(routes);
        routes.MapPost(Login, RenewLoginAsync).RequireAuthorization(Policies.Admin);
        routes
            .MapApi("Series", Policies.Viewer)
            .MapShelfList("/lectures", SeriesShelf.Courses)
            .WithSummary("Lists courses by title. Each is a series in all other calls.");
    }

    public override async Task<RazorSlice?> OnAdminPageAsync() =>
        await CourseLogins.ListAsync(grains) is { Count: > 0 } sites ? new Features_Lectures_LoginPanel { Model = sites } : null;

    private async Task<IResult> RenewLoginAsync(HttpRequest request, SourceRequests requests)
    {
        var form = await request.FormAsync();
        var sources = (await CourseLogins.ListAsync(grains))[form.Line("site", 2_000) ?? ""].ToList();
        List<KeyValuePair<string, string>> rules =
            [new(Rule.CookieHeader.Name, $"{form["cookie"]}"), new(Rule.UserAgent.Name, $"{form["userAgent"]}")];
        foreach (var view in sources is [] ? throw new BadHttpRequestException("No course is on this site.") : sources)
        {
            await requests.ChangeAsync(view.Source.Id, new TypedSettings(null, null, null, null, rules));
        }

        return Results.Redirect(DownloadUrls.Sources);
    }
}
