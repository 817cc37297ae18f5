using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Youtube.Comments;

/// <summary>Keeps the comments that were read last in memory, so that turning a page needs no disk.</summary>
internal sealed class CommentCache(ArchiveFiles archive, MemoryBudget budget)
{
    private const long Capacity = 64 << 20;

    // This covers the comments, and the tables with which they are put into threads.
    private const int MemoryPerByte = 4;

    // A file with no comments takes up room too.
    private const int MemoryPerFile = 1 << 10;

    private readonly Cache<string, CommentThreads> cache = new(Capacity, threads => threads.Memory + MemoryPerFile);

    /// <summary>The comments of whichever file has the most. Of equal files the first counts.</summary>
    /// <exception cref="IOException">A file is gone or cannot be read, or its disk has hung.</exception>
    public async Task<CommentThreads> FullestOfAsync(IEnumerable<CommentFile> files)
    {
        CommentThreads? fullest = null;
        foreach (var file in files)
        {
            var threads = await cache.GetAsync(file.Path, file.Stamp, () => ReadAsync(file.Path));
            if (fullest is null || threads.Count > fullest.Count)
            {
                fullest = threads;
            }
        }

        return fullest ?? CommentThreads.None;
    }

    private async Task<CommentThreads> ReadAsync(string path)
    {
        var entry = await archive.Disks.Of(path).RunAsync(() => archive.Locate(path));
        if (entry is not { Status.IsFile: true })
        {
            throw new FileNotFoundException("The file of the comments is no longer there.");
        }

        var needed = Math.Min(MemoryPerByte * entry.Status.Size, 2 * CommentReader.MostMemory);
        using var memory = await budget.ReserveAsync(needed, CancellationToken.None);
        return await entry.Disk.RunAsync(() =>
        {
            using var file = new FileStream(Disk.OpenRead(entry.RealPath), FileAccess.Read);
            return CommentReader.Read(file);
        });
    }
}
