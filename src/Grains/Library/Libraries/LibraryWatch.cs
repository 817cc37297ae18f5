using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Hosting;

namespace Lada.Grains.Library.Libraries;

/// <summary>
/// Keeps this silo's copy of the libraries and of the visitors' limits up to date, so that no request has to ask for
/// them. A change is announced to every silo; the polling is for one that has missed that.
/// </summary>
internal sealed class LibraryWatch(ArchiveLayout fromSettings, ArchiveFiles archive, LibraryTable table, Chores chores)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim turn = new(1);
    private volatile AccessLimits visitors = AccessLimits.Closed;
    private string? rowsSeen;
    private int generation;

    /// <summary>Until they have been read, visitors see nothing.</summary>
    public AccessLimits VisitorLimits => visitors;

    /// <summary>It rises whenever the libraries, or what is in them, may have changed.</summary>
    public int Generation => generation;

    public override void Dispose()
    {
        turn.Dispose();
        base.Dispose();
    }

    /// <param name="looksAtDisks">True resolves the folders' links again, even if no library has changed.</param>
    public async Task RefreshAsync(bool looksAtDisks)
    {
        await turn.WaitAsync();
        try
        {
            var (rows, limits) = await table.ReadAsync();
            visitors = limits;
            var rowsNow = Sql.ToJson(rows);
            if (looksAtDisks || rowsNow != rowsSeen)
            {
                await UseAsync(rows);
                rowsSeen = rowsNow;
                Interlocked.Increment(ref generation);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        chores.RepeatAsync("Reading the libraries", Period, () => RefreshAsync(looksAtDisks: false), stoppingToken);

    private async Task UseAsync(List<LibraryRow> rows)
    {
        var layout = fromSettings.With(rows.Select(row => row.ToLibrary(fromSettings.Libraries)).OfType<MediaLibrary>());
        var realFolders = await Task.WhenAll(layout.Roots.Select(FindRealFolderAsync));
        archive.Use(layout.WithRealFolders(realFolders));
    }

    private async Task<string> FindRealFolderAsync(ArchiveRoot root)
    {
        var disk = archive.Disks.Of(root);
        try
        {
            return await disk.RunBrieflyAsync(() => Disk.RealPath(root.Folder)) ?? root.Folder;
        }
        catch (DiskNotAnsweringException)
        {
            return disk.RealFolder;
        }
    }
}
