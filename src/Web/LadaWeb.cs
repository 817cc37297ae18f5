using Lada.Web.Access;
using Lada.Web.Admin;
using Lada.Web.Api;
using Lada.Web.Archive;
using Lada.Web.Shell;
using Lada.Web.Tasks;
using Lada.Web.Youtube;

namespace Lada.Web;

internal static class LadaWeb
{
    public static IServiceCollection AddLadaWeb(this IServiceCollection services, WebOptions options) => services
        .AddSingleton(options)
        .AddAccess(options)
        .AddJsonApi()
        .AddSingleton<Section, YoutubeSection>()
        .AddSingleton<Section, FilesSection>();

    public static void UseLadaWeb(this WebApplication app)
    {
        app.UseErrorPages();
        app.UseRouting();
        app.UseAccess();

        app.MapHealthChecks("/healthz").RequireAuthorization(Policies.Public);
        app.MapAssets();
        app.MapHome();
        app.MapSignIn();
        app.MapAdmin();
        app.MapApiDescription();
        app.MapTaskApi();
        app.MapScanApi();
        foreach (var section in app.Services.GetServices<Section>())
        {
            section.Map(app);
        }
    }
}
