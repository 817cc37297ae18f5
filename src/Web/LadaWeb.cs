using Lada.Grains.Platform.Cluster;
using Lada.Web.Access;
using Lada.Web.Admin;
using Lada.Web.Api;
using Lada.Web.Apod;
using Lada.Web.Archive;
using Lada.Web.Catalogue;
using Lada.Web.Downloads;
using Lada.Web.Drop;
using Lada.Web.Dvd;
using Lada.Web.Feeds;
using Lada.Web.Git;
using Lada.Web.Imports;
using Lada.Web.Lectures;
using Lada.Web.Maps;
using Lada.Web.Mirrors;
using Lada.Web.Movies;
using Lada.Web.Music;
using Lada.Web.Photos;
using Lada.Web.Players;
using Lada.Web.Podcasts;
using Lada.Web.Proxy;
using Lada.Web.Series;
using Lada.Web.Shell;
using Lada.Web.SponsorBlock;
using Lada.Web.Stats;
using Lada.Web.Tasks;
using Lada.Web.Wiki;
using Lada.Web.Youtube;

namespace Lada.Web;

internal static class LadaWeb
{
    public static IServiceCollection AddLadaWeb(this IServiceCollection services, WebOptions options) => Metrics.Add(services)
        .AddSingleton(options)
        .AddAccess(options)
        .AddJsonApi()
        .AddHttpForwarder()
        .AddSingleton<Attention>()
        .AddSingleton<Forwarder>()
        .AddSingleton<Ordering>()
        .AddSingleton<SealedAddresses>()
        .AddSingleton<FeedAnswers>()
        .AddSingleton<TileRoutes>()
        .AddSingleton<Questions>()
        .AddSingleton<Upload>()
        .AddSingleton<SharedDrop>()
        .AddHostedService(provider => provider.GetRequiredService<SharedDrop>())
        .AddSingleton<Section, ProxySection>()
        .AddSingleton<Section, YoutubeSection>()
        .AddSingleton<Section, SeriesSection>()
        .AddSingleton<Section, MoviesSection>()
        .AddSingleton<Section, DvdSection>()
        .AddSingleton<Section, LecturesSection>()
        .AddSingleton<Section, PodcastsSection>()
        .AddSingleton<Section, MusicSection>()
        .AddSingleton<Section, PhotosSection>()
        .AddSingleton<Section, WikiSection>()
        .AddSingleton<Section, MapsSection>()
        .AddSingleton<Section, ApodSection>()
        .AddSingleton<Section, GitSection>()
        .AddSingleton<Section, MirrorsSection>()
        .AddSingleton<Section, FilesSection>()
        .AddSingleton<Section, DropSection>()
        .AddSingleton<Section, StatsSection>()
        .AddSingleton<Section, PlayersSection>();

    public static void UseLadaWeb(this WebApplication app)
    {
        app.Use(LinkTokens.CutOffAsync);
        app.UseErrorPages();
        app.Use(RequestLimits.CheckAddressAsync);
        app.Use(RefusedForms.BringBackAsync);
        app.UseRouting();
        app.UseAccess();
        app.Use(Repeats.ServeAsync);

        app.MapHealthChecks("/healthz").RequireAuthorization(Policies.Public);
        Metrics.Map(app);
        if (!app.Services.GetRequiredService<OwnRoles>().Has(Role.Web))
        {
            app.MapFallback(() => Results.Text("This silo has no web role (LADA_ROLES).\n", statusCode: StatusCodes.Status404NotFound))
                .RequireAuthorization(Policies.Public);
            return;
        }

        app.MapAssets();
        app.MapHome();
        app.MapAccess();
        app.MapAdmin();
        app.MapApiDescription();
        app.MapTaskApi();
        app.MapSourceApi();
        app.MapDownloadApi();
        app.MapScanApi();
        app.MapImportApi();
        app.MapCatalogue();
        app.MapSponsorBlock();
        foreach (var section in app.Services.GetServices<Section>())
        {
            section.Map(app);
        }
    }
}
