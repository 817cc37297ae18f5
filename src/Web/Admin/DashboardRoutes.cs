using Lada.Web.Platform.Access;
using Orleans.Dashboard;

namespace Lada.Web.Admin;

/// <summary>
/// The Orleans Dashboard, behind one route. It unpacks its web app into memory when it is mapped, so that is
/// put off until an admin first opens it.
/// </summary>
internal static class DashboardRoutes
{
    private const string Prefix = "/admin/orleans";

    // Its components set styles inline.
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self' data:; frame-ancestors 'none'";

    public static void MapDashboard(this IEndpointRouteBuilder routes)
    {
        var dashboard = new Lazy<RequestDelegate>(() =>
            new ApplicationBuilder(routes.ServiceProvider)
                .UseRouting()
                .UseEndpoints(inner => inner.MapOrleansDashboard(Prefix))
                .Build());
        routes.Map(Prefix + "/{**rest}", http =>
            {
                http.Response.Headers.ContentSecurityPolicy = ContentPolicy;
                http.SetEndpoint(null);
                http.Request.RouteValues.Clear();
                return dashboard.Value(http);
            })
            .RequireAuthorization(Policies.Admin);
    }
}
