namespace Lada.Grains.Platform.FileSystem;

/// <summary>What the kernel knows about mounts. Reading it touches no disk.</summary>
internal static class MountTable
{
    private const int MountPointField = 4;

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

    public static bool HasFuse(string? lines) => lines?.Contains(" - fuse", StringComparison.Ordinal) == true;

    private static string WithSlash(string folder) => folder.TrimEnd('/') + "/";
}
