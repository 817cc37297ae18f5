using Lada.Grains.Jobs;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using Lada.Web.Admin.Keeping;
using Lada.Web.Admin.Libraries;
using Lada.Web.Jobs;
using RazorSlices;

namespace Lada.Web.Admin;

internal sealed record Concern(string Text, string Href);

/// <summary>What the start page tells an admin to look at.</summary>
internal sealed class Attention(IGrainFactory grains, ArchiveFiles archive, SiloSurvey silos, LibraryReports libraries)
{
    private const double NearlyFull = 0.03;
    private const int StraysNamed = 4;

    // A host that is held for less mends itself before anyone could act.
    private static readonly TimeSpan ShortHold = TimeSpan.FromMinutes(5);

    public async Task<RazorSlice?> ShowAsync()
    {
        var found = await Task.WhenAll(
            OfChecksumsAsync(), OfDownloadsAsync(), OfScansAsync(), OfLibrariesAsync(), OfSilosAsync(), OfDisksAsync());
        return found.SelectMany(concerns => concerns).OfType<Concern>().ToList() is [_, ..] all ? new Admin_Concerns { Model = all } : null;
    }

    private async Task<Concern?[]> OfChecksumsAsync()
    {
        var damaged = await grains.Get<IChecksumsGrain>().CountDamagedAsync();
        var scrub = await grains.Get<IScrubGrain>().GetAsync();
        var latest = scrub.LatestTask is { } id ? await grains.Get<IJobListGrain>().GetTaskAsync(id) : null;
        return
        [
            damaged > 0 ? new($"Lada has found {Prose.Count(damaged, "damaged file")}.", KeepingUrls.Checksums) : null,
            latest is { State: TaskState.Failed } ? new($"The last scrub failed. {latest.Error}", KeepingUrls.Checksums) : null,
        ];
    }

    private async Task<Concern?[]> OfDownloadsAsync()
    {
        var queue = await grains.Get<IJobListGrain>().GetOverviewAsync();
        return
        [
            queue.Failed > 0 ? new($"{Prose.Count(queue.Failed, "download")} failed.", $"{DownloadUrls.Queue}?state=failed") : null,
            queue is { Queued: > 0, Halt: { } halt }
                ? new($"{Prose.Count(queue.Queued, "download")} waiting. {halt}", DownloadUrls.Queue)
                : null,
            .. queue.HeldHosts
                .Where(held => held.Until - DateTimeOffset.UtcNow > ShortHold)
                .Select(held => new Concern($"Downloads from {held.Host} are on hold. {held.Reason.Replace("`", "")}", DownloadUrls.Queue)),
        ];
    }

    private async Task<Concern?[]> OfScansAsync()
    {
        var scans = grains.Get<IScanGrain>();
        var (latest, problems) = (await scans.GetLatestAsync(), (await scans.GetProblemsAsync(new Window(0, 0))).Total);
        return
        [
            latest is { State: TaskState.Failed } ? new($"The last scan failed: {latest.Error}", "/admin#tasks") : null,
            problems > 0 ? new($"The last scan met {Prose.Count(problems, "problem")}.", "/admin#problems") : null,
        ];
    }

    private async Task<Concern?[]> OfLibrariesAsync()
    {
        var findings = await LibraryFindings.GetAsync(grains, libraries);
        var strays = findings.Strays.Take(StraysNamed).Select(stray =>
            new Concern($"{stray.Folder} holds {stray.Summary}, and is in no library.", SetupPages.Home));
        var more = findings.Strays.Count - StraysNamed;
        return
        [
            .. findings.Troubled.Select(report =>
                new Concern($"{report.Library.Name}: {report.Problems[0]}", LibraryPages.Address(report.Library))),
            .. strays,
            more > 0 ? new($"So it is with {Prose.Count(more, "other folder")}.", LibraryPages.Home) : null,
        ];
    }

    private async Task<Concern?[]> OfSilosAsync() =>
    [
        .. (await silos.ListLostAsync()).Select(address => new Concern($"The silo {address} was lost.", "/admin#silos")),
    ];

    private async Task<Concern?[]> OfDisksAsync() => OfDisks(await RootUse.ListAsync(archive));

    // Roots on one disk have the same size.
    private Concern?[] OfDisks(List<RootUse> roots) =>
    [
        .. roots.Where(root => root.State == DiskState.NotAnswering)
            .Select(root => new Concern(archive.Disks.Of(root.Path).NotAnswering().Message, "/admin#folders")),
        // A library's folder has been reported with the libraries.
        .. roots.Where(root => root.IsAbsent && archive.Layout.LibraryOf(root.Path) is null)
            .Select(root => new Concern($"{root.Folder} is absent.", "/admin#folders")),
        .. roots.Where(root => root.FreeBytes < root.TotalBytes * NearlyFull).DistinctBy(root => root.TotalBytes)
            .Select(root => new Concern($"Only {Formats.Size(root.FreeBytes!.Value)} are free under {root.Folder}.", "/admin#folders")),
    ];
}
