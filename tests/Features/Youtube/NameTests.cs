using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Pages;

namespace Lada.Tests.Features.Youtube;

[Fast]
public class NameTests
{
    [Theory]
    [InlineData("dQw4w9WgXcQ", "dQw4w9WgXcQ", "dQw4w9WgXcQ")]
    [InlineData("A title [-Q_4w9WgXcQ]", "-Q_4w9WgXcQ", "A title")]
    [InlineData("Why？ A⧸B： [live] [dQw4w9WgXcQ]", "dQw4w9WgXcQ", "Why? A/B: [live]")]
    [InlineData("Old style-dQw4w9WgXcQ", "dQw4w9WgXcQ", "Old style")]
    [InlineData("A stream [v1234567890123]", "v1234567890123", "A stream")]
    [InlineData("[dQw4w9WgXcQ]", "dQw4w9WgXcQ", "dQw4w9WgXcQ")]
    [InlineData("Holiday-Photographs", null, "Holiday-Photographs")]
    [InlineData("Film [1080p]", null, "Film [1080p]")]
    [InlineData("Song [Official]", null, "Song [Official]")]
    public void A_name_gives_its_id_and_title(string stem, string? id, string title) =>
        Assert.Equal((id, title), VideoNames.Read(stem));

    [Theory]
    [InlineData("a.mkv", "a", 0)]
    [InlineData("a.1080p.mkv", "a", 1080)]
    [InlineData("a.1080P.INFO.JSON", "a", 1080)]
    [InlineData("a 1080p.mkv", "a 1080p", 0)]
    [InlineData("v1.2.webm", "v1.2", 0)]
    public void A_copy_shares_its_videos_stem(string name, string stem, int height) =>
        Assert.Equal((stem, height), VideoNames.Split(name));

    [Fact]
    public void Any_id_becomes_one_that_fits_an_address() => Properties.AwkwardText.HoldsFor(text =>
    {
        Assert.True(Ids.IsPossible(Ids.From(text)));
        Assert.NotEqual(Ids.From(text + "."), Ids.From(text + "/"));
    });

    [Theory]
    [InlineData(3840, 2160, "4K (3840x2160)")]
    [InlineData(2160, 3840, "4K (2160x3840)")]
    [InlineData(1920, 800, "1080p (1920x800)")]
    [InlineData(2540, 1440, "1440p (2540x1440)")]
    [InlineData(3840, 1080, "3840x1080")]
    [InlineData(2880, 5120, "2880x5120")]
    public void A_resolution_has_its_usual_name(int width, int height, string name) =>
        Assert.Equal(name, Resolutions.InFull(width, height));
}
