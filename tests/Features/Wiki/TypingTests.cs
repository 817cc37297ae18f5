using System.Net;
using System.Text.RegularExpressions;
using Lada.Grains.Admin.Demo;
using Lada.Grains.Features.Wiki.Typing;
using Lada.Grains.Platform.Cluster;

namespace Lada.Tests.Features.Wiki;

public sealed class Bookshelf : LadaFixture
{
    internal override TestLada Lada { get; } = new TestLada().WithKiwix();

    internal override Task FillAsync(TestArchive archive)
    {
        var story = string.Concat(Enumerable.Range(10, 60).Select(day => $"<p>On day {day} the ship sailed further west.</p>"));
        archive.Write("wikis/gutenberg_en_all_2020-01.zim", new ZimWriter("Old", "eng", "", "2020-01-01")
            .Add("A/West_cover.7.html", "West", "<p>This cover has a sentence.</p>")
            .Add("A/West.7.html", "West", $"<title>West</title>{story}")
            .ToBytes());
        archive.Write("wikis/gutenberg_mul_all_2026-01.zim", new ZimWriter("New", "fra,ita", "", "2026-01-01")
            .Add("index.html", "Home", "<div id=app></div>")
            .Add("books.json", "", """{"books":[{"id":9,"title":"Ici/là","languages":["fr"]},{"id":8,"title":"Qui","languages":["it"]}]}""",
                "application/json")
            .Add("Ici-là.9", "Ici", "<html lang=fr><p>L’été était là.</p>")
            .Add("Qui.8", "Qui", "<html lang=it><p>Era già estate.</p>")
            .ToBytes());
        archive.Write("wikis/wikipedia_en_all_2026-01.zim", Dumps.Book("eng", "Moon"));
        archive.Write("wikis/album_es_all_2026-01.zim", Enumerable.Range(0, 2_000)
            .Aggregate(
                new ZimWriter("Album", "spa", "", "2026-01-01").Add("Inicio", "Inicio", "<p>Casi todo son fotos.</p>"),
                (book, number) => book.Add($"{number}.png", "", "", "image/png"))
            .ToBytes());
        foreach (var name in new[] { "c# 1", "why? 2", "100% 3", "a+b&c 4", "книга 5", "a%20b 6" })
        {
            archive.Write($"wikis/{name}.zim", Dumps.Book("ces", $"Page {name[^1]}"));
        }

        archive.Write("wikis/wikipedia_de_all_2026-01.zim", Dumps.Book("deu", "Mond"));
        return Task.CompletedTask;
    }
}

public partial class TypingTests(Bookshelf shelf) : IClassFixture<Bookshelf>
{
    private TestLada Lada => shelf.Lada;

