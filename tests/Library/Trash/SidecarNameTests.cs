using Lada.Grains.Library.Trash;

namespace Lada.Tests.Library.Trash;

[Fast]
public class SidecarNameTests
{
    private static readonly SidecarNames Names = new(
        ["Film.mkv", "Film.Part2.mkv", "Mr.mp3", "IMG_1.JPG", "IMG_1.CR2", "IMG_1.edit.jpg", "feed.mp3", "abc.mkv", "abc.1080p.mkv"]);

    [Theory]
    [InlineData("Film.en.forced.srt", "Film.mkv")]
    [InlineData("FILM.NFO", "Film.mkv")]
    [InlineData("Film-poster.jpg", "Film.mkv")]
    [InlineData("Film.Part2.en.srt", "Film.Part2.mkv")]
    [InlineData("abc.refreshed.info.json", "abc.mkv")]
    [InlineData("IMG_1.JPG.xmp", "IMG_1.JPG")]
    [InlineData("IMG_1.JPG.supplemental-metadata.json", "IMG_1.JPG")]
    [InlineData("IMG_1.xmp", "IMG_1.JPG IMG_1.CR2")]
    [InlineData("IMG_1.edit.jpg", "")]
    [InlineData("Film.pdf", "")]
    [InlineData("Film_2.jpg", "")]
    [InlineData("Film-wedding.jpg", "")]
    [InlineData("Film 2.srt", "")]
    [InlineData("Mr. Robot.nfo", "")]
    [InlineData("feed.info.json", "")]
    public void A_sidecar_belongs_to_the_longest_name_that_it_begins_with(string name, string owners) =>
        Assert.Equal(owners, string.Join(' ', Names.OwnersOf(name)));
}
