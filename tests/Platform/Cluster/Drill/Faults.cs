using System.Diagnostics;
using System.Text.RegularExpressions;
using Lada.Silo.Hosting;

namespace Lada.Tests.Platform.Cluster.Drill;

/// <summary>Each fault, with what must hold while it lasts. Each leaves the cluster whole again.</summary>
internal sealed class Faults(Stack stack, Load load, Household home, Action<string> report)
{
    private static readonly TimeSpan RecoveryAfterKill = TimeSpan.FromSeconds(10);

    /// <summary>How many silos the others have had reason to vote out.</summary>
    public int Losses { get; private set; }

    public async Task BusyCoresAsync(TimeSpan length, Func<Task> meanwhile)
    {
        var began = load.Now;
        var burners = Enumerable.Range(0, 2 * Environment.ProcessorCount)
            .Select(_ => Process.Start("timeout", [$"{length.TotalSeconds}", "sh", "-c", "while :; do :; done"]).WaitForExitAsync());
        await Task.WhenAll([.. burners, meanwhile()]);
        await RequireNoFailureAsync("busy cores", began);
    }

    public async Task KillAsync(Container silo)
    {
        var began = load.Now;
        await silo.Process.KillAsync();
        var recovery = await LoseAsync($"kill -9 of {silo.Name}", silo, began);
        Assert.True(recovery <= RecoveryAfterKill, $"Reads took {recovery.TotalSeconds:0.0} s to recover.");
        await RejoinAsync(silo);
    }

    public async Task PartitionAsync(Container silo, bool fromSilosOnly)
    {
        var began = load.Now;
        await stack.Network.CutOffAsync(silo.Host, fromSilosOnly);
        await LoseAsync($"{silo.Name} cut off from {(fromSilosOnly ? "the other silos" : "everything")}", silo, began);
        await stack.Network.ReconnectAsync(silo.Host);
        await EndAndRejoinAsync(silo);
    }

    public async Task FreezeAsync(Container silo)
    {
        var began = load.Now;
        await silo.SignalAsync("STOP");
        await LoseAsync($"{silo.Name} frozen", silo, began);
        await silo.SignalAsync("CONT");
        await EndAndRejoinAsync(silo);
    }

    public async Task CrashDatabaseAsync(TimeSpan length)
    {
        var began = load.Now;
        await stack.Database.CrashAsync();
        var down = load.Now;
        await Task.Delay(length);
        var up = load.Now;
        await stack.Database.StartAsync();
        await stack.UntilBalancedAsync();
        var recovery = await ReadEverythingAsync() - up;

        var requests = await load.SinceAsync(began);
        var pages = requests.FindAll(request => request.Work == Work.Page && request.Began > down && request.Ended < up);
        Assert.Empty(requests.FindAll(request => request is { Work: Work.File or Work.CachedTile, Fault: not null }));
        Assert.Contains(pages, page => page.Fault == Load.NoDatabase);
        Assert.Empty(pages.FindAll(page => page.Fault is not (null or Load.NoDatabase)));
        Report($"PostgreSQL crashed, for {length.TotalSeconds:0} s", requests, recovery);
    }

    public async Task RestartInTurnAsync()
    {
        var began = load.Now;
        foreach (var silo in stack.Silos)
        {
            Assert.Equal(0, await silo.Process.StopAsync());
            await RejoinAsync(silo);
        }

        await RequireNoFailureAsync("each silo restarted in turn", began);
    }

    public async Task FillDiskAsync()
    {
        var (began, ballast) = (load.Now, Path.Join(stack.Disk, "ballast"));
        await Shell.RunAsync("sh", "-c", "! cat /dev/zero >\"$0\"", ballast);
        await Wait.UntilAsync(
            async () => Regex.IsMatch(await home.Admin.GetStringAsync("/admin"), "Low disk space|No space left"), "/admin says so");
        await Task.Delay(TimeSpan.FromSeconds(1.5));
        var requests = await load.SinceAsync(began);
        File.Delete(ballast);
        Assert.Empty(requests.FindAll(request => request is { Work: not Work.NewTile, Fault: not null }));
        Report("the disk of archive and cache full", requests, null);
    }

    private async Task<TimeSpan> LoseAsync(string fault, Container silo, TimeSpan began)
    {
        Losses++;
        await stack.UntilVotedOutAsync(silo);
        var recovered = await ReadEverythingAsync();

        // Requests that a lost web silo has taken end only once it is back, or gone.
        var requests = load.EndedSince(began);
        var failedReads = requests.Where(request => request is { Work: Work.Page or Work.File or Work.CachedTile, Fault: not null });
        var recovery = failedReads.Select(request => request.Ended).Append(recovered).Max() - began;
        Report(fault, requests, recovery);
        return recovery;
    }

    /// <returns>The moment at which every kind of page, a file and a tile had answered in one go.</returns>
    private async Task<TimeSpan> ReadEverythingAsync()
    {
        string[] paths = [.. home.Pages, home.FileLink, Household.CachedTile];
        await Wait.UntilAsync(async () => (await Task.WhenAll(paths.Select(AnswersAsync))).All(answers => answers), "every read answers");
        return load.Now;

        async Task<bool> AnswersAsync(string path)
        {
            try
            {
                using var answer = await home.Browser.GetAsync(path).WaitAsync(TimeSpan.FromSeconds(3));
                return await Load.FaultOfAsync(answer, Work.Page) is null;
            }
            catch (Exception failure) when (failure is HttpRequestException or TimeoutException)
            {
                return false;
            }
        }
    }

    // It must notice by itself, as its grains live elsewhere by now. Docker then starts it again.
    private async Task EndAndRejoinAsync(Container silo)
    {
        Assert.Equal(Eviction.ExitCode, await silo.Process.WaitForExitAsync());
        await RejoinAsync(silo);
    }

    private async Task RejoinAsync(Container silo)
    {
        await silo.StartAsync();
        await stack.UntilBalancedAsync();
    }

    private async Task RequireNoFailureAsync(string fault, TimeSpan began)
    {
        var requests = await load.SinceAsync(began);
        Assert.Empty(requests.FindAll(request => request.Fault is not null));
        Report(fault, requests, null);
    }

    private void Report(string fault, List<Exchange> requests, TimeSpan? recovery)
    {
        var failures = requests.Count(request => request.Fault is not null);
        var slowest = requests.MaxBy(request => request.Ended - request.Began)!;
        report(
            $"At {load.Now.TotalSeconds:0} s, {fault}: {failures} of {requests.Count} requests failed; "
            + $"the slowest took {(slowest.Ended - slowest.Began).TotalSeconds:0.0} s ({slowest})"
            + (recovery is { } time ? $"; reads recovered in {time.TotalSeconds:0.0} s" : ""));
    }
}
