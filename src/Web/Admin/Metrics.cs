using System.Diagnostics.Metrics;
using Lada.Grains.Jobs;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Platform.Access;
using OpenTelemetry.Metrics;

namespace Lada.Web.Admin;

/// <summary>/metrics: what .NET, Orleans and Npgsql measure of this silo, and a few gauges of Lada's own.</summary>
internal sealed class Metrics
{
    private const string OwnMeter = "Lada";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    // Room for each instrument's series is set aside at the start, so only these are kept, and each with a limit.
    private static readonly Dictionary<string, int> SeriesByPrefix = new()
    {
        ["lada."] = 32,
        ["dotnet.process."] = 4,
        ["dotnet.gc."] = 8,
        ["dotnet.thread_pool."] = 4,
        ["http.server.request.duration"] = 600,
        ["http.server.active_requests"] = 32,
        ["db.client.connection.count"] = 16,
        ["orleans-catalog-activations"] = 4,
        ["orleans-app-requests-timedout"] = 64,
        ["orleans-messaging-rejected"] = 8,
        ["orleans-storage-write-errors"] = 32,
    };

    private readonly IGrainFactory grains;
    private readonly DatabasePulse pulse;
    private readonly ArchiveFiles archive;
    private volatile List<RootUse> roots = [];
    private volatile bool isDatabaseUp;
    private volatile Measurement<long>[] downloads = [];
    private volatile Measurement<long>[] damagedFiles = [];
    private volatile Measurement<long>[] lastVerified = [];

    public Metrics(IMeterFactory meters, IGrainFactory grains, DatabasePulse pulse, IClusterMembershipService cluster, ArchiveFiles archive)
    {
        (this.grains, this.pulse) = (grains, pulse);
        this.archive = archive;
        var meter = meters.Create(OwnMeter);
        meter.CreateObservableGauge("lada.database.up", () => isDatabaseUp ? 1 : 0, description: "1 if the database answers this silo.");
        meter.CreateObservableGauge("lada.downloads", () => downloads, description: "Downloads of the whole cluster, by state.");
        meter.CreateObservableGauge("lada.files.damaged", () => damagedFiles, description: "Files that are listed as damaged.");
        meter.CreateObservableGauge("lada.files.verified", () => lastVerified, "s", "When every file had last been read, as a Unix time.");
        meter.CreateObservableGauge(
            "lada.silos",
            () => cluster.CurrentSnapshot.Members.Values.Count(silo => silo.Status == SiloStatus.Active),
            description: "Active silos, as this one sees them.");
        meter.CreateObservableGauge(
            "lada.archive.free",
            () => roots.Where(root => root.FreeBytes is not null).Select(root => Measure(root, root.FreeBytes!.Value)),
            "By",
            "Free space on the disk of each root.");
        meter.CreateObservableGauge(
            "lada.archive.answering",
            () => roots.Select(root => Measure(root, root.State == DiskState.NotAnswering ? 0 : 1)),
            description: "0 while the disk of a root is not answering this silo, and otherwise 1.");
    }

    public static IServiceCollection Add(IServiceCollection services) => services
        .AddSingleton<Metrics>()
        .AddOpenTelemetry()
        .WithMetrics(metrics => metrics
            .AddMeter(OwnMeter, "System.Runtime", "Microsoft.AspNetCore.Hosting", "Npgsql", "Microsoft.Orleans")
            .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0))
        .Services.ConfigureOpenTelemetryMeterProvider((provider, metrics) =>
            metrics.AddView(instrument => ViewOf(instrument, provider.GetRequiredService<IMeterFactory>())));

    public static void Map(IEndpointRouteBuilder routes) => routes
        .MapPrometheusScrapingEndpoint("/metrics", meterProvider: null, optionsName: null, configureBranchedPipeline: scrape =>
            scrape.Use(async (http, next) =>
            {
                await http.RequestServices.GetRequiredService<Metrics>().MeasureAsync();
                await next(http);
            }))
        .RequireAuthorization(Policies.Viewer);

    private static MetricStreamConfiguration ViewOf(Instrument instrument, IMeterFactory own)
    {
        var series = SeriesByPrefix.FirstOrDefault(kept => instrument.Name.StartsWith(kept.Key, StringComparison.Ordinal)).Value;

        // A pool goes by its connection string.
        string[]? tags = instrument.Meter.Name == "Npgsql" ? ["db.client.connection.state"] : null;
        return series > 0 && (instrument.Meter.Scope ?? own) == own
            ? new MetricStreamConfiguration { CardinalityLimit = series, TagKeys = tags }
            : MetricStreamConfiguration.Drop;
    }

    private static Measurement<long> Measure(RootUse root, long value) =>
        new(value, new KeyValuePair<string, object?>("root", $"/{root.Path}"));

    // A gauge cannot wait for an answer while it is read.
    private async Task MeasureAsync()
    {
        var measuringRoots = RootUse.ListAsync(archive);
        isDatabaseUp = await pulse.AnswersAsync();
        roots = await measuringRoots;
        try
        {
            var queue = await grains.Get<IJobListGrain>().GetOverviewAsync().WaitAsync(Patience);
            downloads = [Count("queued", queue.Queued), Count("running", queue.Running), Count("failed", queue.Failed)];
            var damaged = await grains.Get<IChecksumsGrain>().CountDamagedAsync().WaitAsync(Patience);
            damagedFiles = [new(damaged)];
            var scrub = await grains.Get<IScrubGrain>().GetAsync().WaitAsync(Patience);
            lastVerified = [new(scrub.CompletedAt?.ToUnixTimeSeconds() ?? 0)];
        }
        catch (Exception failure) when (Outages.IsPassing(failure))
        {
            downloads = [];
            damagedFiles = [];
            lastVerified = [];
        }

        static Measurement<long> Count(string state, int count) => new(count, new KeyValuePair<string, object?>("state", state));
    }
}
