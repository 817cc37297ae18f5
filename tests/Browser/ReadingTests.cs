using Lada.Grains.Admin.Demo;
using Lada.Tests.Features.Wiki;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Lada.Tests.Browser;

[Collection(nameof(DemoInChromium))]
public class ReadingTests(DemoInChromium demo)
{
    private TestArchive Wikis => new(demo.Lada.Folder["data/demo/archive/wikis"]);

    [Fact]
    public async Task A_reader_opens_a_real_article_searches_and_follows_it_into_another_language()
    {
        foreach (var file in Directory.GetFiles(Checkout.SharedData("zim"), "*.zim"))
        {
            Wikis.Write(Path.GetFileName(file), await File.ReadAllBytesAsync(file));
        }

        // The real Belarusian book stands in for a Wikipedia.
        Wikis.Move("wikibooks_be_all_nopic_2017-02.zim", "wikipedia_be_all_nopic_2017-02.zim");
        await demo.Lada.Admin.ImportAsync(
            "wikilangs",
            demo.Lada.AddDump("enwiki-1-page.sql.gz", Dumps.Pages((1, 0, "Mess Around", false), (2, 0, "Lighthouse", false))),
            demo.Lada.AddDump("enwiki-1-langlinks.sql.gz", Dumps.Links(
                (1, "be", "Эспэранта"), (1, "de", "Mess Around"), (2, "de", "Leuchtturm"), (2, "fr", "Phare"))));
        await Wait.UntilAsync(async () =>
            (await demo.Lada.Viewer.JsonAsync("/api/books")).Each("name").Contains("wikipedia_be_all_nopic_2017-02"), "it is served");

        var (page, _) = await demo.OpenAsync();
        await page.GotoAsync("/kiwix");
        await page.Link("Ray Charles").ClickAsync();
        await Expect(page.Locator("#kiwix_serve_taskbar_home_button")).ToHaveTextAsync("Ray Charles");
        await page.Locator("#kiwixsearchbox").FillAsync("piano riff");
        await page.Keyboard.PressAsync("Enter");
        await (await InBookAsync(page, "a:text-is('Mess Around')")).ClickAsync();
        await Expect(await InBookAsync(page, "h1")).ToHaveTextAsync("Mess Around");
        await Expect(page.Link("Languages")).ToHaveAttributeAsync("href", new System.Text.RegularExpressions.Regex("Mess_Around"));
        await page.Link("Languages").ClickAsync();

        await Expect(page.Locator("a.remote")).ToHaveAttributeAsync("href", "https://de.wikipedia.org/wiki/Mess_Around");
        await Expect(page.Locator("a.local")).ToHaveCSSAsync("color", "rgb(111, 216, 154)");
        await page.Link("беларуская").ClickAsync();
        await Expect(await InBookAsync(page, "h1")).ToHaveTextAsync("Эспэранта");
        await page.Locator(".lada-home").ClickAsync();
        await Expect(page).ToHaveTitleAsync("Home · Lada");
    }

    [Fact]
    public async Task A_books_links_keep_the_toolbar_and_its_scripts_cannot_reach_the_admin_page()
    {
        Wikis.Write("prying #1.zim", new ZimWriter("Prying", "eng", "", "2026-01-01")
            .Add("Start", "Start",
                """<head></head><body><h1>Start</h1><a href="Next" target="_blank">next</a> <a href="/kiwix/">library</a>""")
            .Add("Next", "Next", "<head></head><body><h1>Next</h1>")
            .ToBytes());
        var (page, _) = await demo.OpenAsync();
        await page.SignInAsync();
        await page.GotoAsync("/kiwix");
        await page.Link("Prying").ClickAsync();
        var start = await InBookAsync(page, "h1");
        await Expect(start).ToHaveTextAsync("Start");
        await Expect(page.Locator(".lada-languages")).ToBeHiddenAsync();

        var reached = await start.EvaluateAsync<string[]>(
            """
            async () => {
              const framed = address => new Promise(done => {
                const frame = Object.assign(document.createElement('iframe'), { src: address });
                frame.onload = () => done(frame.contentDocument?.body.innerText);
                document.body.append(frame);
              });
              const attempts = {
                book: () => fetch('Next').then(answer => answer.ok),
                fetch: () => fetch('/admin'),
                parent: () => top.fetch('/admin'),
                window: () => window.open('/admin') ?? top.open('/admin'),
                frame: () => framed('/admin'),
                library: () => framed('/kiwix/'),
                asset: () => framed('/assets/copy.js'),
              };
              const outcomes = Object.entries(attempts).map(async ([name, attempt]) => await attempt() ? name : null);
              return (await Promise.allSettled(outcomes)).map(outcome => outcome.value).filter(Boolean);
            }
            """);
        Assert.Equal(["book"], reached);

        var tab = await page.Context.RunAndWaitForPageAsync(
            async () => await (await InBookAsync(page, "text=next")).ClickAsync(new() { Button = MouseButton.Middle }));
        await Expect(await InBookAsync(tab, "h1")).ToHaveTextAsync("Next");
        await tab.CloseAsync();
        await (await InBookAsync(page, "text=next")).ClickAsync();
        await Expect(await InBookAsync(page, "h1")).ToHaveTextAsync("Next");
        await page.Locator("#kiwix_serve_taskbar_home_button").ClickAsync();
        await (await InBookAsync(page, "a:text-is('library')")).ClickAsync();
        await Expect(page).ToHaveTitleAsync("Kiwix · Lada");
    }

