using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;

namespace Lada.Grains.Library.Artwork;

/// <summary>Makes smaller, upright copies of photos, and of the first frames of clips.</summary>
internal sealed class WholePictures(PictureCache cache, PictureDecoder decoder, ArchiveFiles archive)
{
    public async Task StoreAsync(Thumbnail wanted, CancellationToken cancel)
    {
        var source = wanted.Source;
        if (archive.Locate(source.Picture ?? source.Media!)?.RealPath is not { } path)
        {
            return;
        }

        if (source.Picture is null)
        {
            var second = source.Duration < 3 ? 0 : 1;
            using var frame = new MemoryStream(await Ffmpeg.GrabFrameAsync(path, second, cancel));
            await ScaleAndStoreAsync(wanted, frame, isUpright: false, cancel);
            return;
        }

        using var file = new PictureStream(path);
        if (!Heif.Is(file.SafeFileHandle))
        {
            await ScaleAndStoreAsync(wanted, file, isUpright: false, cancel);
            return;
        }

        // Decoding takes a second or more, so it is done once for all sizes.
        using var upright = await Heif.DecodeAsync(file.SafeFileHandle, cancel);
        foreach (var size in wanted.OtherSizes.Prepend(wanted))
        {
            await ScaleAndStoreAsync(size, upright, isUpright: true, cancel);
        }
    }

    private async Task ScaleAndStoreAsync(Thumbnail wanted, Stream file, bool isUpright, CancellationToken cancel)
    {
        using var picture = await decoder.DecodeAsync(file, full => Thumbnails.ScaleWithin(full, wanted.Width), mayBeCut: true, cancel);
        (file as PictureStream)?.RequireWhole();
        if (picture is not null)
        {
            cache.Store(wanted.Source.Stamp, Thumbnails.Within(picture, wanted.Width, isUpright));
        }
    }
}
