using Lada.Grains.Jobs;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Storage;

/// <summary>A root with its size, and the disk under it as it is now.</summary>
/// <param name="Library">Null for a root that is no library, such as the mirrors.</param>
/// <param name="Device">Its file system; null if that is absent or silent.</param>
internal sealed record RootOnDisk(RootUse Use, RootSize Size, MediaLibrary? Library, ulong? Device)
{
    public string Name => Library?.Name ?? (Use.Path.Length == 0 ? "Other files" : Use.Path);
}

/// <summary>One file system, with the roots that lie on it.</summary>
/// <param name="Folder">The shortest of its roots' folders.</param>
/// <param name="Roots">Those that hold something, the largest first.</param>
internal sealed record DiskUse(string Folder, long TotalBytes, long FreeBytes, long ReserveBytes, List<RootOnDisk> Roots)
{
    public long UsedBytes => TotalBytes - FreeBytes;

    public Growth? Growth => Growth.Sum(Roots.Select(root => root.Size.Growth));

    public Forecast Forecast => Forecast.Of(FreeBytes, ReserveBytes, Growth);
}

/// <summary>The archive's roots, sorted by the disks that they lie on.</summary>
/// <param name="Unreachable">The roots whose disk is absent or does not answer.</param>
internal sealed record DiskSurvey(List<DiskUse> Disks, List<RootOnDisk> Unreachable)
{
    /// <summary>It waits only briefly for each disk.</summary>
    public static async Task<DiskSurvey> TakeAsync(ArchiveFiles archive, DownloadOptions options, List<RootSize> sizes)
    {
        var layout = archive.Layout;
        var uses = (await RootUse.ListAsync(archive)).ToDictionary(use => use.Path);
        var probes = new List<Task<RootOnDisk>>();
        foreach (var root in layout.Roots)
        {
            var size = sizes.Find(one => one.Path == root.Path) ?? new RootSize(root.Path, Bytes: null, Growth: null);
            if (uses.ContainsKey(root.Path) || size.Bytes > 0)
            {
                var disk = archive.Disks.Of(root);
                var use = uses.GetValueOrDefault(root.Path) ?? new RootUse(root.Path, root.Folder, disk.State, null, null);
                var library = layout.Libraries.FirstOrDefault(one => one.Root == root.Path);
                probes.Add(ProbeAsync(new RootOnDisk(use, size, library, Device: null), disk));
            }
        }

        return Of([.. await Task.WhenAll(probes)], options);
    }

    public static DiskSurvey Of(List<RootOnDisk> roots, DownloadOptions options)
    {
        var disks = roots.Where(root => root.Device is not null).GroupBy(root => root.Device).Select(group => DiskOf([.. group], options));
        return new DiskSurvey([.. disks], roots.FindAll(root => root.Device is null));
    }

    private static DiskUse DiskOf(List<RootOnDisk> roots, DownloadOptions options)
    {
        var top = roots.MinBy(root => root.Use.Folder.Length)!.Use;
        var total = top.TotalBytes!.Value;
        var filled = roots.Where(root => root.Size.Bytes > 0).OrderByDescending(root => root.Size.Bytes);
        return new DiskUse(top.Folder, total, top.FreeBytes!.Value, options.ReserveOn(total), [.. filled]);
    }

    private static async Task<RootOnDisk> ProbeAsync(RootOnDisk root, GuardedDisk disk)
    {
        if (root.Use.TotalBytes is null)
        {
            return root;
        }

        try
        {
            return root with { Device = await disk.RunBrieflyAsync(() => DeviceOf(root)) };
        }
        catch (DiskNotAnsweringException)
        {
            return root with { Use = root.Use with { State = DiskState.Slow } };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return root;
        }
    }

    // An empty folder that should hold a library's files is the mount point of a disk that is away, and lies on another disk.
    private static ulong? DeviceOf(RootOnDisk root)
    {
        var isUnmounted = root.Library is not null && root.Size.Bytes > 0 && !MountGuard.HasFiles(root.Use.Folder);
        return isUnmounted ? null : Disk.Stat(root.Use.Folder)?.Device;
    }
}