    [Fact]
    public async Task A_passage_is_typed_with_slips_and_a_dead_key_and_gets_the_right_score()
    {
        const string Passage = "The café was shut, so we sat by the sea until ten.";
        Wikis.Write("gutenberg_fr_test.zim", new ZimWriter("Test", "fra", "", "2026-01-01")
            .Add("Sea.1", "Sea", $"<head><meta charset=utf-8><title>Sea</title></head><body><p>{Passage}</p>").ToBytes());
        var (page, faults) = await demo.OpenAsync();
        var now = DateTime.UtcNow;
        await page.Clock.InstallAsync(new() { TimeDate = now });
        await page.GotoAsync("/typing?lang=en");
        await page.GetByLabel("Language").SelectOptionAsync("fr");
        await Expect(page.Locator("#passage")).ToHaveTextAsync(Passage);
        await Expect(page.Locator("#passage .here")).ToHaveTextAsync("T");
        await page.Clock.PauseAtAsync(now.AddHours(1));

        await page.Keyboard.TypeAsync("Thw");
        await Expect(page.Locator("#passage .wrong")).ToHaveTextAsync("e");
        await page.Keyboard.PressAsync("Backspace");
        await page.Keyboard.TypeAsync("e caf");
        var keyboard = await page.Context.NewCDPSessionAsync(page);
        await keyboard.SendAsync("Input.imeSetComposition", new() { ["text"] = "´", ["selectionStart"] = 1, ["selectionEnd"] = 1 });
        await Expect(page.Locator("#passage .pending")).ToHaveTextAsync("é");
        await page.Keyboard.InsertTextAsync("é");
        await page.Keyboard.TypeAsync(" was shot, so we sat by the sea until ten");
        await page.Clock.FastForwardAsync(12_000);
        await page.Keyboard.TypeAsync(".");

        // 49 right characters in 12 seconds; 2 of 51 keys were wrong.
        await Expect(page.Locator("#status")).ToContainTextAsync("49 words a minute, 96% right. Enter");
        await Expect(page.Locator("#passage :is(.wrong, .mended)")).ToHaveTextAsync(["e", "u"]);
        await Expect(page.Locator("#history tbody tr").First.Locator("td")).ToHaveTextAsync(["Sea français", "49", "96%", "just now"]);
        await page.Clock.ResumeAsync();
        Assert.Empty(await page.AxeViolationsAsync());
        Assert.Empty(faults);

        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#passage .here")).ToHaveTextAsync("T");
        await page.Locator("#exercise").GetByRole(AriaRole.Link, new() { Name = "Sea" }).ClickAsync();
        await Expect(await InBookAsync(page, "p")).ToHaveTextAsync(Passage);
    }

    [Fact]
    public async Task A_result_outlasts_a_network_cut_and_a_closed_tab()
    {
        Wikis.Write("gutenberg_it_test.zim", new ZimWriter("Test", "ita", "", "2026-01-01")
            .Add("Cut.1", "Cut", "<head><title>Cut</title></head><body><p>Era una notte buia.</p>").ToBytes());
        var (page, _) = await demo.OpenAsync();
        await page.Clock.InstallAsync();
        await page.GotoAsync("/typing?lang=it");
        await Expect(page.Locator("#passage .here")).ToHaveTextAsync("E");
        await page.Context.SetOfflineAsync(true);
        await page.Keyboard.TypeAsync("Era una notte buia");
        await page.Clock.FastForwardAsync(5_000);
        await page.Keyboard.TypeAsync(".");
        await Expect(page.Locator("#status")).ToContainTextAsync("waits in this browser");
        await page.GotoAsync("about:blank");
        await page.Clock.FastForwardAsync("02:10:00");

        await page.Context.SetOfflineAsync(false);
        await page.GotoAsync("/typing?lang=it");
        await Expect(page.Locator("#history tr", new() { HasText = "Cut italiano" })).ToContainTextAsync("2 hours ago");
    }

    /// <summary>In the page itself, or in the frame of a later Kiwix. Either way the toolbar must be there.</summary>
    private static async Task<ILocator> InBookAsync(IPage page, string selector)
    {
        await Expect(page.Locator(".lada-home")).ToBeVisibleAsync();
        var isFramed = page.Url.Contains("/viewer", StringComparison.Ordinal);
        return (isFramed ? page.FrameLocator("#content_iframe").Locator(selector) : page.Locator(selector)).First;
    }
}
