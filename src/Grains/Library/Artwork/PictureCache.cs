using System.Collections.Concurrent;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Library.Artwork;

/// <summary>
/// Thumbnails and copies, made when first asked for. Whoever knows the stamp finds a cached one with no query.
/// </summary>
internal sealed class PictureCache(CacheFolder cache, ILogger<PictureCache> log) : IDisposable
{
    /// <summary>Raise it when pictures come out differently, so that the cached ones are made again.</summary>
    public const string Version = "v2";

    private static readonly int MostInProgress = Math.Max(2, Environment.ProcessorCount);

    // The one limit on pictures in progress: one for each core, which also bounds the ffmpeg processes.
    private readonly SemaphoreSlim workers = new(MostInProgress);

    // Pictures that wait for a silent disk leave that limit to the others, so each disk has one of its own too.
    private readonly ConcurrentDictionary<GuardedDisk, SemaphoreSlim> workersByDisk = [];
    private int hasDeletedOtherVersions;

    private string Folder => Path.Join(cache.Path, "thumbnails");

    /// <summary>Null if the text is no stamp.</summary>
    public string? PathOf(string? stamp) => stamp is { Length: 16 } && stamp.All(char.IsAsciiHexDigitLower)
        ? Path.Join(Folder, Version, stamp.AsSpan(0, 2), stamp + ".jpg")
        : null;

    /// <summary>
    /// Runs the work in its turn, unless the picture is cached by then or whoever asked for it has left.
    /// </summary>
    /// <param name="disk">The one that the work reads.</param>
    public async Task EnsureAsync(string stamp, GuardedDisk disk, Func<Task> make, CancellationToken cancel)
    {
        if (File.Exists(PathOf(stamp)))
        {
            return;
        }

        var ofDisk = workersByDisk.GetOrAdd(disk, _ => new SemaphoreSlim(MostInProgress));
        await ofDisk.WaitAsync(cancel);
        try
        {
            await MakeInTurnAsync(stamp, disk, make, cancel);
        }
        finally
        {
            ofDisk.Release();
        }
    }

    public void Store(string stamp, byte[] jpeg)
    {
        WholeFile.Write(PathOf(stamp)!, jpeg);
        if (Interlocked.Exchange(ref hasDeletedOtherVersions, 1) == 0)
        {
            _ = Task.Run(DeleteOtherVersions);
        }
    }

    public void Dispose() => workers.Dispose();

    private async Task MakeInTurnAsync(string stamp, GuardedDisk disk, Func<Task> make, CancellationToken cancel)
    {
        Task making;
        await workers.WaitAsync(cancel);
        try
        {
            making = File.Exists(PathOf(stamp)) ? Task.CompletedTask : make();
            while (!making.IsCompleted && disk.State == DiskState.Answering)
            {
                await making.WaitAsync(GuardedDisk.TickLength, CancellationToken.None)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            workers.Release();
        }

        await making;
    }

    // LADA_CACHE may be a folder that other programs keep thumbnails in too, so only Lada's own names count.
    private static bool IsOtherVersion(string folder)
    {
        var name = Path.GetFileName(folder);
        var isFromBeforeVersions = name.Length == 2 && name.All(char.IsAsciiHexDigitLower);
        var isVersion = name is ['v', _, ..] && name[1..].All(char.IsAsciiDigit);
        return name != Version && (isFromBeforeVersions || isVersion);
    }

    private void DeleteOtherVersions()
    {
        try
        {
            foreach (var other in Directory.GetDirectories(Folder).Where(IsOtherVersion))
            {
                Directory.Delete(other, recursive: true);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            log.LogInformation(
                "Outdated thumbnails stay in {Folder} until the next start: {Reason}", Folder, failure.Message);
        }
    }
}
