using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Library.Artwork;

/// <summary>Makes every picture of the cache. A thumbnail comes from a picture, else from a frame, else it is painted.</summary>
internal sealed class ThumbnailMaker(
    PictureCache cache, PictureDecoder decoder, WholePictures wholePictures, ArchiveFiles archive, Sql sql, ILogger<ThumbnailMaker> log)
{
    /// <summary>Caches nothing if the picture cannot be made now, as when its disk is not mounted.</summary>
    public async Task EnsureAsync(Thumbnail thumbnail, CancellationToken cancel)
    {
        var source = thumbnail.Source;
        if (source.Picture is { } stored && StoredPictures.IsStored(stored))
        {
            await EnsureStoredAsync(stored, thumbnail, cancel);
            return;
        }

        var path = source.Picture ?? source.Media ?? "";
        var disk = archive.Disks.Of(path);
        try
        {
            var file = archive.Layout.FolderOf(path);
            await cache.EnsureAsync(source.Stamp, disk, () => disk.WatchAsync(StoreAsync, file, cancel), cancel);
        }
        catch (DiskNotAnsweringException)
        {
            // The disk has been named in the log once, and a page has many pictures.
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ProgramFailedException)
        {
            // Among thousands of photos some are always damaged, and each look at their album would fill the log.
            var isUsual = thumbnail.Framing == Framing.Whole && failure is not NotEnoughMemoryException;
            var level = isUsual ? LogLevel.Information : LogLevel.Warning;
            log.Log(level, "No thumbnail for {Path}: {Reason}", source.Picture ?? source.Media, failure.Message);
        }

        async Task StoreAsync(CancellationToken stop)
        {
            if (thumbnail.Framing == Framing.Whole)
            {
                await wholePictures.StoreAsync(thumbnail, stop);
            }
            else if (await MakeAsync(thumbnail, stop) is { } jpeg)
            {
                // What was made while its disk hung may be a stand-in for a file that is sound.
                disk.RequireAnswering();
                stop.ThrowIfCancellationRequested();
                cache.Store(source.Stamp, jpeg);
            }
        }
    }

    private async Task EnsureStoredAsync(string path, Thumbnail thumbnail, CancellationToken cancel)
    {
        var stamp = thumbnail.Source.Stamp;
        if (File.Exists(cache.PathOf(stamp)) || await StoredPictures.ReadAsync(sql, path) is not { } content)
        {
            return;
        }

        using var picture = new MemoryStream(content);
        if (await ScaleAsync(picture, thumbnail, cancel) is { } jpeg)
        {
            cache.Store(stamp, jpeg);
        }
    }

    private async Task<byte[]?> MakeAsync(Thumbnail thumbnail, CancellationToken cancel)
    {
        var source = thumbnail.Source;
        if (RealPathOf(source.Picture) is { } picture
            && await TryPictureAsync(picture, thumbnail, cancel) is { } scaled)
        {
            return scaled;
        }

        if (RealPathOf(source.Media) is not { } media)
        {
            return null;
        }

        // The opening is often black. But a cover, or a file shorter than it claims, has nothing later on.
        foreach (var second in new[] { Math.Min(source.Duration * 0.2, 120), 0 }.Distinct())
        {
            if (await TryFrameAsync(media, second, thumbnail, cancel) is { } frame)
            {
                return frame;
            }
        }

        return StandInPicture.Paint(thumbnail.Size, Convert.ToInt32(source.Stamp[..7], 16));
    }

    private string? RealPathOf(string? path) => path is null ? null : archive.Locate(path)?.RealPath;

    private async Task<byte[]?> TryPictureAsync(string path, Thumbnail thumbnail, CancellationToken cancel)
    {
        try
        {
            using var file = new PictureStream(path);
            var scaled = await ScaleAsync(file, thumbnail, cancel);
            file.RequireWhole();
            return scaled;
        }
        catch (IOException failure) when (failure is not NotEnoughMemoryException)
        {
            return null;
        }
    }

    private async Task<byte[]?> TryFrameAsync(string path, double second, Thumbnail thumbnail, CancellationToken cancel)
    {
        try
        {
            using var frame = new MemoryStream(await Ffmpeg.GrabFrameAsync(path, second, cancel));
            return await ScaleAsync(frame, thumbnail, cancel);
        }
        catch (ProgramFailedException)
        {
            return null;
        }
    }

    private async Task<byte[]?> ScaleAsync(Stream file, Thumbnail thumbnail, CancellationToken cancel)
    {
        using var picture = await decoder.DecodeAsync(
            file, full => Thumbnails.ScaleToFill(full, thumbnail.Size), mayBeCut: false, cancel);
        return picture is null ? null : Thumbnails.Fill(picture, thumbnail.Size, alwaysCrop: thumbnail.Framing == Framing.Crop);
    }
}
