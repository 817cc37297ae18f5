using System.Net;
using System.Text.Json;

namespace Lada.Tests.Features.Wiki;

public sealed class LinkedLibrary : LadaFixture
{
    internal override TestLada Lada { get; } = new TestLada().WithKiwix();

    internal override async Task FillAsync(TestArchive archive)
    {
        Lada.Settings["LADA_WIKILANGS_DATABASE"] = await SharedPostgres.CreateDatabaseAsync();
        archive.Write("wikis/wikipedia_de_all_2026-01.zim", Dumps.Book("deu", "Start", "Mond", "AC/DC", "100_%_Liebe", "Was?"));
        archive.Write("wikis/wikipedia_fr_all_2015-01.zim", Dumps.Book("fra", "A/index.html", "A/Lune.html", "A/AC_DC.html"));
        archive.Write("wikis/wikipedia_sk_top_2020-01.zim", Dumps.Book("slk", "A/index", "A/Iné"));
        archive.Write("wikis/wiktionary_de_all_2026-01.zim", Dumps.Book("deu", "Start", "gift", "Hand"));
    }
}

public class LinkTests(LinkedLibrary library) : IClassFixture<LinkedLibrary>
{
    private static readonly string Pages = Dumps.Pages(
        (1, 0, "Moon", false), (2, 0, "AC/DC", false), (3, 0, "100% Love", false), (4, 0, "Earth's moon", true), (5, 14, "Moon", false),
        (6, 1, "Moon", false), (7, 0, "Édith Piaf", false), (8, 0, "A/B testing", false), (9, 0, "MOON", false), (10, 0, "What?", false));

    private static readonly string Links = Dumps.Links(
        (1, "de", "Mond"), (1, "fr", "Lune"), (1, "nb", "Månen"), (1, "sk", "Mesiac"), (1, "zh-min-nan", "Goe̍h-niû"), (2, "de", "AC/DC"),
        (2, "fr", "AC/DC"), (3, "de", "100 % Liebe"), (3, "es", "100% amor"), (3, "it", ""), (5, "de", "Kategorie:Mond"),
        (7, "de", "Édith Piaf"),
        (8, "de", "A/B-Test"), (10, "de", "Was?"), (1, "es", "Luna"));

    private TestLada Lada => library.Lada;

    [Fact]
    public async Task Links_are_local_only_where_a_book_has_the_article()
    {
        await ImportEnglishAsync();
        var links = (await Lada.Viewer.GetStringAsync("/wikilangs.php?title=Moon&lang=en&type=wiki")).Links()
            .FindAll(link => link.Class is "local" or "remote");
        Assert.Equal(
            [
                "local de_all_2026-01/Mond", "local fr_all_2015-01/A/Lune.html", "remote https://es.wikipedia.org/wiki/Luna",
                "remote https://no.wikipedia.org/wiki/M%C3%A5nen", "remote https://sk.wikipedia.org/wiki/Mesiac",
                "remote https://zh-min-nan.wikipedia.org/wiki/Goe%CC%8Dh-ni%C3%BB",
            ],
            links.Select(link => $"{link.Class} {link.Href.Split("wikipedia_")[^1]}"));
        Assert.Matches(@"Deutsch\s*Mond\s*\(in the library\)", links[0].Text);
        Assert.Matches(@"slovenčina\s*Mesiac\s*\(on the internet\)", links[4].Text);

        Assert.Equal(["de_all_2026-01/AC/DC", "fr_all_2015-01/A/AC_DC.html"], await UrlsAsync("title=AC/DC"));
        Assert.Equal(["de_all_2026-01/100_%25_Liebe", "https://es.wikipedia.org/wiki/100%25_amor"], await UrlsAsync("title=100%25+Love"));
        Assert.Equal(["de_all_2026-01/Was%3F"], await UrlsAsync("title=What%3F"));
        Assert.Null(await SharedPostgres.ExecuteAsync(Lada.Database, "SELECT nspname FROM pg_namespace WHERE nspname LIKE '%wikilangs%'"));
    }

