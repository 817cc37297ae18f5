using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using SkiaSharp;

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
            await ScaleAndStoreAsync(wanted, frame, origin: null, cancel);
            return;
        }

        using var file = new PictureStream(path);
        var stated = (SKEncodedOrigin)source.Orientation;
        if (PictureTypes.IsRaw(source.Picture))
        {
            using var preview = RawPreview.Find(file)?.Read(file) ?? new MemoryStream();
            file.RequireWhole();
            await ScaleAndStoreAsync(wanted, preview, stated, cancel);
        }
        else if (PictureTypes.BeginsAsTiff(file))
        {
            var longest = wanted.OtherSizes.Append(wanted).Max(size => size.Width);
            using var page = new MemoryStream(await Ffmpeg.DecodeTiffAsync(path, longest, cancel));
            await StoreAllSizesAsync(wanted, page, stated, cancel);
        }
        else if (Heif.Is(file.SafeFileHandle))
        {
            using var upright = await Heif.DecodeAsync(file.SafeFileHandle, cancel);
            await StoreAllSizesAsync(wanted, upright, SKEncodedOrigin.TopLeft, cancel);
        }
        else
        {
            await ScaleAndStoreAsync(wanted, file, origin: null, cancel);
        }
    }

    // Another program takes a second or more to decode a picture, so that is done once for all sizes.
    private async Task StoreAllSizesAsync(
        Thumbnail wanted, Stream decoded, SKEncodedOrigin origin, CancellationToken cancel)
    {
        foreach (var size in wanted.OtherSizes.Prepend(wanted))
        {
            await ScaleAndStoreAsync(size, decoded, origin, cancel);
        }
    }

    private async Task ScaleAndStoreAsync(
        Thumbnail wanted, Stream file, SKEncodedOrigin? origin, CancellationToken cancel)
    {
        using var picture = await decoder.DecodeAsync(file, full => Thumbnails.ScaleWithin(full, wanted.Width), mayBeCut: true, cancel);
        (file as PictureStream)?.RequireWhole();
        if (picture is not null)
        {
            cache.Store(wanted.Source.Stamp, Thumbnails.Within(picture, wanted.Width, origin));
        }
    }
}