    [Theory]
    [InlineData("lang=en&length=short", @"^(On day \d\d the ship sailed further west\. ?){3}$", "A/West.7.html")]
    [InlineData("lang=en&length=long", @"^(On day \d\d the ship sailed further west\. ?){13,16}$", "A/West.7.html")]
    [InlineData("lang=fr", "^L'été était là.$", "Ici-l%C3%A0.9")]
    [InlineData("lang=es", "^Casi todo son fotos.$", "Inicio")]
    [InlineData("lang=it", "^Era già estate.$", "Qui.8")]
    [InlineData("lang=de&book=wikipedia_en_all", "^This is Mond.$", "Mond")]
    [InlineData("book=wikipedia_en_all_2026-01", "^This is Moon.$", "Moon")]
    public async Task A_passage_has_the_chosen_language_and_length_and_links_to_its_source(string query, string passage, string source)
    {
        var page = await Lada.Viewer.GetStringAsync($"/typing?{query}");
        Assert.Matches(passage, WebUtility.HtmlDecode(Shown().Match(page).Groups[1].Value));
        Assert.Contains(page.Links(), link =>
            link.Href.StartsWith("/kiwix/", StringComparison.Ordinal) && link.Href.EndsWith($"/{source}", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_book_opens_whatever_its_file_is_named()
    {
        var books = (await Lada.Viewer.JsonAsync("/api/books")).GetProperty("items").EnumerateArray()
            .Where(book => book.Text("title")!.StartsWith("Book of Page", StringComparison.Ordinal))
            .ToList();
        using var browser = new LadaClient(Lada.Address, handler: new SocketsHttpHandler { UseProxy = false });
        Assert.Equal(6, books.Count);
        foreach (var book in books)
        {
            var address = book.Text("url")!.Replace("viewer#", "content/", StringComparison.Ordinal);
            Assert.Contains($"This is Page {book.Text("name")![^1]}.", await browser.GetStringAsync(address));
        }
    }

    [Fact]
    public async Task A_search_in_a_book_with_no_full_text_index_lists_titles()
    {
        var found = await Lada.Viewer.GetStringAsync("/kiwix/search?content=c%23_1&pattern=pag");
        Assert.Contains(found.Links(), link => link.Href.EndsWith("c%23_1/Page%201", StringComparison.Ordinal));
        var none = await Lada.Viewer.GetStringAsync("/kiwix/search?books.name=c%23_1&pattern=moon");
        Assert.Contains("No title matches", none);
    }

    [Fact]
    public async Task Results_are_checked_stored_once_and_bounded()
    {
        Assert.Equal(HttpStatusCode.BadRequest, await Lada.Viewer.StatusAsync("/typing?length=huge"));
        Assert.Equal(HttpStatusCode.BadRequest, await Lada.Viewer.StatusAsync("/typing?lang=ja"));
        Assert.Equal(HttpStatusCode.BadRequest, await SendAsync(correct: 121, milliseconds: 30_000));
        Assert.Equal(HttpStatusCode.BadRequest, await SendAsync(correct: 100, milliseconds: 0));
        Assert.All([await SendAsync(100, 30_000), await SendAsync(100, 30_000)], status => Assert.Equal(HttpStatusCode.OK, status));
        var result = Assert.Single((await Lada.Viewer.JsonAsync("/api/typing/results")).GetProperty("items").EnumerateArray());
        Assert.Equal(("40", "0.96", "/kiwix"), (result.Text("wordsPerMinute"), result.Text("accuracy"), result.Text("url")));

        // The first stored format, full, with the fastest result as its oldest.
        var stored = Enumerable.Range(1, ITypingGrain.MostResults).Select(i =>
            $$"""{"Id":"{{i}}","At":"2026-01-02T03:04:05+00:00","Language":"en","Source":"S","Url":"/kiwix/b/","Correct":{{i}},"Keystrokes":900,"Mistakes":9,"Milliseconds":60000}""");
        await SharedPostgres.ExecuteAsync(
            Lada.Database,
            $$"""
            INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload)
            VALUES ('lada', 'typing', 0, 0, 'k:old', 1, '{"Results":[{{string.Join(',', stored)}}]}')
            """);
        var history = Lada.Grains.Get<ITypingGrain>("old");
        var first = new TypingResult(
            "1", new DateTimeOffset(2026, 1, 2, 3, 4, 5, TimeSpan.Zero), "en", "S", "/kiwix/b/", 1, 900, 9, 60_000);
        Assert.Equal(first, (await history.ListAsync())[0]);
        await history.AddAsync(first with { Id = "new" });
        Assert.Equal(["498", "500"], (await history.ListAsync()).Skip(ITypingGrain.MostResults - 2).Select(one => one.Id));

        async Task<HttpStatusCode> SendAsync(int correct, int milliseconds) => (await Lada.Viewer.SubmitAsync(
            "/typing?lang=en", "/typing/results", ("id", "once"), ("lang", "en"), ("url", "javascript:x"), ("keystrokes", "125"),
            ("mistakes", "5"),
            ("correct", $"{correct}"), ("milliseconds", $"{milliseconds}"))).StatusCode;
    }

    [GeneratedRegex("id=\"passage\">(.*)</p>")]
    private static partial Regex Shown();
}
