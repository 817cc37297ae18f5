using Lada.Grains.Platform.Cluster;
using Lada.Web.Admin;
using Lada.Web.Features.Apod;
using Lada.Web.Features.Drop;
using Lada.Web.Features.Dvd;
using Lada.Web.Features.Git;
using Lada.Web.Features.Lectures;
using Lada.Web.Features.Maps;
using Lada.Web.Features.Mirrors;
using Lada.Web.Features.Movies;
using Lada.Web.Features.Music;
using Lada.Web.Features.Photos;
using Lada.Web.Features.Podcasts;
using Lada.Web.Features.Series;
using Lada.Web.Features.Stats;
using Lada.Web.Features.Wiki;
using Lada.Web.Features.Youtube;
using Lada.Web.Jobs;
using Lada.Web.Library.Dialogue;
using Lada.Web.Library.Feeds;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Playback.Streaming;
using Lada.Web.Library.Proxy;
using Lada.Web.Library.Roots;
using Lada.Web.Library.Scanning;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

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
        .AddSingleton<SourceRequests>()
        .AddSingleton<SealedAddresses>()
        .AddSingleton<FeedAnswers>()
        .AddSingleton<PlaybackPlanning>()
        .AddSingleton<SegmentAnswers>()
        .AddSingleton<HlsRoutes>()
        .AddSingleton<PlayPages>()
        .AddSingleton<FolderPlaylists>()
        .AddSingleton<ItemCards>()
        .AddSingleton<ContinueRow>()
        .AddSingleton<TileRoutes>()
        .AddSingleton<Questions>()
        .AddSingleton<Upload>()
        .AddSingleton<SharedDrop>()
        .AddHostedService(provider => provider.GetRequiredService<SharedDrop>())
        .AddSingleton<Section, YoursSection>()
        .AddSingleton<Section, ProxySection>()
        .AddSingleton<Section, YoutubeSection>()
        .AddSingleton<Section, SeriesSection>()
        .AddSingleton<Section, MoviesSection>()
        .AddSingleton<Section, DialogueSection>()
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
        app.MapHomeScreenApp();
        app.MapHome();
        app.MapAccess();
        app.MapAdmin();
        app.MapApiDescription();
        app.MapTaskApi();
        app.MapSourceApi();
        app.MapDownloadApi();
        app.MapScanApi();
        app.MapImportApi();
        app.MapFileRoutes();
        app.MapItemApi();
        app.Services.GetRequiredService<HlsRoutes>().Map(app);
        app.Services.GetRequiredService<PlayPages>().Map(app);
        app.MapResumingPlaylists();
        app.MapSponsorBlock();
        foreach (var section in app.Services.GetServices<Section>())
        {
            section.Map(app);
        }
    }
}
