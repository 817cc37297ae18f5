using CsCheck;
using Lada.Grains.Features.Maps.Search;

namespace Lada.Tests.Features.Maps;

[Fast]
public class NameKeyTests
{
    [Theory]
    [InlineData("Schaaner Straße", "schaanerstr.")]
    [InlineData("Städtle", "STAEDTLE")]
    [InlineData("Sankt Gallen", "St. Gallen")]
    [InlineData("Boulevard du Larvotto", "bd Larvotto")]
    [InlineData("Rue de l’Église", "rue eglise")]
    [InlineData("North Main Street", "N Main St")]
    [InlineData("Cafe\u0301", "Café")]
    public void Ways_to_write_one_name_have_one_key(string one, string other) =>
        Assert.Equal(NameKeys.Key(NameKeys.Words(one)), NameKeys.Key(NameKeys.Words(other)));

    [Theory]
    [InlineData("av. meritxell", "Avinguda Meritxell", true)]
    [InlineData("Ctra. de la Comella", "Carretera de la Comella", true)]
    [InlineData("c/ escalls", "Carrer dels Escalls", true)]
    [InlineData("pg. de gracia", "Passeig de Gràcia", true)]
    [InlineData("nám. Míru", "náměstí Míru", true)]
    [InlineData("просп. Мира", "проспект Мира", true)]
    [InlineData("avinguda meritxell", "Av. Meritxell", true)]
    [InlineData("carrer meritxell", "Avinguda Meritxell", false)]
    [InlineData("av. 9 julio", "Avenida 91 de Julio", false)]
    [InlineData("parkland road", "Park Road", false)]
    public void Any_word_of_a_name_may_be_abbreviated(string typed, string name, bool isMatch)
    {
        var words = NameKeys.Words(typed);
        var readings = Abbreviations.ReadingsOf(words, name);
        Assert.Equal(isMatch, readings.Exists(reading => reading.First == 0 && reading.End == words.Length));
    }

    [Theory]
    [InlineData("11 a", "11a")]
    [InlineData("38D", "38d")]
    [InlineData("56;58", "56 58")]
    [InlineData("1-3", "1 3 1-3")]
    [InlineData("12/4", "12-4")]
    public void A_house_has_each_number_that_its_tag_names(string tag, string numbers) =>
        Assert.Equal(numbers.Split(' '), NameKeys.Numbers(tag));

    [Fact]
    public void Any_name_can_be_stored_and_is_among_its_own_spellings() => Properties.AwkwardText.HoldsFor(text =>
    {
        var words = NameKeys.Words(text);
        Assert.DoesNotContain('\0', NameKeys.Key(words));
        Assert.Equal(words.Length > 0, NameKeys.Spellings(words).Contains((NameKeys.Key(words), true)));
    });

    [Fact]
    public void Each_single_typo_is_undone_by_one_edit() =>
        Gen.Select(Gen.String[Gen.Char['a', 'z'], 4, 12], Gen.Int[0, 99], Gen.Char['a', 'z']).HoldsFor(given =>
        {
            var (word, at, letter) = (given.Item1, given.Item2 % given.Item1.Length, $"{given.Item3}");
            string[] typos =
            [
                word.Remove(at, 1), word.Insert(at, letter), word + letter, word.Remove(at, 1).Insert(at, letter),
                word.Remove(at, 1).Insert(Math.Max(0, at - 1), $"{word[at]}"),
            ];
            Assert.All(typos.Where(typo => typo != word), typo => Assert.Contains(word, Readings.OneEditFrom(typo)));
        });
}
