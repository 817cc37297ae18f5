using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Drop;

/// <summary>
/// Keeps count of the files and bytes in the drop's folder, so that a small upload need not list it.
/// The folder's time of change tells when someone else has been there, such as another silo that shares it.
/// </summary>
/// <param name="list">Lists the folder.</param>
/// <param name="isGrowing">True for a file that someone else is writing. That leaves the folder's time alone.</param>
internal sealed class DropUsage(string folder, Func<List<FolderEntry>> list, Predicate<FolderEntry> isGrowing)
{
    private readonly Lock gate = new();
    private int files;
    private long bytes;

    // The folder's time of change when the count was last right; null if the count cannot be trusted.
    private DateTime? countedAt;

    /// <summary>How often the folder has been listed.</summary>
    public int Listings { get; private set; }

    private bool IsCurrent => countedAt is not null && countedAt == Disk.Stat(folder)?.Modified;

    /// <summary>With the unfinished uploads.</summary>
    public (int Files, long Bytes) Measure()
    {
        lock (gate)
        {
            if (!IsCurrent)
            {
                Recount();
            }

            return (files, bytes);
        }
    }

    /// <returns>The folder's files.</returns>
    public List<FolderEntry> Recount()
    {
        lock (gate)
        {
            var changedAt = Disk.Stat(folder)?.Modified;
            var entries = list();
            Listings++;
            files = entries.Count;
            bytes = entries.Sum(entry => entry.Size);
            countedAt = entries.Exists(isGrowing) ? null : changedAt;
            return entries;
        }
    }

    /// <summary>Makes a change to the folder, and counts it. If it throws, the folder is listed again.</summary>
    public void Change(int addedFiles, long addedBytes, Action change)
    {
        lock (gate)
        {
            var wasCurrent = IsCurrent;
            countedAt = null;
            change();
            files += addedFiles;
            bytes += addedBytes;
            countedAt = wasCurrent ? Disk.Stat(folder)?.Modified : null;
        }
    }
}
