using System.Net;

namespace Lada.Tests.Features.Youtube;

public class SearchTests(SearchTests.Library fixture) : IClassFixture<SearchTests.Library>
{
    [Theory]
    [InlineData("creme", "dessert mention")]
    [InlineData("CRÈM BRÛ", "dessert")]
    [InlineData("reme", "")]
    [InlineData("strasse", "street")]
    [InlineData("lodz", "street")]
    [InlineData("dont", "street")]
    [InlineData("don't", "street")]
    [InlineData("МОСК", "travel")]
    [InlineData("京都", "travel")]
    [InlineData("都", "travel")]
    [InlineData("the", "mention")]
    [InlineData("tagged", "travel")]
    [InlineData("finale", "travel")]
    [InlineData("kitchen brulee", "dessert")]
    [InlineData("creme travel", "")]
    [InlineData("'; DROP TABLE videos; -- \\ & | ! :* \0", "")]
    [InlineData("?!", "")]
    public async Task Search_ignores_case_and_accents_and_matches_beginnings(string text, string ids)
    {
        var found = await fixture.Lada.Viewer.JsonAsync($"/api/videos?q={Uri.EscapeDataString(text)}");
        Assert.Equal(ids, string.Join(' ', found.Each("id")));
        Assert.Equal($"{found.Each("id").Length}", found.Text("total"));
    }

    [Fact]
    public async Task The_search_page_also_finds_channels()
    {
        var links = (await fixture.Lada.Viewer.GetStringAsync("/search?q=kitch")).Links().ConvertAll(link => link.Href);
        Assert.True(links.IndexOf("/youtube/channel/UCkitchen") < links.IndexOf("/youtube/video/dessert"));
        Assert.Contains("Nothing matches", await fixture.Lada.Viewer.GetStringAsync("/search?q=zzz"));
        Assert.Equal(HttpStatusCode.BadRequest, await fixture.Lada.Viewer.StatusAsync("/search?q=" + new string('a', 201)));
    }

    [Fact]
    public async Task After_many_changes_every_search_agrees_with_reading_all_the_texts()
    {
        await using var lada = await new TestLada().StartAsync();
        var random = new Random(7);
        var videos = new Dictionary<int, (string Title, string Description)>();
        string Word() => new(random.GetItems("aabbc".AsSpan(), random.Next(2, 7)));

        // Enough scans that the index is compacted on the way.
        for (var round = 0; round < 30; round++)
        {
            foreach (var number in Enumerable.Range(0, 20).Select(_ => random.Next(400)))
            {
                videos[number] = ($"{Word()} {Word()}", $"{Word()} {Word()} {Word()} {round}");
                await lada.Archive.AddVideoAsync(
                    $"v{number}",
                    new
                    {
                        title = videos[number].Title,
                        description = videos[number].Description,
                        channel = "x",
                        upload_date = $"{1801 + number}0101",
                    });
            }

            await lada.Admin.ScanAsync();
            Assert.Equal(videos.Count, await lada.Viewer.TotalAsync("/api/videos?q=x"));
        }

        Assert.NotEqual(
            0L,
            await SharedPostgres.ExecuteAsync(lada.Database, "SELECT count(*) FROM word_postings WHERE bucket % 256 > 0"));
        foreach (var query in Enumerable.Range(0, 120).Select(i => i % 3 == 0 ? $"{Word()} {Word()[..2]}" : Word()).Append("a"))
        {
            bool Matches(string text) =>
                query.Split(' ').All(term => text.Split(' ').Any(word => word.StartsWith(term, StringComparison.Ordinal)));
            var expected = videos.Where(video => Matches($"{video.Value.Title} {video.Value.Description}"))
                .OrderByDescending(video => (Matches(video.Value.Title), video.Key)).Select(video => $"v{video.Key}").ToList();
            var offset = random.Next(2) * random.Next(expected.Count + 1);
            var found = await lada.Viewer.JsonAsync($"/api/videos?q={query}&limit=10&offset={offset}");
            Assert.Equal(expected.Skip(offset).Take(10), found.Each("id"));
            Assert.Equal($"{expected.Count}", found.Text("total"));
        }
    }

    [Fact]
    public async Task Deep_pages_carry_on_where_the_first_ones_end_and_follow_a_change()
    {
        await using var lada = await new TestLada().StartAsync();
        const string Seed =
            """
            INSERT INTO channels (id, title, title_key, words, video_count) VALUES ('c', 'C', 'c', '', 2100);
            INSERT INTO videos SELECT 'v' || i, i, 'youtube', true, 'c', 'V', 'v', NULL, now() - i * interval '1 day', now(), i % 7, 0,
                false, 'v.mkv', 0, 0, false, '' FROM generate_series(1, 2100) AS i;
            UPDATE video_revision SET revision = revision + 1
            """;
        await SharedPostgres.ExecuteAsync(lada.Database, Seed);
        foreach (var list in new[] { "/api/videos?sort=newest", "/api/videos?sort=longest", "/api/channels/c/videos?sort=oldest" })
        {
            Assert.Equal((await lada.IdsAsync($"{list}&offset=1990&limit=200"))[60..], await lada.IdsAsync($"{list}&offset=2050"));
        }

        Assert.Equal(["v2100"], await lada.IdsAsync("/api/videos?offset=2099"));
        await SharedPostgres.ExecuteAsync(
            lada.Database, "DELETE FROM videos WHERE number = 1; UPDATE video_revision SET revision = revision + 1");
        Assert.Equal(["v2100"], await lada.IdsAsync("/api/videos?offset=2098"));
        Assert.Equal(["v2"], await lada.IdsAsync("/api/channels/c/videos?sort=oldest&offset=2098"));
    }

    public sealed class Library : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            await archive.AddVideoAsync(
                "dessert",
                new
                {
                    title = "Crème Brûlée",
                    channel = "Kitchen",
                    channel_id = "UCkitchen",
                    upload_date = "20010101",
                });
            await archive.AddVideoAsync(
                "mention",
                new
                {
                    title = "The newer one",
                    description = "With creme fraiche.",
                    upload_date = "20240101",
                });
            await archive.AddVideoAsync("street", new { title = "Straße in Łódź: don’t go" });
            await archive.AddVideoAsync(
                "travel",
                new
                {
                    title = "Москва 東京都",
                    tags = new[] { "tagged" },
                    chapters = new[] { new { start_time = 1, title = "Finale" } },
                });
        }
    }
}
