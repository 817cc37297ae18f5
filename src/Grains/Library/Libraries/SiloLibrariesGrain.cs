using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Libraries;

/// <summary>How one silo finds a library's folder.</summary>
internal enum FolderState
{
    Filled,
    Empty,
    Absent,
    Unreadable,
    NotAnswering,
}

[Alias("silo-libraries")]
internal interface ISiloLibrariesGrain : IGrainWithStringKey
{
    [Alias("refresh")]
    Task<bool> RefreshAsync();

    /// <summary>By library id.</summary>
    [Alias("look")]
    Task<Dictionary<string, FolderState>> LookAsync();
}

/// <summary>The libraries as one silo has them. <see cref="SiloLibraries"/> places one such grain on each.</summary>
[GrainType("silo-libraries"), Reentrant]
internal sealed class SiloLibrariesGrain(LibraryWatch watch, ArchiveFiles archive) : Grain, ISiloLibrariesGrain
{
    public async Task<bool> RefreshAsync()
    {
        await watch.RefreshAsync(looksAtDisks: true);
        return true;
    }

    public async Task<Dictionary<string, FolderState>> LookAsync()
    {
        var libraries = archive.Layout.Libraries;
        var states = await Task.WhenAll(libraries.Select(LookAtAsync));
        return libraries.Zip(states).ToDictionary(pair => pair.First.Id, pair => pair.Second);
    }

    private static FolderState StateOf(string folder)
    {
        if (Disk.Stat(folder) is not { IsFolder: true })
        {
            return FolderState.Absent;
        }

        try
        {
            return MountGuard.HasFiles(folder) ? FolderState.Filled : FolderState.Empty;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return FolderState.Unreadable;
        }
    }

    private async Task<FolderState> LookAtAsync(MediaLibrary library)
    {
        try
        {
            return await archive.Disks.Of(library.Root).RunBrieflyAsync(() => StateOf(library.Folder));
        }
        catch (DiskNotAnsweringException)
        {
            return FolderState.NotAnswering;
        }
    }
}
