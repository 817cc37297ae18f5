using Lada.Grains.Archive;
using Lada.Grains.Files;
using Lada.Grains.Pictures;
using Lada.Grains.Programs;
using Lada.Grains.Storage;
using Lada.Grains.Text;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Lada.Grains.Photos;

/// <summary>The longest side of a copy.</summary>
internal enum CopySize
{
    Thumbnail = 480,
    Screen = 2_048,
}

[Alias("photo-copies")]
internal interface IPhotoCopyGrain : IGrainWithStringKey
{
    /// <returns>Its stamp in the cache, where it is unless it cannot be made; null if there is no such photo.</returns>
    [Alias("make"), ResponseTimeout("00:03:00")]
    Task<string?> MakeAsync(string id, CopySize size);
}

/// <summary>One activation for each core, which bounds the memory. Lists have a grain of their own, and never wait for these.</summary>
[GrainType("photo-copies"), StatelessWorker]
internal sealed class PhotoCopyGrain(Sql sql, PhotoCopies copies) : Grain, IPhotoCopyGrain
{
    public async Task<string?> MakeAsync(string id, CopySize size) =>
        await sql.FirstAsync<Photo>("SELECT * FROM photos WHERE id = @id", new { id }) is { } photo
            ? await Task.Run(() => copies.EnsureAsync(photo, size))
            : null;
}

/// <summary>Upright JPEGs in the cache, made when first asked for.</summary>
internal sealed class PhotoCopies(PictureCache cache, ArchiveFiles archive, ILogger<PhotoCopies> log)
{
    public static string StampOf(Photo photo, CopySize size) => Digest.Of($"{photo.Stamp} {(int)size}");

    public async Task<string> EnsureAsync(Photo photo, CopySize size)
    {
        try
        {
            if (!File.Exists(cache.PathOf(StampOf(photo, size))) && archive.Locate(photo.Path) is { } file)
            {
                await MakeAsync(photo, file.RealPath, size);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ProgramFailedException)
        {
            log.LogInformation("No copy of {Path}: {Reason}", photo.Path, failure.Message);
        }

        return StampOf(photo, size);
    }

    private async Task MakeAsync(Photo photo, string path, CopySize size)
    {
        using var file = new FileStream(Disk.OpenRead(path), FileAccess.Read, bufferSize: 1 << 16);
        if (photo.Duration is { } seconds)
        {
            Keep(size, new MemoryStream(await Ffmpeg.GrabFrameAsync(path, seconds < 3 ? 0 : 1, CancellationToken.None)));
        }
        else if (Heif.Is(file.SafeFileHandle))
        {
            // Decoding takes a second or more, so it is done once for both.
            var upright = await Heif.DecodeAsync(file.SafeFileHandle);
            Array.ForEach(Enum.GetValues<CopySize>(), each => Keep(each, new MemoryStream(upright), isUpright: true));
        }
        else
        {
            Keep(size, file);
        }

        void Keep(CopySize kept, Stream picture, bool isUpright = false)
        {
            if (Thumbnails.Within(picture, (int)kept, isUpright) is { } jpeg)
            {
                WholeFile.Write(cache.PathOf(StampOf(photo, kept))!, jpeg);
            }
        }
    }
}
