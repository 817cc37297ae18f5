using SkiaSharp;

namespace Lada.Grains.Library.Artwork;

/// <summary>What a thumbnail can be made from, best first. Both are archive paths.</summary>
/// <param name="Stamp">A digest that changes with the sources, and names the cached file.</param>
[GenerateSerializer, Immutable, Alias("picture-source")]
internal sealed record PictureSource(string Stamp, string? Picture, string? Media, double Duration)
{
    /// <summary>
    /// As EXIF numbers it. It turns a TIFF or the preview of a RAW file, whose decoders know nothing of it.
    /// </summary>
    [Id(0)] public int Orientation { get; init; } = 1;

    public Thumbnail Fitted(SKSizeI size) => new(this, size.Width, size.Height, Framing.Fit);

    public Thumbnail Cropped(SKSizeI size) => new(this, size.Width, size.Height, Framing.Crop);

    public Thumbnail Whole(int longestSide) => new(this, longestSide, longestSide, Framing.Whole);
}

internal enum Framing
{
    /// <summary>Exactly the size: cropped a little, or else over a blurred copy of itself.</summary>
    Fit,

    /// <summary>Exactly the size, however much has to be cropped.</summary>
    Crop,

    /// <summary>The whole picture in its own shape, within the size.</summary>
    Whole,
}

/// <summary>What the artwork grain describes. The request makes it, so that the work ends when the client leaves.</summary>
[GenerateSerializer, Immutable, Alias("thumbnail")]
internal sealed record Thumbnail(PictureSource Source, int Width, int Height, Framing Framing)
{
    /// <summary>Other sizes of the same whole picture, which are made along with it where decoding is slow.</summary>
    [Id(0)] public List<Thumbnail> OtherSizes { get; init; } = [];

    public SKSizeI Size => new(Width, Height);
}
