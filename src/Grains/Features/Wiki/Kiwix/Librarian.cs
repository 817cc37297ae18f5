using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>
/// Keeps this silo's view of the library current. It is no grain, because each silo with the web role has a kiwix-serve
/// of its own on loopback.
/// </summary>
internal sealed class Librarian(
    WikiOptions options, OwnRoles roles, ZimFiles zimFiles, ArchiveFiles archive, KiwixClient client, ILogger<Librarian> log)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly OwnKiwix own = new(options, client, log);
    private readonly LimitedKiwixes limited = new(options, client, log);
    private volatile KiwixLibrary whole = KiwixLibrary.Empty;
    private Task look = Task.CompletedTask;
    private bool isLookPending;

    /// <summary>The books that the caller may see, as last seen, with no wait.</summary>
    public KiwixLibrary Latest => FindForCaller() ?? KiwixLibrary.Empty;

    /// <summary>The same for anyone. It starts no Kiwix.</summary>
    public bool HasBooksFor(Visibility visibility) =>
        whole.Books.Exists(book => visibility.Allows(book.Path ?? ZimFiles.Root));

    /// <summary>The library for a request: it waits only if no Kiwix was running.</summary>
    public ValueTask<KiwixLibrary> GetAsync() =>
        FindForCaller() is { Server: not null } library && !own.HasDied ? ValueTask.FromResult(library) : new(RefreshAsync());

    /// <summary>Looks at the files, or asks the other Kiwix, now. Those who ask during one look share the next.</summary>
    public async Task<KiwixLibrary> RefreshAsync()
    {
        // Asking makes a limited caller's Kiwix part of the look.
        FindForCaller();
        await LookSoonAsync();
        return Latest;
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
        await Task.WhenAll(own.StopAsync(), limited.StopAsync());
    }

    // The books of a Kiwix that runs elsewhere count as those of the default library.
    private KiwixLibrary? FindForCaller()
    {
        var visibility = Visibility.Current;
        if (!visibility.IsLimited)
        {
            return whole;
        }

        List<string> roots = options.Upstream is null ? archive.Layout.RootsOf(LibraryKinds.Wikis) : [ZimFiles.Root];
        var visible = roots.FindAll(visibility.Allows);
        if (visible.Count == roots.Count)
        {
            return whole;
        }

        return visible is [] ? KiwixLibrary.Empty : limited.Find(Visibility.Of(visible));
    }

    private Task LookSoonAsync()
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

    private async Task<KiwixLibrary> UpdateOwnAsync()
    {
        var files = await zimFiles.FindAsync();
        var library = await own.UpdateAsync(files, stopping.Token);
        await limited.UpdateAsync(files, stopping.Token);
        return library;
    }

    private async Task LookAsync()
    {
        // The look is for everyone, whoever has asked for it.
        Visibility.Everything.Use();
        lock (gate)
        {
            isLookPending = false;
        }

        KiwixLibrary library;
        try
        {
            library = options.Upstream is { } upstream
                ? new KiwixLibrary(upstream, await client.ListAsync(upstream), [])
                : await UpdateOwnAsync();
        }
        catch (DiskNotAnsweringException failure)
        {
            library = KiwixLibrary.Empty with { Fault = failure.Message };
        }
        catch (Exception failure) when (failure is KiwixException or OperationCanceledException)
        {
            library = KiwixLibrary.Empty with { Fault = failure is KiwixException ? failure.Message : "Lada is stopping." };
        }

        foreach (var problem in library.Problems.ExceptBy(whole.Problems.Select(known => known.Path), problem => problem.Path))
        {
            log.LogWarning("{File} is left out of Kiwix: {Reason}", problem.Path, problem.Reason);
        }

        if (library.Fault is { } fault && fault != whole.Fault && !stopping.IsCancellationRequested)
        {
            log.LogWarning("{Fault}", fault);
        }

        whole = library;
    }
}
