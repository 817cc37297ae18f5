using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Jobs;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Library.Scanning;

internal static class ScanApi
{
    public static void MapScanApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Scans", Policies.Admin);
        api.MapPost("/scan", async (IGrainFactory grains) =>
                StartedTask.Answer(await grains.Get<IScanGrain>().RequestAsync()))
            .WithSummary("Starts a scan that sees every change made before this call.");
        api.MapGet("/scan/problems", async ([AsParameters] ListRange range, IGrainFactory grains) =>
                (await grains.Get<IScanGrain>().GetProblemsAsync(range.ToWindow())).ToApi())
            .WithSummary("Lists the files and folders that could not be read, with the reasons.");
    }
}
