using CsCheck;
using Lada.Grains.Library.Libraries;

namespace Lada.Tests.Library.Libraries;

[Fast]
public class ExcludePatternTests
{
    [Theory]
    [InlineData("Incomplete", "A/incomplete/film.mkv", true)]
    [InlineData("Incomplete", "A/Incomplete Works/film.mkv", false)]
    [InlineData("Incomplete/", "A/Incomplete/film.mkv", true)]
    [InlineData("*.sample.*", "A/film.SAMPLE.mkv", true)]
    [InlineData("/Private", "Private/a.jpg", true)]
    [InlineData("./Private", "2019/Private/a.jpg", false)]
    [InlineData("Private/2019", "Private/2019/a.jpg", true)]
    [InlineData("Private/2019", "Old/Private/2019/a.jpg", false)]
    [InlineData(@" Private\2019\ ", "Private/2019/a.jpg", true)]
    [InlineData("**/Extras/**", "Extras/a.mkv", true)]
    [InlineData("**/Extras/**", "Film/Extras/a.mkv", true)]
    [InlineData("[1080p]", "[1080p]/a.mkv", true)]
    [InlineData("Season ?", "Show/Season 1/a.mkv", true)]
    [InlineData("Café", "Cafe\u0301/a.mkv", true)]
    [InlineData("*", "a.mkv", true)]
    [InlineData("*", "", false)]
    public void A_pattern_names_a_file_a_folder_or_a_path(string pattern, string path, bool isExcluded) =>
        Assert.Equal(isExcluded, ExcludePatterns.Match([pattern], path));

    [Fact]
    public void What_lies_in_an_excluded_folder_is_excluded() =>
        Gen.Select(Properties.AwkwardText, Properties.AwkwardText).HoldsFor(texts =>
        {
            var (folder, name) = texts;
            string[] patterns = [folder.Split('/')[0], "a*"];
            var isKept = !ExcludePatterns.Match(patterns, $"{folder}/{name}");
            Assert.False(ExcludePatterns.Match(patterns, folder) && isKept);
        });
}
