using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Photos;

/// <summary>The longest side of a copy.</summary>
internal enum CopySize
{
    Thumbnail = 480,
    Screen = 2_048,
}

[Alias("photo-copies")]
internal interface IPhotoCopyGrain : IGrainWithStringKey
{
    [Alias("find")]
    Task<Photo?> FindAsync(string id);
}

[GrainType("photo-copies"), StatelessWorker]
internal sealed class PhotoCopyGrain(Sql sql) : Grain, IPhotoCopyGrain
{
    public Task<Photo?> FindAsync(string id) =>
        sql.FirstAsync<Photo>("SELECT * FROM photos WHERE id = @id", new { id });
}

/// <summary>Upright JPEGs in the cache, made when first asked for.</summary>
internal sealed class PhotoCopies(
    IGrainFactory grains, PictureCache cache, PictureDecoder decoder, ArchiveFiles archive, ILogger<PhotoCopies> log)
{
    // Browsers keep a copy for as long as its stamp stays, so the cache's version is part of that.
    public static string StampOf(Photo photo, CopySize size) =>
        Digest.Of($"{photo.Stamp} {(int)size} {PictureCache.Version}");

    /// <returns>Its stamp in the cache, where it is unless it cannot be made; null if there is no such photo.</returns>
    public async Task<string?> EnsureAsync(string id, CopySize size, CancellationToken cancel)
    {
        if (await grains.Get<IPhotoCopyGrain>().FindAsync(id) is not { } photo)
        {
            return null;
        }

        var stamp = StampOf(photo, size);
        try
        {
            await cache.EnsureAsync(stamp, () => MakeAsync(photo, size, cancel), cancel);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ProgramFailedException)
        {
            var level = failure is NotEnoughMemoryException ? LogLevel.Warning : LogLevel.Information;
            log.Log(level, "No copy of {Path}: {Reason}", photo.Path, failure.Message);
        }

        return stamp;
    }

    private async Task MakeAsync(Photo photo, CopySize size, CancellationToken cancel)
    {
        if (archive.Locate(photo.Path)?.RealPath is not { } path)
        {
            return;
        }

        using var file = new FileStream(Disk.OpenRead(path), FileAccess.Read, bufferSize: 1 << 16);
        if (photo.Duration is { } seconds)
        {
            await KeepAsync(size, new MemoryStream(await Ffmpeg.GrabFrameAsync(path, seconds < 3 ? 0 : 1, cancel)));
        }
        else if (Heif.Is(file.SafeFileHandle))
        {
            // Decoding takes a second or more, so it is done once for both.
            using var upright = await Heif.DecodeAsync(file.SafeFileHandle, cancel);
            foreach (var each in Enum.GetValues<CopySize>())
            {
                await KeepAsync(each, upright, isUpright: true);
            }
        }
        else
        {
            await KeepAsync(size, file);
        }

        async Task KeepAsync(CopySize kept, Stream source, bool isUpright = false)
        {
            using var picture = await decoder.DecodeAsync(
                source, full => Thumbnails.ScaleWithin(full, (int)kept), mayBeCut: true, cancel);
            if (picture is not null)
            {
                cache.Store(StampOf(photo, kept), Thumbnails.Within(picture, (int)kept, isUpright));
            }
        }
    }
}
