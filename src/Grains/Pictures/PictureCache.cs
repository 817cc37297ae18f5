using Lada.Grains.Archive;
using Lada.Grains.Files;
using Lada.Grains.Programs;
using Microsoft.Extensions.Logging;
using SkiaSharp;

namespace Lada.Grains.Pictures;

/// <summary>What a thumbnail can be made from, best first. Both are archive paths.</summary>
/// <param name="Stamp">A digest that changes with the sources, and names the cached file.</param>
internal sealed record PictureSource(string Stamp, string? Picture, string? Media, double Duration);

/// <summary>Thumbnails, made when first asked for. Whoever knows the stamp finds a cached one with no query.</summary>
internal sealed class PictureCache(CacheFolder cache, ArchiveFiles archive, ILogger<PictureCache> log)
{
    /// <summary>Null if the text is no stamp.</summary>
    public string? PathOf(string? stamp) => stamp is { Length: 16 } && stamp.All(char.IsAsciiHexDigitLower)
        ? Path.Join(cache.Path, "thumbnails", stamp.AsSpan(0, 2), stamp + ".jpg")
        : null;

    /// <summary>Caches nothing if the picture cannot be made now, as when its disk is not mounted.</summary>
    public async Task EnsureAsync(PictureSource source, SKSizeI size, bool alwaysCrop)
    {
        var path = PathOf(source.Stamp)!;
        try
        {
            if (!File.Exists(path) && await MakeAsync(source, size, alwaysCrop) is { } jpeg)
            {
                WholeFile.Write(path, jpeg);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            log.LogWarning("No thumbnail for {Path}: {Reason}", source.Picture ?? source.Media, failure.Message);
        }
    }

    private async Task<byte[]?> MakeAsync(PictureSource source, SKSizeI size, bool alwaysCrop)
    {
        if (RealPathOf(source.Picture) is { } picture && TryPicture(picture, size, alwaysCrop) is { } scaled)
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
            if (await TryFrameAsync(media, second, size, alwaysCrop) is { } frame)
            {
                return frame;
            }
        }

        return StandInPicture.Paint(size, Convert.ToInt32(source.Stamp[..7], 16));
    }

    private string? RealPathOf(string? path) => path is null ? null : archive.Locate(path)?.RealPath;

    private static byte[]? TryPicture(string path, SKSizeI size, bool alwaysCrop)
    {
        try
        {
            return Thumbnails.FromFile(path, size, alwaysCrop);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static async Task<byte[]?> TryFrameAsync(string path, double second, SKSizeI size, bool alwaysCrop)
    {
        try
        {
            using var frame = new MemoryStream(await Ffmpeg.GrabFrameAsync(path, second, CancellationToken.None));
            return Thumbnails.From(frame, size, alwaysCrop);
        }
        catch (ProgramFailedException)
        {
            return null;
        }
    }
}
