using Lada.Grains.Jobs.Programs;
using Lada.Grains.Platform.Processes;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Jobs;

/// <summary>The programs of the silos that fetch, and updating those that Lada installs itself.</summary>
internal static class ProgramRoutes
{
    public static string UpdateUrl(string name) => $"/admin/programs/{name}/update";

    public static void MapPrograms(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Programs", Policies.Admin);
        api.MapGet("/programs", async ([AsParameters] ListRange range, FetchPrograms programs) =>
                range.ToWindow().Over(await programs.ListAsync()).ToApi())
            .WithSummary("Lists the versions of yt-dlp, its JavaScript runtime and ffmpeg on each silo that fetches.");
        api.MapPost("/programs/{name}/update", async (string name, HttpContext http) => StartedTask.Answer(await StartAsync(name, http)))
            .WithSummary("Installs or updates Lada's own yt-dlp on each silo that fetches.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        routes.MapPost(UpdateUrl("{name}"), async (string name, HttpContext http) =>
            {
                await StartAsync(name, http);
                return http.Request.Back("/admin", anchor: "programs");
            })
            .RequireAuthorization(Policies.Admin);
    }

    private static Task<string> StartAsync(string name, HttpContext http)
    {
        var program = http.RequestServices.GetServices<IUpdatableProgram>().FirstOrDefault(known => known.Name == name)
            ?? throw new BadHttpRequestException("Lada installs no program of this name.", StatusCodes.Status404NotFound);
        return http.RequestServices.GetRequiredService<FetchPrograms>().StartUpdateAsync(program);
    }
}
