using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Roots;

/// <summary>A root and the disk under it. The sizes are null if its folder cannot be reached.</summary>
internal sealed record RootUse(string Path, string Folder, long? FreeBytes, long? TotalBytes)
{
    /// <summary>The archive itself, every root that exists, and every root that was set to a folder of its own.</summary>
    public static List<RootUse> Of(ArchiveFiles archive)
    {
        var top = archive.Layout.FolderOf("");
        return
        [
            .. archive.Layout.Roots
                .Select(root => Of(root))
                .Where(use => use.Path.Length == 0 || use.TotalBytes is not null || !ArchivePath.IsWithin(use.Folder, top)),
        ];
    }

    private static RootUse Of(ArchiveRoot root)
    {
        try
        {
            var drive = Disk.Stat(root.Folder) is { IsFolder: true } ? new DriveInfo(root.Folder) : null;
            return new RootUse(root.Path, root.Folder, drive?.AvailableFreeSpace, drive?.TotalSize);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return new RootUse(root.Path, root.Folder, null, null);
        }
    }
}
