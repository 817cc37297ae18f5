using Lada.Grains.Admin.Accounts;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Silo.Settings;

namespace Lada.Silo.Hosting;

/// <summary>Runs once the silo has joined, before the first request is taken.</summary>
internal sealed class FirstSteps(IGrainFactory grains, LadaSettings settings, TextWriter output) : IHostedService
{
    // Grains are on the move while another silo is joining or has just died, and a whole cluster may be starting at once.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            var retries = new CallRetries(Outages.IsPassing, Patience);
            await retries.RunAsync(() => Task.WhenAll(SetPasswordAsync(), StartScanningAsync()), cancellationToken);
        }
        catch (Exception failure) when (Outages.IsPassing(failure))
        {
            throw new OperatorException($"The cluster does not answer, so this silo cannot start: {failure.Message}");
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private async Task SetPasswordAsync()
    {
        var admin = grains.Get<IAccountGrain>(IAccountGrain.Admin);
        if (settings.AdminPassword is { } configured)
        {
            await admin.SetPasswordAsync(configured);
        }
        else if (await admin.EnsurePasswordAsync() is { } invented)
        {
            // At once, as only its hash is kept and the rest of the start may still fail.
            await output.WriteLineAsync($"Sign in as {IAccountGrain.Admin} with the password: {invented}");
            await output.WriteLineAsync("It is shown only this once; `lada password` makes a new one.");
        }
    }

    private async Task StartScanningAsync()
    {
        var scans = grains.Get<IScanGrain>();
        await scans.ScheduleAsync(settings.ScanInterval);
        await scans.StartUnlessBusyAsync();
    }
}
