using System.Text;
using Lada.Grains.Features.Music;

namespace Lada.Tests.Features.Music;

[Fast]
public class TagTests
{
    [Theory]
    [InlineData(1251, "Утро в деревне|Берёза")]
    [InlineData(1251, "Intro|КИНО")]
    [InlineData(1251, "Осень (Live)|ДДТ|The Best")]
    [InlineData(1251, "Її пісня|Океан")]
    [InlineData(1253, "Τα παιδιά του Πειραιά|Μελίνα")]
    [InlineData(1255, "ירושלים של זהב|נעמי שמר")]
    [InlineData(1256, "حبيبي يا نور العين|عمرو دياب")]
    [InlineData(932, "上を向いて歩こう|坂本九")]
    [InlineData(936, "月亮代表我的心|邓丽君")]
    [InlineData(949, "강남스타일|싸이")]
    [InlineData(950, "月亮代表我的心|鄧麗君")]
    [InlineData(65001, "Jóga|Björk|日本")]
    [InlineData(1252, "It’s Oh So Quiet|Björk")]
    [InlineData(1252, "Motörhead")]
    [InlineData(1252, "Mötley Crüe|Queensrÿche|Blue Öyster Cult")]
    [InlineData(1252, "Ágætis byrjun|Sigur Rós|Við spilum endalaust")]
    [InlineData(1252, "Þú ert|Það")]
    [InlineData(1252, "Jäääär|Öö")]
    [InlineData(1252, "Hääyö")]
    [InlineData(1252, "À ça|Été")]
    [InlineData(1252, "Coração|É")]
    [InlineData(1252, "Die Ärzte|Größe")]
    [InlineData(1252, "÷|×|¡Olé!|9½")]
    [InlineData(1252, "ÅÄÖ")]
    public void Names_in_an_old_code_page_are_read_without_help_from_the_path(int page, string names) =>
        Assert.Equal(names, Repaired(page, names, "audio/music/01.mp3"));

    [Theory]
    [InlineData(1250, "Dvořák|Žalm", "Dvořák/01.mp3")]
    [InlineData(1254, "Barış Manço", "Barış Manço/01.mp3")]
    [InlineData(20866, "Кино|Звезда", "кино/01.mp3")]
    [InlineData(874, "คาราบาว", "คาราบาว/01.mp3")]
    [InlineData(1252, "Björk", "Музыка/Björk/01.mp3")]
    [InlineData(1252, "Motörhead", "Музыка/01.mp3")]
    public void A_path_with_the_same_word_names_the_code_page(int page, string names, string path) =>
        Assert.Equal(names, Repaired(page, names, path));

    [Fact]
    public void Unicode_and_ascii_are_never_changed() => Properties.AwkwardText.HoldsFor(text =>
    {
        var repaired = CodePages.RepairFor([text], "a.mp3")(text);
        Assert.True(repaired == text || (!Ascii.IsValid(text) && text.All(letter => letter <= 0xFF)));
    });

    [Theory]
    [InlineData("A1", "A", 1)]
    [InlineData("b-2", "B", 2)]
    [InlineData("C10/24", "C", 10)]
    [InlineData("AA", "AA", 1)]
    [InlineData("07/12", null, 7)]
    [InlineData("no", null, 0)]
    public void A_records_number_has_a_side(string stated, string? side, int number)
    {
        var tags = TagsOf(("track", stated));
        Assert.Equal((side, number), (tags.Side, tags.Number));
    }

    [Theory]
    [InlineData("Ann feat. Bob", "Ann; Bob", "Ann|Bob")]
    [InlineData("Ann & Bob", "Ann/Bob", "Ann|Bob")]
    [InlineData("AC/DC", "AC/DC", "AC/DC")]
    [InlineData("Ann", "", "Ann")]
    [InlineData("Cy", "Ann; Bob", "Cy")]
    public void The_artists_tag_lists_each_name(string artist, string artists, string expected) =>
        Assert.Equal(expected.Split('|'), TagsOf(("artist", artist), ("artists", artists)).Artists);

    [Fact]
    public void A_genre_counts_once_however_it_is_spelled() =>
        Assert.Equal(["Hip-Hop", "Jazz"], TagsOf(("genre", "Hip-Hop; hip hop;Jazz;Unknown; ")).Genres);

    private static Tags TagsOf(params (string, string)[] stated) =>
        TagReader.From(stated.ToDictionary().GetValueOrDefault);

    private static string Repaired(int page, string names, string path)
    {
        var misread = Array.ConvertAll(
            names.Split('|'), name => Encoding.Latin1.GetString(SavedText.Page(page).GetBytes(name)));
        return string.Join('|', misread.Select(CodePages.RepairFor(misread, path)));
    }
}
