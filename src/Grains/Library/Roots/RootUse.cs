using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Roots;

/// <summary>
/// A root and the disk under it. The sizes are null if its folder cannot be reached, or its disk is silent.
/// </summary>
internal sealed record RootUse(string Path, string Folder, DiskState State, long? FreeBytes, long? TotalBytes)
{
    public bool IsAbsent => State == DiskState.Answering && TotalBytes is null;

    /// <summary>The archive itself, every root that exists, and every root that was set to a folder of its own.</summary>
    /// <param name="waitsForSlowDisks">False gives a disk two seconds, and then calls it slow.</param>
    public static async Task<List<RootUse>> ListAsync(ArchiveFiles archive, bool waitsForSlowDisks = false)
    {
        var layout = archive.Layout;
        var top = layout.FolderOf("");
        var all = await Task.WhenAll(
            layout.Roots.Select(root => MeasureAsync(root, archive.Disks.Of(root), waitsForSlowDisks)));
        return [.. all.Where(use => use.Path.Length == 0 || IsInUse(use))];

        bool IsInUse(RootUse use)
        {
            if (use.State == DiskState.Answering)
            {
                return !use.IsAbsent || !ArchivePath.IsWithin(use.Folder, top);
            }

            // Inside a silent folder nobody knows which roots exist, and that folder stands for them all.
            return !all.Any(outer => outer.State >= use.State
                && outer.Folder != use.Folder
                && ArchivePath.IsWithin(use.Folder, outer.Folder));
        }
    }

    private static async Task<RootUse> MeasureAsync(ArchiveRoot root, GuardedDisk disk, bool waitsForSlowDisks)
    {
        try
        {
            var space = await (waitsForSlowDisks ? disk.RunAsync(Measure) : disk.RunBrieflyAsync(Measure));
            return new RootUse(root.Path, root.Folder, DiskState.Answering, space?.FreeBytes, space?.TotalBytes);
        }
        catch (DiskNotAnsweringException)
        {
            var state = disk.State == DiskState.NotAnswering ? DiskState.NotAnswering : DiskState.Slow;
            return new RootUse(root.Path, root.Folder, state, null, null);
        }

        DiskSpace? Measure() => Disk.SpaceOf(root.Folder);
    }
}
