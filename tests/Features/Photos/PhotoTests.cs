using System.Net;
using System.Text.Json;
using Lada.Grains.Features.Photos;
using SkiaSharp;

namespace Lada.Tests.Features.Photos;

public class PhotoTests
{
    [Theory, Fast]
    [InlineData("IMG_20190812_101500.jpg", "2019-08-12T10:15:00")]
    [InlineData("PXL_20210102_030405678.jpg", "2021-01-02T03:04:05")]
    [InlineData("IMG-20190812-WA0001.jpg", "2019-08-12T00:00:00")]
    [InlineData("Screenshot 2019-08-12 at 10.15.00.png", "2019-08-12T10:15:00")]
    [InlineData("20191332.jpg", null)]
    [InlineData("1201908125.jpg", null)]
    public void A_date_is_read_from_a_name(string name, string? date) => Assert.Equal(date, PhotoDates.FromName(name)?.ToString("s"));

    [Fact]
    public async Task Folders_with_any_names_are_albums_and_nothing_is_written_there()
    {
        await using var lada = new TestLada();
        var picture = TestArchive.Picture(900, 600, SKColors.Teal, SKEncodedImageFormat.Jpeg);
        Array.ForEach(["Été #1, 100%?/b 2020-05-02.JPG", "Été #1, 100%?/deep/2021-01-01.jpg", "a 2019-01-01.jpg"], name =>
            lada.Archive.Write($"photos/{name}", picture));
        lada.Archive.Write("photos/broken.jpg", "No picture");
        await lada.Archive.AddMediaAsync("photos/VID_20220304_050607.mp4");
        var before = await lada.Archive.ListingAsync();
        await lada.StartAsync();

        var timeline = await lada.Viewer.JsonAsync("/api/photos");
        Assert.Equal(["2022", "2021", "2020", "2019"], timeline.Each("date").Select(date => date[..4]));
        Assert.Equal(["photos/broken.jpg"], (await lada.ProblemsAsync()).Keys);
        Assert.Equal(1, await lada.Viewer.TotalAsync("/api/photos?year=2020"));
        var album = Assert.Single((await lada.Viewer.GetStringAsync("/photos/albums")).Links(), link => link.Class == "name");
        Assert.Equal(["deep"], (await lada.Viewer.GetStringAsync(album.Href)).CardTitles());
        using var video = SKBitmap.Decode(await lada.Viewer.GetByteArrayAsync(timeline.Each("thumbnail")[0]));
        using var small = SKBitmap.Decode(await lada.Viewer.GetByteArrayAsync(timeline.Each("thumbnail")[1]));
        Assert.Equal((480, 480, 320), (video.Width, small.Width, small.Height));
        Assert.Equal("/photos", $"{(await lada.Viewer.GetAsync("/piwigo/index.php")).Headers.Location}");
        Assert.Equal(HttpStatusCode.NotFound, await lada.Viewer.StatusAsync("/photos/albums/none"));
        Assert.Equal(before, await lada.Archive.ListingAsync());
    }

    [Fact]
    public async Task Real_photos_match_their_expected_fields_and_come_out_upright()
    {
        var real = Checkout.SharedData("photos");
        await using var lada = await new TestLada { Settings = { ["LADA_ROOTS__PHOTOS"] = real } }.StartAsync();
        var photos = (await lada.Viewer.JsonAsync("/api/photos")).GetProperty("items").EnumerateArray()
            .ToDictionary(one => one.Text("path")![7..]);
        foreach (var row in File.ReadLines(Path.Join(real, "expected.tsv")).Skip(1).Select(line => line.Split('\t')))
        {
            var photo = photos[row[0]];
            string[] read =
            [
                row[0], photo.Text("model") ?? "", photo.Text("orientation")!,
                photo.Text("taken")?.Replace('-', ':').Replace('T', ' ') ?? "",
                photo.Text("offset") ?? "", Degrees(photo, "lat"), Degrees(photo, "lon"),
            ];
            Assert.Equal(row, read);
        }

        using var upright = await ThumbnailAsync("Landscape_1.jpg");
        for (var orientation = 2; orientation <= 8; orientation++)
        {
            using var turned = await ThumbnailAsync($"Landscape_{orientation}.jpg");
            Assert.Equal(upright.Info.Size, turned.Info.Size);
            Assert.InRange(upright.Pixels.Zip(turned.Pixels, (one, other) => Math.Abs(one.Green - other.Green)).Average(), 0, 8);
        }

        using var phone = await ThumbnailAsync("iphone_13_pro_max.HEIC");
        Assert.Equal((360, 480), (phone.Width, phone.Height));
        Assert.Contains(
            "mlat=-0.3713&amp;mlon=36.056417", await lada.Viewer.GetStringAsync($"/photos/view/{photos["Kodak_CX7530.jpg"].Text("id")}"));

        async Task<SKBitmap> ThumbnailAsync(string name) =>
            SKBitmap.Decode(await lada.Viewer.GetByteArrayAsync(photos[name].Text("thumbnail")));

        static string Degrees(JsonElement photo, string name) =>
            photo.Text(name) is null ? "" : FormattableString.Invariant($"{photo.GetProperty(name).GetDouble():0.000000}");
    }
}
