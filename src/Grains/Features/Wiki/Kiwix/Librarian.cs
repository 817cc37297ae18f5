using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>
/// Keeps this silo's view of the library current. It is no grain, because each silo with the web role has a kiwix-serve
/// of its own on loopback.
/// </summary>
internal sealed class Librarian(WikiOptions options, OwnRoles roles, OwnKiwix own, KiwixClient client, ILogger<Librarian> log)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private readonly CancellationTokenSource stopping = new();
    private Task<KiwixLibrary> look = Task.FromResult(KiwixLibrary.Empty);
    private bool isLookPending;

    /// <summary>As last seen, with no wait.</summary>
    public KiwixLibrary Latest { get; private set; } = KiwixLibrary.Empty;

    /// <summary>The library for a request: it waits only if no Kiwix was running.</summary>
    public ValueTask<KiwixLibrary> GetAsync() =>
        Latest is { Server: not null } library && !own.HasDied ? ValueTask.FromResult(library) : new(RefreshAsync());

    /// <summary>Looks at the files, or asks the other Kiwix, now. Those who ask during one look share the next.</summary>
    public Task<KiwixLibrary> RefreshAsync()
    {
        lock (gate)
        {
            if (!isLookPending && !stopping.IsCancellationRequested)
            {
                isLookPending = true;
                look = look.ContinueWith(_ => LookAsync(), TaskScheduler.Default).Unwrap();
            }

            return look;
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        stopping.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!roles.Has(Role.Web))
        {
            return;
        }

        using var ending = stoppingToken.Register(stopping.Cancel);
        while (!stopping.IsCancellationRequested)
        {
            await RefreshAsync();
            await Task.Delay(options.Upstream is null ? Interval : Interval * 12, stopping.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // No new look begins from now on, so this only waits for the last.
        await RefreshAsync();
        await own.StopAsync();
    }

    private async Task<KiwixLibrary> LookAsync()
    {
        lock (gate)
        {
            isLookPending = false;
        }

        KiwixLibrary library;
        try
        {
            library = options.Upstream is { } upstream
                ? new KiwixLibrary(upstream, await client.ListAsync(upstream), [])
                : await own.UpdateAsync(stopping.Token);
        }
        catch (DiskNotAnsweringException failure)
        {
            library = KiwixLibrary.Empty with { Fault = failure.Message };
        }
        catch (Exception failure) when (failure is KiwixException or OperationCanceledException)
        {
            library = KiwixLibrary.Empty with { Fault = failure is KiwixException ? failure.Message : "Lada is stopping." };
        }

        foreach (var problem in library.Problems.ExceptBy(Latest.Problems.Select(known => known.Path), problem => problem.Path))
        {
            log.LogWarning("{File} is left out of Kiwix: {Reason}", problem.Path, problem.Reason);
        }

        if (library.Fault is { } fault && fault != Latest.Fault && !stopping.IsCancellationRequested)
        {
            log.LogWarning("{Fault}", fault);
        }

        return Latest = library;
    }
}
