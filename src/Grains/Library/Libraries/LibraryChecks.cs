using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Libraries;

/// <summary>Why a change to the libraries was not made.</summary>
/// <param name="Field">The field that is at fault, by its name in the API.</param>
/// <param name="IsConflict">The value is sound, but does not go with the other libraries or the settings.</param>
[GenerateSerializer, Immutable, Alias("library-refusal")]
internal sealed record LibraryRefusal(string Field, string Reason, bool IsConflict = false);

/// <summary>What a folder must be like to become a library.</summary>
internal sealed class LibraryChecks(ArchiveFiles archive, CacheFolder cache)
{
    private static readonly string[] SystemFolders = ["/proc", "/sys", "/dev", "/etc"];

    /// <summary>True for a folder that holds the system's own files, which Lada must never serve.</summary>
    public static bool BelongsToTheSystem(string realFolder) =>
        Array.Exists(SystemFolders, system => ArchivePath.IsWithin(realFolder, system));

    /// <returns>Null if the folder can be the library's.</returns>
    public async Task<LibraryRefusal?> CheckFolderAsync(string folder, string? libraryId)
    {
        if (!Path.IsPathRooted(folder) || folder.Contains('\0', StringComparison.Ordinal))
        {
            return Refusal($"The folder must be a whole path that begins with a slash, which “{folder}” does not.");
        }

        if (FileNames.HasEscapes(folder))
        {
            return Refusal($"The name of {FileNames.Display(folder)} is not UTF-8. Rename it, or add a link to it.");
        }

        try
        {
            return await archive.Disks.Holding(folder).RunAsync(() => Check(folder, libraryId));
        }
        catch (DiskNotAnsweringException)
        {
            return Refusal($"The disk of {folder} is not answering.");
        }
    }

    private static LibraryRefusal Refusal(string reason) => new("path", reason);

    private static bool IsWithinReal(string real, string folder) =>
        ArchivePath.IsWithin(real, Disk.RealPath(folder) ?? folder);

    private LibraryRefusal? Check(string folder, string? libraryId)
    {
        if (Disk.RealPath(folder) is not { } real || Disk.Stat(real) is not { } status)
        {
            return Refusal(
                $"{folder} does not exist, or Lada's user may not reach it. In a container, mount it first.");
        }

        if (!status.IsFolder)
        {
            return Refusal($"{folder} is a file. Choose the folder that it lies in.");
        }

        if (real == "/" || BelongsToTheSystem(real))
        {
            return Refusal($"{folder} holds the system's own files. Choose the folder that holds your media.");
        }

        if (IsLadasOwn(real))
        {
            return Refusal($"{folder} belongs to Lada's own data or cache. Choose the folder that holds your media.");
        }

        if (Libc.Access(FileNames.ToBytes(real), Libc.MayList) != 0)
        {
            return Refusal($"Lada's user may not read {folder}. Run `chmod -R a+rX` on it, or run Lada as its owner.");
        }

        var layout = archive.Layout;
        var twin = layout.Libraries.FirstOrDefault(other => other.Id != libraryId && layout.RealFolderOf(other) == real);
        return twin is null ? null : new("path", $"{folder} is the folder of “{twin.Name}” already.", IsConflict: true);
    }

    // The default archive lies inside the data folder.
    private bool IsLadasOwn(string real)
    {
        var data = archive.Layout.DataFolder;
        var top = archive.Layout.FolderOf("");
        var isInOwnArchive = ArchivePath.IsWithin(top, data) && IsWithinReal(real, top);
        return !isInOwnArchive && (IsWithinReal(real, data) || IsWithinReal(real, cache.Path));
    }
}
