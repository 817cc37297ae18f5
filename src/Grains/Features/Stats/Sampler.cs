using Lada.Grains.Platform.Cluster;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Features.Stats;

/// <summary>Hands this host's counters to its grain each second, and has the archive measured once a day.</summary>
internal sealed class Sampler(StatsOptions options, IGrainFactory grains, TimeProvider time, ILogger<Sampler> log) : BackgroundService
{
    private const int TicksPerChore = 600;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        var hasFailed = false;
        for (var tick = 1L; !stoppingToken.IsCancellationRequested; tick++)
        {
            try
            {
                await grains.Get<IHostGrain>(options.Host).RecordAsync(ProcFiles.Read(options.Interfaces, time.GetUtcNow()));
                if (tick % TicksPerChore == 0)
                {
                    await grains.Get<IArchiveSizeGrain>().MeasureAsync(TimeSpan.FromHours(20));
                }

                hasFailed = false;
            }
            catch (Exception failure)
            {
                if (!hasFailed && !stoppingToken.IsCancellationRequested)
                {
                    log.LogWarning("The statistics are not recorded for now: {Reason}", failure.Message);
                }

                hasFailed = true;
            }

            await ((Task)timer.WaitForNextTickAsync(stoppingToken).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