    [Fact]
    public async Task A_title_is_found_however_it_is_written()
    {
        await ImportEnglishAsync();
        (string Name, string Value, string Title)[] cases =
        [
            ("title", "moon", "Moon"), ("title", "MOON", "MOON"), ("title", " édith_piaf ", "Édith Piaf"),
            ("title", "E\u0301dith Piaf", "Édith Piaf"),
            ("title", "100%_Love", "100% Love"), ("title", "100%25_Love", "100% Love"), ("title", "earth's moon", "Moon"),
            ("title", "category:moon", "Category:Moon"), ("title", "Kategorie:Moon", "Kategorie:Moon"),
            ("wikipath", "/kiwix/wikipedia_en_all_maxi_2024-01/A/AC/DC", "AC/DC"), ("wikipath", "wikipedia_en_all/A/Moon.html", "Moon"),
            ("wikipath", "/kiwix/content/wikipedia_en_all/100%25_Love", "100% Love"),
            ("wikipath", "/kiwix/wikipedia_en_all/What%3F", "What?"),
            ("wikipath", "http://lada/kiwix/viewer#wikipedia_en_all/%C3%89dith_Piaf#Life", "Édith Piaf"),
            ("wikipath", "/kiwix/wikipedia_en_all/A/B_testing", "A/B testing"),
            ("wikipath", "/kiwix/wikipedia_en_all/A/A/B_testing", "A/B testing"),
            ("wikipath", "https://en.m.wikipedia.org/wiki/AC/DC", "AC/DC"),
        ];
        foreach (var (name, value, title) in cases)
        {
            Assert.Equal((value, title), (value, (await Lada.Viewer.JsonAsync($"/api/wikilangs?{name}={Uri.EscapeDataString(value)}"))
                .Text("title")));
        }

        Assert.Equal(["https://de.wikipedia.org/wiki/Kategorie:Mond"], await UrlsAsync("title=Category:Moon"));
        Assert.Equal(
            """["Earth's moon"]""", (await Lada.Viewer.JsonAsync("/api/wikilangs/suggestions?title=eaR")).GetProperty("items").ToString());
        Assert.Equal(
            """["Édith Piaf"]""", (await Lada.Viewer.JsonAsync("/api/wikilangs/suggestions?title=éd")).GetProperty("items").ToString());
        Assert.Equal(0, await Lada.Viewer.TotalAsync("/api/wikilangs/suggestions?title=%25"));
    }

