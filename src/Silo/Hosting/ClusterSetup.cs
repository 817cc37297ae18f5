using System.Net;
using System.Text.Json.Serialization;
using Lada.Grains.Roles;
using Npgsql;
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

    public static void JoinCluster(this ISiloBuilder silo, NpgsqlDataSource database, IPEndPoint endPoint, OwnRoles roles) =>
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = ServiceId)
            .ConfigureEndpoints(endPoint.Address, endPoint.Port, gatewayPort: 0)
            .UseSiloMetadata(roles.ToMetadata())
            .UseAdoNetClustering(options => (options.Invariant, options.DataSource) = (Driver, database))
            .UseAdoNetReminderService(options => (options.Invariant, options.DataSource) = (Driver, database))
            .AddAdoNetGrainStorageAsDefault(options =>
                (options.Invariant, options.DataSource, options.DeleteStateOnClear) = (Driver, database, true))
        // The default serializer stores CLR type names, and loads a saved "false" as "true" where that is the initial value.
        // This one would still do the same to a saved null.
        .UseSystemTextJsonGrainStorageSerializer()
        .Configure<SystemTextJsonGrainStorageSerializerOptions>(state =>
            state.JsonSerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.Never)
        .Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = TimeSpan.FromSeconds(1))
        .Configure<ClusterMembershipOptions>(membership =>
        {
            // With the defaults, a silo that was killed holds up the next one for nearly two minutes.
            membership.ProbeTimeout = TimeSpan.FromSeconds(2);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(10);
        })
        .AddDashboard();
}
