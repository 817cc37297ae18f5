using System.Text.Json;
using CsCheck;
using Lada.Grains.Features.Tmdb;
using Lada.Grains.Library.Metadata;

namespace Lada.Tests.Features.Tmdb;

public sealed class TmdbAnswerTests
{
    private const string Results =
        """
        {"results": [
            {"id": 1, "title": "Dust Devils", "release_date": "1999-01-01"},
            {"id": 2, "title": "Dust", "release_date": "1998-12-24"},
            {"id": 3, "title": "Dust!", "release_date": "1999-05-05"},
            {"id": 4, "title": "The Mill", "original_title": "Die Mühle", "release_date": "1931-01-01"},
            {"id": 5, "title": "Dust", "release_date": ""},
            {"id": 6, "name": "Moor", "first_air_date": "2010-01-01"}
        ]}
        """;

    [Theory, Fast]
    [InlineData("dust", 1999, "3")]
    [InlineData("Dust", 1997, "2")]
    [InlineData("Dust", 1990, null)]
    [InlineData("Dust", null, null)]
    [InlineData("Die Muhle", 1931, "4")]
    [InlineData("Mill", 1931, null)]
    [InlineData("Moor", null, "6")]
    public void A_result_is_taken_only_if_its_title_and_year_leave_no_doubt(string title, int? year, string? id) =>
        Assert.Equal(id, TmdbAnswers.Choose(new WorkQuery(title, year, null, null, null), JsonElement.Parse(Results)));

    [Fact, Fast]
    public void A_field_of_any_type_is_read_or_left_out()
    {
        string[] fields =
        [
            "id", "name", "release_date", "genres", "credits", "vote_average", "vote_count", "release_dates", "content_ratings",
            "aggregate_credits", "episodes", "belongs_to_collection", "overview",
        ];
        var values = Gen.OneOf(
            Properties.OneOf("null", "-1", "1e99", "7.5", "true", "[]", "[null, 3]", "{}", """{"cast": [{}, 1], "results": [{}]}"""),
            Properties.AwkwardText.Select(text => JsonSerializer.Serialize(text)));
        values.Array[fields.Length].HoldsFor(chosen =>
        {
            var pairs = fields.Zip(chosen, (field, value) => $"\"{field}\": {value}");
            var answer = JsonElement.Parse($"{{\"title\": \"Dust\", {string.Join(',', pairs)}}}");
            WorkMetadata[] works = [TmdbAnswers.ReadMovie(answer, "US"), TmdbAnswers.ReadSeries(answer, "US")];
            Assert.All(works, work => Assert.Equal("Dust", work.Title));
            Assert.All(works.SelectMany(work => work.Ratings), rating => Assert.InRange(rating.Value, 0, 10));
            Assert.Empty(TmdbAnswers.ReadEpisodes(answer, 1));
        });
    }
}
