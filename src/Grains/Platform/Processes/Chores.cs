using Microsoft.Extensions.Logging;

namespace Lada.Grains.Platform.Processes;

/// <summary>Repeats a silo's background work until it stops. A failure is logged once, however long it lasts.</summary>
internal sealed class Chores(TimeProvider time, ILogger<Chores> log)
{
    /// <param name="name">Begins a sentence.</param>
    public async Task RepeatAsync(string name, TimeSpan period, Func<Task> chore, CancellationToken stop)
    {
        var hasFailed = false;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await chore().WaitAsync(stop);
                hasFailed = false;
            }
            catch (Exception failure)
            {
                if (!hasFailed && !stop.IsCancellationRequested)
                {
                    log.LogWarning("{Chore} failed, and will be tried again: {Reason}", name, failure.Message);
                }

                hasFailed = true;
            }

            await Task.Delay(period, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
