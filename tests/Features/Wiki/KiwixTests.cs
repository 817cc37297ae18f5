using System.Diagnostics;
using System.Net;
using System.Text;
using Lada.Grains.Features.Wiki.Kiwix;

namespace Lada.Tests.Features.Wiki;

public class KiwixTests
{
    [Fact]
    public async Task Files_are_served_as_they_come_and_go_and_a_bad_one_hides_no_other()
    {
        await using var lada = await new TestLada().WithKiwix().StartAsync();
        Assert.Contains("No books yet", await lada.Viewer.GetStringAsync("/kiwix/"));
        Assert.Equal(HttpStatusCode.NotFound, await lada.Viewer.StatusAsync("/kiwix/one/Start"));

        var (one, two, three) = (Dumps.Book("eng", "Start", "50%/x"), Dumps.Book("deu", "Zwei"), Dumps.Book("fra", "Trois"));
        lada.Archive.Write("wikis/One Book_2026-01.ZIM", one);
        Assert.Contains("This is 50%/x.", await lada.Viewer.GetStringAsync("/kiwix/raw/one_book/content/50%25%2Fx"));

        lada.Archive.Write("wikis/half.zim", two[..^100]);
        lada.Archive.Write("wikis/text.zim", "Not found");
        lada.Archive.Write("wikis/torrent.zim", [.. three[..200], .. new byte[three.Length - 200]]);
        lada.Archive.Write(
            "wikis/damaged.zim", [.. Dumps.Book("ita", "Quattro")[..80], .. Enumerable.Repeat((byte)0xFF, three.Length * 2)]);
        lada.Archive.Write("wikis/old/copy of the one.zim.part", one);
        lada.Archive.Write("wikis/old/a copy of the first.zim", one);
        lada.Archive.Write("wikis/search.zim", Dumps.Book("eng", "Search"));
        lada.Archive.Write("wikis/old/split.zimaa", three[..100]);
        lada.Archive.Write("wikis/old/split.zimab", three[100..]);
        await Wait.UntilAsync(async () => await lada.Viewer.TotalAsync("/api/books") == 2, "the split book is served");
        var problems = await lada.Viewer.JsonAsync("/api/books/problems");
        Assert.Equal(
            [
                "wikis/damaged.zim: Kiwix cannot", "wikis/half.zim: It is incomp", "wikis/old/a copy of the first.zim: It is a copy",
                "wikis/search.zim: Kiwix has a ", "wikis/text.zim: It is no ZIM", "wikis/torrent.zim: It is incomp",
            ],
            problems.Each("path").Zip(problems.Each("reason"), (path, reason) => $"{path}: {reason[..12]}").Order(StringComparer.Ordinal));
        var page = await lada.Viewer.GetStringAsync("/kiwix");
        Assert.All(["Book of Trois", "français · 2 Jan 2026 · ", "wikis/half.zim"], text => Assert.Contains(text, page));
        Assert.Contains("wikis/half.zim", await lada.Admin.GetStringAsync("/admin"));

        lada.Archive.Write("wikis/half.zim", two);
        File.SetLastWriteTimeUtc(lada.Archive["wikis/half.zim"], DateTime.UtcNow.AddHours(-1));
        File.Delete(lada.Archive["wikis/old/split.zimab"]);
        await Wait.UntilAsync(
            async () => (await lada.Viewer.JsonAsync("/api/books")).Each("name") is ["half", "one_book_2026-01"], "the library follows");

        foreach (var server in ServersOf(lada.Archive["wikis/half.zim"]))
        {
            Assert.Contains("--address=127.0.0.1", File.ReadAllText($"/proc/{server}/cmdline"));
            using var process = Process.GetProcessById(server);
            process.Kill();
        }

        await Wait.UntilAsync(
            async () => await lada.Viewer.StatusAsync("/kiwix/raw/half/content/Zwei") == HttpStatusCode.OK, "it is restarted");
        Assert.NotEmpty(ServersOf(lada.Archive.Root));

        lada.Settings["LADA_KIWIX_SERVE"] = "no-such-kiwix";
        await lada.StartAsync();
        await Wait.UntilAsync(() => ServersOf(lada.Archive.Root).Count == 0, "it has stopped with Lada");
        using var absent = await lada.Viewer.GetAsync("/kiwix/half/Zwei");
        Assert.Equal(HttpStatusCode.BadGateway, absent.StatusCode);
        Assert.Contains("apt install kiwix-tools", await absent.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_later_kiwix_elsewhere_gets_the_script_in_its_viewer_and_none_of_ladas_secrets()
    {
        await using var site = new LoopbackSite();
        const string Catalogue = "/kiwix/catalog/v2/entries";
        await using var lada = await new TestLada { Settings = { ["LADA_PROXY__KIWIX"] = $"{site.Address}/kiwix" } }.StartAsync();
        Assert.Contains("--urlRootLocation /kiwix", await lada.Viewer.GetStringAsync("/kiwix"));

        site.Serve(Catalogue, Encoding.UTF8.GetBytes(
            """
            <feed xmlns="http://www.w3.org/2005/Atom"><entry><title>Wiki</title><language>slk</language><name>wikipedia_sk_all</name>
            <link type="text/html" href="/kiwix/content/renamed"/><link type="application/x-zim" href="x" length="2000"/></entry></feed>
            """));
        var html = Encoding.UTF8.GetBytes("<html><head></head><body>ž</body></html>");
        Array.ForEach(["/kiwix/viewer", "/kiwix/content/renamed/A"], path => site.Serve(path, http =>
        {
            http.Response.Headers.CacheControl = "max-age=2723040, public";
            http.Response.Headers.AccessControlAllowOrigin = "*";
            return LoopbackSite.File(html, type: "text/html")(http);
        }));
        var book = (await lada.Viewer.JsonAsync("/api/books")).GetProperty("items")[0];
        Assert.Equal(("/kiwix/viewer#renamed/", "2000", "wikipedia"), (book.Text("url"), book.Text("size"), book.Text("project")));

        await lada.Viewer.SignInAsync();
        lada.Viewer.DefaultRequestHeaders.Add("Cookie", "userlang=sk");
        using var viewer = await lada.Viewer.GetAsync("/kiwix/viewer");
        var page = await viewer.Content.ReadAsByteArrayAsync();
        Assert.Matches(
            "<head><link.*kiwix.js.*data-wikis=\"renamed\"></script></head><body>ž</body></html>$", Encoding.UTF8.GetString(page));
        Assert.Equal(
            (page.Length, null, true), (viewer.Content.Headers.ContentLength, viewer.Headers.ETag, viewer.Headers.CacheControl!.NoCache));
        Assert.False(viewer.Headers.Contains("Access-Control-Allow-Origin"));
        Assert.Equal(html, await lada.Admin.GetByteArrayAsync("/kiwix/content/renamed/A"));
        Assert.Equal(
            ("userlang=sk", "identity"), (site.Hits("/kiwix/viewer")[0]["Cookie"], site.Hits("/kiwix/viewer")[0]["Accept-Encoding"]));
        Assert.Null(site.Hits("/kiwix/content")[0]["Authorization"]);

        // Lada's list of titles is shown in the viewer's frame, so it must be as confined as the book is.
        site.Serve("/kiwix/suggest", """[{"value":"Atóm","path":"A"}]"""u8.ToArray());
        using var titles = await lada.Viewer.GetAsync("/kiwix/search?books.name=renamed&pattern=At");
        Assert.Contains("/kiwix/viewer#renamed/A", await titles.Content.ReadAsStringAsync());
        Assert.Equal(
            viewer.Headers.GetValues("Content-Security-Policy"), titles.Headers.GetValues("Content-Security-Policy"));

        foreach (var target in new[] { "/admin", "/kiwix/content/../../admin", "/kiwix/%2E%2e\\admin", "//example.org/kiwix/" })
        {
            site.Serve("/kiwix/content/renamed/out", LoopbackSite.Status(302, ("Location", target)));
            Assert.Equal((target, HttpStatusCode.BadGateway), (target, await lada.Viewer.StatusAsync("/kiwix/content/renamed/out")));
        }

        site.Serve("/kiwix/viewer", Abort);
        using var dead = await lada.Viewer.GetAsync("/kiwix/viewer");
        Assert.Contains("Kiwix does not answer", await dead.Content.ReadAsStringAsync());
    }

    [Fact, Fast]
    public void The_real_catalogue_is_read() => Assert.Equal(
        [
            "small: en, , ", "wikibooks_be_all_nopic_2017-02: be, wikibooks, ", "wikipedia_en_ray_charles_2015-06: en, wikipedia, enwiki",
            "wikipedia_en_ray_charles_mini_2020-03: en, wikipedia, enwiki",
        ],
        Catalog.Read(File.ReadAllText(Path.Join(Checkout.SharedData("zim"), "kiwix33-catalog-v2-entries.xml")))
            .Select(book => $"{book.Name}: {book.Languages.Single()}, {book.Project}, {book.Site?.Name}"));

    [Theory, Fast]
    [InlineData("wikipedia_en_simple_all_maxi_2023-02", "simple")]
    [InlineData("wikipedia_en-simple_all", "simple")]
    [InlineData("wiktionary_nan_all", "zh-min-nan")]
    [InlineData("wikipedia_nb_all", "no")]
    [InlineData("wikipedia_be-tarask_all", "be-tarask")]
    [InlineData("my_holiday_2020", null)]
    public void A_books_name_gives_its_language(string name, string? language) => Assert.Equal(language, BookNames.Read(name)?.Language);

    private static Task Abort(Microsoft.AspNetCore.Http.HttpContext http)
    {
        http.Abort();
        return Task.CompletedTask;
    }

    // Those that this test's Lada has started, known by its own folder in their arguments; not the shells around them.
    private static List<int> ServersOf(string file) =>
    [
        .. Directory.GetDirectories("/proc")
            .Select(folder => int.TryParse(Path.GetFileName(folder), out var id) ? id : 0)
            .Where(id => ArgumentsOf(id) is var line && line.Contains(file, StringComparison.Ordinal)
                && line.Contains("--urlRootLocation", StringComparison.Ordinal) && !line.Contains("/bin/sh", StringComparison.Ordinal)),
    ];

    private static string ArgumentsOf(int process)
    {
        try
        {
            return File.ReadAllText($"/proc/{process}/cmdline");
        }
        catch (IOException)
        {
            return "";
        }
    }
}
