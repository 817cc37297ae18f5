namespace Lada.Grains.Platform.FileSystem;

/// <summary>Tells which folders share a disk, so that one reader can serve them all. It touches none of them.</summary>
internal static class PhysicalDisks
{
    /// <summary>Equal for the partitions of one drive, the datasets of one ZFS pool and the shares of one server.</summary>
    public static string NameOf(string realFolder) => MountTable.Holding(realFolder) is { } mount ? NameOf(mount) : "";

    public static string NameOf(Mount mount)
    {
        if (mount.Type == "zfs")
        {
            return mount.Source.Split('/')[0];
        }

        if (mount.Type.StartsWith("nfs", StringComparison.Ordinal) || mount.Type is "cifs" or "smb3")
        {
            return mount.Source.TrimStart('/').Split(':', '/')[0];
        }

        return mount.Source.StartsWith("/dev/", StringComparison.Ordinal) ? DriveOf(mount.Source) : mount.Device;
    }

    // In /sys, a partition's folder lies inside that of its drive.
    private static string DriveOf(string device)
    {
        var name = Path.GetFileName(Disk.RealPath(device) ?? device);
        var folder = Disk.RealPath($"/sys/class/block/{name}");
        var isPartition = folder is not null && Disk.Stat($"{folder}/partition") is not null;
        return isPartition ? Path.GetFileName(Path.GetDirectoryName(folder))! : name;
    }
}