    [Theory]
    [InlineData("title=Moom", 404, "has no page")]
    [InlineData("title=%00%EF%BF%BE:%ED", 404, "has no page")]
    [InlineData("title=Luna&lang=es", 404, "eswiki-latest-langlinks.sql.gz")]
    [InlineData("title=Moon&type=books", 400, "type must be wiki or wiktionary")]
    [InlineData("title=Moon&lang=e'n", 400, "lang must be")]
    [InlineData("wikipath=/kiwix/small/main.html", 400, "wikipath must be")]
    [InlineData("", 200, "name=\"title\"")]
    public async Task What_cannot_be_looked_up_is_explained(string query, int status, string text)
    {
        await ImportEnglishAsync();
        using var answer = await Lada.Viewer.GetAsync($"/wikilangs.php?{query}");
        Assert.Equal(status, (int)answer.StatusCode);
        Assert.Contains(text, await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task In_wiktionary_case_matters_and_the_same_title_is_a_link()
    {
        await ImportAsync(
            Lada.AddDump("enwiktionary-1-page.sql", Dumps.Pages((1, 0, "gift", false), (2, 0, "Gift", false), (3, 0, "hand", false))),
            Lada.AddDump("enwiktionary-1-langlinks.sql", Dumps.Links((2, "pl", "Gift"))),
            Lada.AddDump("frwiktionary-1-page.sql", Dumps.Pages((1, 0, "gift", false))),
            Lada.AddDump("frwiktionary-1-langlinks.sql", Dumps.Links()));
        Assert.Equal(["de_all_2026-01/gift", "https://fr.wiktionary.org/wiki/gift"], await UrlsAsync("title=gift&type=wiktionary"));
        Assert.Equal(["https://pl.wiktionary.org/wiki/Gift"], await UrlsAsync("title=Gift&type=wiktionary"));
        Assert.Empty(await UrlsAsync("title=hand&type=wiktionary"));
        Assert.Equal(2, (await UrlsAsync("wikipath=/kiwix/wiktionary_de_all_2026-01/gift")).Length);
    }

    [Fact]
    public async Task An_import_replaces_its_editions_whole_and_a_refused_one_changes_nothing()
    {
        await ImportEnglishAsync();
        var pages = Lada.AddDump("itwiki-1-page.sql.gz", Pages);
        await ImportAsync(pages, Lada.AddDump("itwiki-1-langlinks.sql.gz", Links));
        var packed = Dumps.Gzip(Dumps.Links((1, "de", "Neu")));
        await File.WriteAllBytesAsync(Lada.Folder["itwiki-2-langlinks.sql.gz"], packed[..^4]);
        await File.WriteAllBytesAsync(Lada.Folder["itwiki-3-langlinks.sql.gz"], [.. packed[..^8], 0, 0, 0, 0, .. packed[^4..]]);
        (string[] Files, string Cause)[] refusals =
        [
            ([Lada.Folder["itwiki-2-langlinks.sql.gz"]], "itwiki-2-langlinks.sql.gz cannot be imported: it is cut short"),
            ([Lada.Folder["itwiki-3-langlinks.sql.gz"]], "gzip data is damaged"),
            ([Lada.AddDump(
                "itwiki-4-langlinks.sql", Links[..Links.IndexOf("INSERT", Links.Length - 250, StringComparison.Ordinal)])], "is missing"),
            ([Lada.AddDump("itwiki-5-langlinks.sql", Links[..^60])], "cut short, in the middle of a statement"),
            ([Lada.AddDump("langlinks.sql", Links)], "does not say which"),
            ([Lada.AddDump("itwiki-6-langlinks.sql", "")], "it is empty"),
            ([Lada.AddDump("itwiki-7-page.sql", Pages)], "hold the same table"),
            ([], "needs itwiki-DATE-langlinks.sql.gz"),
        ];
        foreach (var (files, cause) in refusals)
        {
            Assert.Contains(cause, (await Lada.Admin.ImportAsync("wikilangs", [pages, .. files])).Text("error"));
            Assert.Equal(6, (await UrlsAsync("title=Moon&lang=it")).Length);
        }

        string[] paths = [pages, Lada.Folder["itwiki-1-langlinks.sql.gz"]];
        var (code, output) = await LadaProcess.RunAsync(
            new() { ["LADA_ADMIN_TOKEN"] = LadaClient.Token, ["LADA_DATA"] = Lada.Folder["data"] },
            ["import", "wikilangs", "--languages", "FR,no", .. paths]);
        Assert.Equal((0, true), (code, output.Contains("itwiki: 9 pages, 3 links", StringComparison.Ordinal)));
        Assert.Equal(["fr_all_2015-01/A/Lune.html", "https://no.wikipedia.org/wiki/M%C3%A5nen"], await UrlsAsync("title=Moon&lang=it"));
        Assert.Contains("its target is not known", await Lada.Viewer.GetStringAsync("/wikilangs.php?title=Earth's+moon&lang=it"));
        Assert.Equal(6, (await UrlsAsync("title=Moon&lang=en")).Length);
        Assert.Equal(400, (await Lada.Admin.TryAsync(
            "POST", "/api/imports", new { kind = "wikilangs", paths, languages = (string[])["german"] })).Status);

        await Lada.Admin.CallAsync("DELETE", "/api/wikilangs/editions/itwiki");
        Assert.Equal(HttpStatusCode.NotFound, await Lada.Viewer.StatusAsync("/wikilangs.php?title=Moon&lang=it"));
    }

    [Fact]
    public async Task The_real_dumps_are_imported_or_refused_with_the_cause()
    {
        var real = Checkout.SharedData("mediawiki");
        var (pages, links) = (Path.Join(real, "rmwiki-20240301-page.sql.gz"), Path.Join(real, "invented-rmwiki-langlinks.sql"));
        Assert.EndsWith("7 links; skipped 1 row with an empty or broken title", (await ImportAsync(pages, links)).Text("summary"));
        Assert.Equal(["Zürich", "Zurich"], (await Lada.Viewer.JsonAsync("/api/wikilangs?title=turitg&lang=rm")).Each("title"));

        File.Copy(Path.Join(real, "2014-oldcolumns-page-cut.sql"), Lada.Folder["rmwiki-2014-page.sql"]);
        Assert.Contains("cut short", (await Lada.Admin.ImportAsync("wikilangs", Lada.Folder["rmwiki-2014-page.sql"], links)).Text("error"));
        Assert.Contains(
            "cut short", (await Lada.Admin.ImportAsync("wikilangs", Path.Join(real, "2014-oldcolumns-page-cut.sql"))).Text("error"));
        Assert.Contains("the table pagelinks", (await Lada.Admin.ImportAsync(
            "wikilangs", Path.Join(real, "aawiki-20260101-pagelinks.sql.gz"))).Text("error"));
        Assert.Equal(2, (await UrlsAsync("title=Turitg&lang=rm")).Length);
    }

    private async Task ImportEnglishAsync()
    {
        if (!(await Lada.IdsAsync("/api/wikilangs/editions")).Contains("enwiki"))
        {
            await ImportAsync(
                Lada.AddDump("enwiki-20260101-langlinks.sql.gz", Links),
                Lada.AddDump("enwiki-20260101-redirect.sql.gz", Dumps.Redirects((4, "Moon"))),
                Lada.AddDump("enwiki-20260101-page.sql.gz", Pages));
        }
    }

    private async Task<JsonElement> ImportAsync(params string[] paths)
    {
        var task = await Lada.Admin.ImportAsync("wikilangs", paths);
        Assert.Equal(("done", null), (task.Text("state"), task.Text("error")));
        return task;
    }

    // A local one without what stands before its book's language.
    private async Task<string[]> UrlsAsync(string query) =>
        [.. (await Lada.Viewer.JsonAsync($"/api/wikilangs?{query}")).Each("url").Select(url => url[0] == '/' ? url.Split('_', 2)[1] : url)];
}
