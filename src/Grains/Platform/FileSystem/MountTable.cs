namespace Lada.Grains.Platform.FileSystem;

/// <param name="Device">The kernel's number for it, as in "8:1".</param>
internal sealed record Mount(string Device, string Type, string Source);

/// <summary>What the kernel knows about mounts. Reading it touches no disk.</summary>
internal static class MountTable
{
    private const int MountPointField = 4;

    private static readonly string[] DiskTypes = ["nfs", "cifs", "smb", "zfs", "fuse.", "virtiofs", "9p"];

    /// <summary>The lines for the mounts that a folder lies on, and for those inside it.</summary>
    public static string Around(string folder)
    {
        // The table writes a space in a name as an octal escape.
        var wanted = WithSlash(folder.Replace(" ", @"\040", StringComparison.Ordinal));
        try
        {
            return string.Join('\n', File.ReadLines("/proc/self/mountinfo").Where(IsAround));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return "";
        }

        bool IsAround(string line)
        {
            var point = WithSlash(line.Split(' ')[MountPointField]);
            return wanted.StartsWith(point, StringComparison.Ordinal)
                || point.StartsWith(wanted, StringComparison.Ordinal);
        }
    }

    /// <summary>The mount that a folder lies on; null if the table cannot be read.</summary>
    public static Mount? Holding(string folder)
    {
        var wanted = WithSlash(folder.Replace(" ", @"\040", StringComparison.Ordinal));
        var lines = Around(folder).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' '));

        // Of two mounts at one point, the later covers the earlier.
        var fields = lines
            .Where(line => wanted.StartsWith(WithSlash(line[MountPointField]), StringComparison.Ordinal))
            .OrderBy(line => line[MountPointField].Length)
            .LastOrDefault();
        if (fields is null)
        {
            return null;
        }

        var dash = Array.IndexOf(fields, "-");
        return new Mount(Device: fields[2], Type: fields[dash + 1], Source: fields[dash + 2]);
    }

    /// <summary>The mount points of disks and network shares, without the kernel's own file systems.</summary>
    public static List<string> ListDisks()
    {
        var lines = Around("/").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Where(IsDisk).Select(line => line.Split(' ')[MountPointField].Replace(@"\040", " ", StringComparison.Ordinal))];

        // The type and the source follow a lone dash.
        static bool IsDisk(string line) => line.Split(" - ")[^1].Split(' ') is [var type, var source, ..]
            && type != "squashfs"
            && (source.StartsWith("/dev/", StringComparison.Ordinal) || DiskTypes.Any(type.StartsWith));
    }

    public static bool HasFuse(string? lines) => lines?.Contains(" - fuse", StringComparison.Ordinal) == true;

    private static string WithSlash(string folder) => folder.TrimEnd('/') + "/";
}
