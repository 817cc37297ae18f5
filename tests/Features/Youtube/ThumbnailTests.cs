using System.Net;
using SkiaSharp;
using static Lada.Tests.Support.TestArchive;

namespace Lada.Tests.Features.Youtube;

public class ThumbnailTests(ThumbnailTests.Library fixture) : IClassFixture<ThumbnailTests.Library>
{
    private static readonly SKColor VideoGreen = new(0, 192, 0);

    private TestLada Lada => fixture.Lada;

    [Theory]
    [InlineData("jpeg")]
    [InlineData("webp")]
    [InlineData("png")]
    [InlineData("misnamed")]
    [InlineData("upright")]
    public async Task A_picture_of_any_format_and_shape_becomes_640_by_360(string id) =>
        AssertNear(SKColors.Red, await CentreAsync(Lada, id));

    [Theory]
    [InlineData("none")]
    [InlineData("damaged")]
    public async Task A_frame_stands_in_where_there_is_no_usable_picture(string id) =>
        AssertNear(VideoGreen, await CentreAsync(Lada, id));

    [Fact]
    public async Task Sound_with_no_cover_gets_a_painted_picture() =>
        Assert.NotEqual(SKColors.Black, await CentreAsync(Lada, "sound"));

    [Fact]
    public async Task A_channel_shows_its_avatar()
    {
        Assert.Contains($"/youtube/avatar/{Channel}.jpg?v=", await Lada.Viewer.GetStringAsync($"/youtube/channel/{Channel}"));
        using var avatar = SKBitmap.Decode(await Lada.Viewer.GetByteArrayAsync($"/youtube/avatar/{Channel}.jpg"));
        AssertNear(SKColors.Blue, avatar.GetPixel(120, 120));
        Assert.Equal(HttpStatusCode.NotFound, await Lada.Viewer.StatusAsync($"/youtube/banner/{Channel}.jpg?v=../../../../lock"));
    }

    [Fact]
    public async Task Thumbnails_are_made_on_demand_cached_and_renewed()
    {
        await using var lada = new TestLada();
        var picture = Path.ChangeExtension(await lada.Archive.AddVideoAsync("v"), ".png");
        lada.Archive.Write(picture, Picture(64, 36, SKColors.Red, SKEncodedImageFormat.Png));
        await lada.StartAsync();
        Assert.False(Directory.Exists(lada.Folder["data/cache"]));
        AssertNear(SKColors.Red, await CentreAsync(lada, "v"));

        lada.Archive.Write(picture, Picture(128, 72, SKColors.Blue, SKEncodedImageFormat.Png));
        AssertNear(SKColors.Red, await CentreAsync(lada, "v"));
        await lada.Admin.ScanAsync();
        AssertNear(SKColors.Blue, await CentreAsync(lada, "v"));

        // With the cache deleted and the disk away, nothing wrong may be cached in the meantime.
        Directory.Delete(lada.Folder["data/cache"], recursive: true);
        Directory.Move(lada.Archive["youtube"], lada.Folder["away"]);
        Assert.Equal(HttpStatusCode.Redirect, await lada.Viewer.StatusAsync("/youtube/thumbnail/v.jpg"));
        Directory.Move(lada.Folder["away"], lada.Archive["youtube"]);
        AssertNear(SKColors.Blue, await CentreAsync(lada, "v"));
    }

    private static async Task<SKColor> CentreAsync(TestLada lada, string id)
    {
        using var thumbnail = SKBitmap.Decode(await lada.Viewer.GetByteArrayAsync($"/youtube/thumbnail/{id}.jpg"));
        Assert.Equal((640, 360), (thumbnail.Width, thumbnail.Height));
        return thumbnail.GetPixel(320, 180);
    }

    private static void AssertNear(SKColor expected, SKColor actual) =>
        Assert.InRange(
            Math.Abs(expected.Red - actual.Red) + Math.Abs(expected.Green - actual.Green) + Math.Abs(expected.Blue - actual.Blue),
            0,
            30);

    public sealed class Library : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            async Task AddAsync(string id, string ending, byte[] picture) =>
                archive.Write(Path.ChangeExtension(await archive.AddVideoAsync(id), null) + ending, picture);

            await AddAsync("jpeg", ".JPG", Picture(480, 360, SKColors.Red, SKEncodedImageFormat.Jpeg));
            await AddAsync("webp", ".webp", Picture(1920, 1080, SKColors.Red, SKEncodedImageFormat.Webp));
            await AddAsync("png", "-thumb.png", Picture(16, 9, SKColors.Red, SKEncodedImageFormat.Png));
            await AddAsync("misnamed", ".jpg", Picture(320, 180, SKColors.Red, SKEncodedImageFormat.Webp));
            await AddAsync("upright", ".jpg", Picture(720, 1280, SKColors.Red, SKEncodedImageFormat.Jpeg));
            await AddAsync("damaged", ".png", Picture(640, 360, SKColors.Red, SKEncodedImageFormat.Png)[..200]);
            await archive.AddVideoAsync("none");
            await archive.AddVideoAsync("sound", path: "youtube/sound.mp3");
            archive.Write("youtube/channel.info.json", Info(Channel, new { _type = "playlist" }));
            archive.Write("youtube/channel.jpg", Picture(900, 900, SKColors.Blue, SKEncodedImageFormat.Jpeg));
        }
    }
}
