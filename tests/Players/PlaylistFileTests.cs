using Lada.Web.Players;

namespace Lada.Tests.Players;

public class PlaylistFileTests
{
    [Fact]
    public void No_title_can_add_a_line_to_a_playlist() => Properties.AwkwardText.HoldsFor(title =>
    {
        PlayItem[] items = [new("http://host/a", title, 1, PlayOptions.None)];
        Assert.Equal(3, PlaylistFiles.M3u(items).ReplaceLineEndings("\n").Count(letter => letter == '\n'));
        Assert.Equal(2, PlaylistFiles.Edl(items).ReplaceLineEndings("\n").Count(letter => letter == '\n'));
    });

    [Theory]
    [InlineData("http://host:8080", "/a", "vlc://host:8080/a?title=Why%3F%20A%26B&t=1.5")]
    [InlineData("https://host", "/a?sort=oldest", "vlc://https://host/a?sort=oldest&title=Why%3F%20A%26B&t=1.5")]
    public void A_vlc_link_spells_out_only_https(string origin, string url, string link) =>
        Assert.Equal(link, new PlayLinks(origin).Vlc(url, "Why? A&B", new PlayOptions(Start: 1.5)));
}
