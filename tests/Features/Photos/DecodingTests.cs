using System.Text;
using CsCheck;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.Processes;
using SkiaSharp;

namespace Lada.Tests.Features.Photos;

[Fast]
public sealed class DecodingTests : IAsyncDisposable
{
    private const int Width = 1_001;
    private const int Height = 603;

    // Enough for an eighth of the size, and too little for the coefficients.
    private readonly PictureDecoder tight = new(new MemoryBudget(500_000, TimeSpan.Zero));
    private readonly TempFolder folder = new();

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    [Theory]
    [InlineData("-progressive")]
    [InlineData("-progressive -sample 1x1 -quality 98")]
    [InlineData("-progressive -sample 2x1 -restart 7B")]
    [InlineData("-progressive -grayscale")]
    [InlineData("-progressive -rgb")]
    [InlineData("-scans each-alone")]
    public async Task A_progressive_jpeg_that_does_not_fit_is_read_at_an_eighth_as_libjpeg_would(string options)
    {
        var jpeg = await JpegAsync(options);
        using var preview = await DecodeAsync(tight, jpeg);
        using var reference = await DecodeAsync(new PictureDecoder(MemoryBudget.ForThisProcess()), jpeg);
        using var found = SKBitmap.FromImage(preview!.Image);
        using var expected = SKBitmap.FromImage(reference!.Image);
        Assert.Equal(expected.Info.Size, found.Info.Size);
        Assert.InRange(expected.Pixels.Zip(found.Pixels, Distance).Average(), 0, 6);
    }

    [Fact]
    public async Task A_damaged_progressive_jpeg_gives_a_preview_or_none()
    {
        var jpeg = await JpegAsync("-progressive -restart 3");
        var frame = new JpegFrame(true, Width, Height, [new(1, 2, 2, 0), new(2, 1, 1, 1), new(3, 1, 1, 1)]);
        Gen.Select(Gen.Int[0, 400], Gen.Byte).HoldsFor(
            damage =>
            {
                byte[] damaged = [.. jpeg];
                damaged[damage.Item1] = damage.Item2;
                using var preview = new JpegPreview(new MemoryStream(damaged), frame).Read(null);
                Assert.True(preview is null or { Width: 126, Height: 76 });
            },
            count: 100);
    }

    [Theory]
    [InlineData("-scans not-progressive")]
    [InlineData("-progressive -arithmetic")]
    public async Task Any_other_jpeg_of_several_scans_is_refused_for_its_coefficients(string options)
    {
        var jpeg = await JpegAsync(options);
        await Assert.ThrowsAsync<NotEnoughMemoryException>(() => DecodeAsync(tight, jpeg));
    }

    [Fact]
    public async Task A_picture_holds_its_memory_until_it_is_disposed()
    {
        var png = TestArchive.Picture(300, 200, SKColors.Red, SKEncodedImageFormat.Png);
        Assert.Null(await DecodeAsync(tight, png[..^40]));
        using (await DecodeAsync(tight, png))
        {
            Assert.True((await Assert.ThrowsAsync<NotEnoughMemoryException>(() => DecodeAsync(tight, png))).MayPass);
        }

        using var again = await DecodeAsync(tight, png);
        Assert.NotNull(again);
    }

    private static int Distance(SKColor one, SKColor other) =>
        Math.Abs(one.Red - other.Red) + Math.Abs(one.Green - other.Green) + Math.Abs(one.Blue - other.Blue);

    private static Task<DecodedPicture?> DecodeAsync(PictureDecoder decoder, byte[] file) =>
        decoder.DecodeAsync(new MemoryStream(file), _ => 1 / 8f, mayBeCut: false, CancellationToken.None);

    // Red rises to the right, green downwards, and blue falls to the right.
    private async Task<byte[]> JpegAsync(string options)
    {
        var pixels = new byte[Width * Height * 3];
        for (var i = 0; i < Width * Height; i++)
        {
            pixels[3 * i] = (byte)(i % Width / 4);
            pixels[(3 * i) + 1] = (byte)(i / Width / 3);
            pixels[(3 * i) + 2] = (byte)(255 - pixels[3 * i]);
        }

        await File.WriteAllBytesAsync(
            folder["in.ppm"], [.. Encoding.ASCII.GetBytes($"P6 {Width} {Height} 255\n"), .. pixels]);
        await File.WriteAllTextAsync(
            folder["each-alone"], "0: 0 0 0 0; 0: 1 63 0 0; 1: 0 0 0 0; 2: 0 0 0 0; 1: 1 63 0 0; 2: 1 63 0 0;");
        await File.WriteAllTextAsync(folder["not-progressive"], "0; 1; 2;");
        await Shell.RunAsync(
            ["env", "-C", folder.Path, "cjpeg", .. options.Split(' '), "-outfile", "out.jpg", "in.ppm"]);
        return await File.ReadAllBytesAsync(folder["out.jpg"]);
    }
}
