using CsCheck;
using Lada.Grains.Features.Apod;

namespace Lada.Tests.Features.Apod;

[Fast]
public class TypedDateTests
{
    private static readonly DateOnly Today = new(2026, 3, 1);

    [Theory]
    [InlineData("2024-12-07")]
    [InlineData("2024/12/7")]
    [InlineData("20241207")]
    [InlineData("ap241207")]
    [InlineData("https://apod.nasa.gov/apod/ap241207.html")]
    [InlineData("2024 December 7")]
    [InlineData("Dec. 7, 2024")]
    [InlineData("7dec2024")]
    [InlineData("Saturday, the 7th of December 2024")]
    public void The_usual_ways_to_write_a_day_are_read(string text) =>
        Assert.Equal([new TypedDate(2024, 12, 7)], TypedDate.Read(text, Today));

    [Theory]
    [InlineData("7/12/2024", "7 December 2024; 12 July 2024")]
    [InlineData("07.12.24", "7 December 2024; 12 July 2024; 24 December 2007")]
    [InlineData("241207", "24 December 2007; 7 December 2024")]
    [InlineData("25.12.2024", "25 December 2024")]
    [InlineData("12/25/99", "25 December 1999")]
    [InlineData("31/12/24", "31 December 2024")]
    [InlineData("5/5/2020", "5 May 2020")]
    [InlineData("yesterday", "28 February 2026")]
    [InlineData("sept 2024", "September 2024")]
    [InlineData("2024-09", "September 2024")]
    [InlineData("29 February", "29 February")]
    [InlineData("2023-02-29", "")]
    public void A_date_has_every_meaning_that_is_possible(string text, string meanings) =>
        Assert.Equal(meanings, string.Join("; ", TypedDate.Read(text, Today)!));

    [Theory]
    [InlineData("Mars 2020")]
    [InlineData("M31")]
    [InlineData("1987")]
    [InlineData("209458")]
    [InlineData("Apollo 11")]
    [InlineData("May")]
    public void Other_text_is_left_to_the_search_for_words(string text) => Assert.Null(TypedDate.Read(text, Today));

    [Fact]
    public void Each_meaning_is_shown_in_a_form_that_has_only_that_meaning() =>
        Gen.String[Gen.Char["001122239/-"], 1, 10].HoldsFor(text => Assert.All(
            TypedDate.Read(text, Today) ?? [],
            date => Assert.Equal([date], TypedDate.Read(date.ToString(), Today))));
}
