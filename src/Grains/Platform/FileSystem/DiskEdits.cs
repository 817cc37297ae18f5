using System.Runtime.InteropServices;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>Makes and removes names whatever bytes they hold, which System.IO cannot do for one that is not UTF-8.</summary>
internal static class DiskEdits
{
    // The umask narrows it.
    private const uint AnyoneMayUse = 0x1FF;

    /// <summary>With the folders above it.</summary>
    public static void MakeFolder(string path)
    {
        if (Disk.Stat(path) is { IsFolder: true })
        {
            return;
        }

        var parent = Path.GetDirectoryName(path)!;
        MakeFolder(parent);
        if (Libc.MakeFolder(FileNames.ToBytes(path), AnyoneMayUse) != 0 && Marshal.GetLastPInvokeError() != Libc.AlreadyExists)
        {
            throw LastError($"{FileNames.Display(path)} cannot be made");
        }

        Flush(parent);
    }

    /// <summary>A link is deleted, and not what it leads to.</summary>
    public static void DeleteFile(string path)
    {
        if (Libc.Unlink(FileNames.ToBytes(path)) != 0 && Marshal.GetLastPInvokeError() != Libc.NoSuchFile)
        {
            throw LastError($"{FileNames.Display(path)} cannot be deleted");
        }
    }

    /// <summary>Removes a folder if it is empty, and then each empty one above it. The top stays.</summary>
    public static void RemoveEmptyFolders(string folder, string top)
    {
        while (folder.Length > top.TrimEnd('/').Length && Libc.RemoveFolder(FileNames.ToBytes(folder)) == 0)
        {
            folder = Path.GetDirectoryName(folder)!;
        }
    }

    /// <summary>Returns once a file's bytes, or a folder's names, would outlast a power cut.</summary>
    public static void Flush(string path)
    {
        using var handle = Disk.OpenRead(path);
        RandomAccess.FlushToDisk(handle);
    }

    private static IOException LastError(string what) =>
        new($"{what}: {Marshal.GetLastPInvokeErrorMessage()}.", Marshal.GetLastPInvokeError());
}
