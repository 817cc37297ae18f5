using System.Net;
using Lada.Tests.Features.Music;
using SkiaSharp;

namespace Lada.Tests.Features.Photos;

[Collection(nameof(MusicAndPhotos))]
public class PhotoLibraryTests(MusicAndPhotos home)
{
    private TestLada Lada => home.Lada;

    [Theory]
    [InlineData("raw.NEF", true)]
    [InlineData("scan.tif", false)]
    public async Task A_raw_file_and_a_tiff_are_shown_upright(string name, bool isDarkAtTheTop)
    {
        var photos = (await Lada.Viewer.JsonAsync("/api/photos?album=Kinds")).GetProperty("items").EnumerateArray();
        var photo = photos.Single(one => one.Text("path") == $"photos/Kinds/{name}");
        using var shown = SKBitmap.Decode(await Lada.Viewer.GetByteArrayAsync(photo.Text("screen")));

        Assert.Equal(
            ("2020-01-02T03:04:05", "20", "40"), (photo.Text("taken"), photo.Text("width"), photo.Text("height")));
        Assert.Equal((20, 40), (shown.Width, shown.Height));
        Assert.Equal(
            (isDarkAtTheTop, !isDarkAtTheTop), (shown.GetPixel(10, 5).Red < 50, shown.GetPixel(10, 35).Red < 50));
    }

    [Fact]
    public async Task What_cannot_be_read_is_named()
    {
        var problems = await Lada.ProblemsAsync();
        Assert.Contains("no JPEG preview", problems["photos/Kinds/bare.dng"]);
        Assert.Contains("no valid XML", problems["photos/Kinds/raw.xmp"]);
    }

    [Fact]
    public async Task A_further_library_is_an_album_under_its_name()
    {
        var (_, library) = await home.ChildAsync();
        var top = await Lada.Admin.GetStringAsync("/photos/albums");
        Assert.Equal(["Our snaps", "Kinds", "Secret"], top.CardTitles());

        var inside = await Lada.Admin.GetStringAsync(top.Links().First(link => link.Class == "name").Href);
        var zoo = await Lada.Admin.GetStringAsync(inside.Links().Single(link => link.Class == "name").Href);
        Assert.Contains(zoo.Links(), link => link.Text == "Our snaps");
        Assert.Equal(1, await Lada.Admin.TotalAsync($"/api/photos?library={library}&album=Zoo"));
        Assert.Equal(["Our snaps"], (await Lada.Admin.GetStringAsync("/search?q=snaps")).CardTitles());
    }

    [Fact]
    public async Task A_limited_account_sees_only_its_own_photos()
    {
        var (child, _) = await home.ChildAsync();
        var secret = await Lada.Admin.JsonAsync("/api/photos?album=Secret");
        var own = Assert.Single((await child.JsonAsync("/api/photos")).Each("id"));

        Assert.Equal(["Our snaps"], (await child.GetStringAsync("/photos/albums")).CardTitles());
        Assert.DoesNotContain("year=", await child.GetStringAsync("/photos"));
        Assert.DoesNotContain("data-picture", await child.GetStringAsync($"/photos/view/{own}"));
        Assert.Empty((await child.GetStringAsync("/search?q=secret")).CardTitles());
        foreach (var address in (string[])["/photos/albums/Secret", $"/photos/view/{secret.Each("id")[0]}", secret.Each("screen")[0]])
        {
            Assert.Equal(HttpStatusCode.OK, await Lada.Admin.StatusAsync(address));
            Assert.Equal(HttpStatusCode.NotFound, await child.StatusAsync(address));
        }
    }
}
