using Lada.Grains.Platform.Database;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Lada.Silo.Hosting;

/// <summary>What /healthz says. The web server starts after the silo has joined its cluster, so that is not left to ask.</summary>
internal sealed class Readiness(DatabasePulse database) : IHealthCheck
{
    private volatile bool isLeaving;

    /// <summary>Has a load balancer send its requests elsewhere.</summary>
    public void AnnounceLeaving() => isLeaving = true;

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        isLeaving ? HealthCheckResult.Unhealthy("This silo is stopping.")
        : await database.AnswersAsync() ? HealthCheckResult.Healthy()
        : HealthCheckResult.Unhealthy("The database does not answer.");
}
