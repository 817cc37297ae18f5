using System.Text.Json.Serialization;
using Lada.Grains.Platform.Cluster;
using Lada.Silo.Database;
using Lada.Silo.Settings;
using Orleans.Configuration;
using Orleans.Dashboard;
using Orleans.Runtime.MembershipService.SiloMetadata;
using Orleans.Serialization;

namespace Lada.Silo.Hosting;

internal static class ClusterSetup
{
    // Part of every stored grain's key.
    private const string ServiceId = "lada";
    private const string Driver = "Npgsql";

    public static void JoinCluster(this ISiloBuilder silo, LadaDatabase database, NetworkSettings network, OwnRoles roles) =>
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = ServiceId)
            .ConfigureEndpoints(network.Silo.Address, network.Silo.Port, gatewayPort: 0)
            .Configure<SiloOptions>(options => options.SiloName = database.SiloName)
            .UseMutualTls(network)
            .ConfigureServices(services => services
                .AddSingleton<IFatalErrorHandler, Eviction>()
                .AddSingleton<ILifecycleParticipant<ISiloLifecycle>, Lingering>()
                .AddHostedService<MembershipUpkeep>())
            .Configure<ExceptionSerializationOptions>(sent => sent.SupportedNamespacePrefixes.UnionWith(["Npgsql", "Lada"]))
            .UseSiloMetadata(roles.ToMetadata())
            .UseAdoNetClustering(options => (options.Invariant, options.DataSource) = (Driver, database.Source))
            .UseAdoNetReminderService(options => (options.Invariant, options.DataSource) = (Driver, database.Source))
            .AddAdoNetGrainStorageAsDefault(options =>
                (options.Invariant, options.DataSource, options.DeleteStateOnClear) = (Driver, database.Source, true))
            // The default serializer stores CLR type names, and loads a saved "false" as "true" where that is the initial value.
            // This one would still do the same to a saved null.
            .UseSystemTextJsonGrainStorageSerializer()
            .Configure<SystemTextJsonGrainStorageSerializerOptions>(state =>
                state.JsonSerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.Never)
            // Room for a million is set aside at the start, and the dashboard counts through it each second.
            .Configure<GrainDirectoryOptions>(directory => directory.CacheSize = 50_000)
            .Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = TimeSpan.FromSeconds(1))
            // By default, Orleans logs a warning when a grain's code runs for one second without awaiting anything.
            // A healthy start on a busy machine can take that long to compile code or to hash a password.
            .Configure<SchedulingOptions>(scheduling => scheduling.TurnWarningLengthThreshold = TimeSpan.FromSeconds(10))
            .Configure<ClusterMembershipOptions>(membership =>
            {
                // With the defaults, a silo that was killed holds up the next one for nearly two minutes.
                membership.ProbeTimeout = TimeSpan.FromSeconds(2);
                membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
                membership.TableRefreshTimeout = TimeSpan.FromSeconds(10);

                // A silo that is frozen or cut off is voted out after three times this without a word from it.
                membership.MaxProbeTimeout = TimeSpan.FromSeconds(2.5);
            })
            .AddDashboard();
}
