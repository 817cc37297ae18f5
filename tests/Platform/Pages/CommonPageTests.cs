using System.Net;
using System.Text.Encodings.Web;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Search;
using Lada.Tests.Features.Wiki;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RazorSlices;
using SkiaSharp;

namespace Lada.Tests.Platform.Pages;

public sealed class SomeOfEach : LadaFixture
{
    internal Moody Moody { get; } = new();

    internal override TestLada Lada => field ??= new TestLada { Extend = services => services.AddSingleton<Section>(Moody) }.WithKiwix();

    internal override async Task FillAsync(TestArchive archive)
    {
        await archive.AddVideoAsync("walk", new { title = "A <b>moonlit</b> walk" });
        await archive.AddDistinctAsync("video/movies/Moon (2009).mkv", "video/series/Blue Moon/S01E01.mkv");
        await archive.AddDistinctAsync(
            "video/series/Apples/S01E01.mkv", "video/series/Zebras/S01E01.mkv", "video/series/Zebras/S01E02.mkv");
        Array.ForEach(["Old Moon", "Recent"], disc => archive.Write($"video/dvd/{disc}/VIDEO_TS/VTS_01_1.VOB", disc));
        foreach (var (path, year) in new[]
        {
            ("series/Apples/S01E01.mkv", 2010), ("series/Blue Moon/S01E01.mkv", 2001), ("series/Zebras/S01E01.mkv", 1999),
            ("series/Zebras/S01E02.mkv", 2020), ("dvd/Old Moon/VIDEO_TS/VTS_01_1.VOB", 2001),
        })
        {
            File.SetLastWriteTimeUtc(archive[$"video/{path}"], new DateTime(year, 1, 1));
        }

        var picture = TestArchive.Picture(40, 30, SKColors.Navy, SKEncodedImageFormat.Jpeg);
        Array.ForEach(["Móon base/Day 1", "Móon base", "Mars"], album => archive.Write($"photos/Trips/{album}/a.jpg", picture));
        archive.Write("wikis/wikipedia_en_all_2026-01.zim", Dumps.Book("eng", "Moon", "Moon & Sun", "Mars"));
        archive.Write("youtube/broken/broken.info.json", "{");
        archive.Write("youtube/broken/broken.mkv", "");
    }
}

/// <summary>A section that is slow for one search, and fails for another.</summary>
internal sealed class Moody() : Section("Moody", "/moody", "box")
{
    public TaskCompletionSource Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public override void Map(IEndpointRouteBuilder routes)
    {
    }

    public override async Task<SearchResults> SearchAsync(string query)
    {
        await (query == "moonlit" ? Gate.Task : query == "walk" ? throw new TimeoutException() : Task.CompletedTask);
        return query == "moonlit" ? new SearchResults([new SearchHit("mood", "Late", Href, "at last")]) : SearchResults.None;
    }

    public override RazorSlice ShowResults(string query, SearchResults results) =>
        new Platform_Pages_CopyField { Model = (results.Cards<string>()[0], results.Hits[0].Title) };
}

public partial class CommonPageTests(SomeOfEach house) : IClassFixture<SomeOfEach>
{
    private TestLada Lada => house.Lada;

    [Fact]
    public async Task The_apis_search_names_a_section_that_has_failed_and_gives_the_rest()
    {
        var hits = await Lada.Viewer.JsonAsync("/api/search?q=walk");
        Assert.Equal("""["Moody"]""", hits.Text("failed"));
        Assert.Equal(["/youtube/video/walk"], hits.Each("url"));
    }

    [Theory]
    [InlineData("zur", "Über Zürich's <Zoo>", "Über [Zürich's] <Zoo>")]
    [InlineData("ete dont", "L’été, don't.", "[L’été], [don't].")]
    [InlineData("a b", "A ab b-bc", "[A] ab [b]-[bc]")]
    [InlineData("京都", "in 東京都 🌙", "in [東京都] 🌙")]
    [InlineData("mark amp", "<mark>&amp;", "<[mark]>&[amp];")]
    [InlineData("", "As it is", "As it is")]
    public void The_words_that_a_search_matches_are_marked_and_all_else_stays_text(string query, string text, string marked)
    {
        using var html = new StringWriter();
        new Highlight(text, SearchWords.ToTerms(query)).WriteTo(html, HtmlEncoder.Default);
        var bare = html.ToString().Replace("<mark>", "[").Replace("</mark>", "]");
        Assert.DoesNotContain("<", bare);
        Assert.Equal(marked, WebUtility.HtmlDecode(bare));
    }

    [Fact]
    public async Task One_search_finds_every_kind_in_groups_with_the_match_marked()
    {
        await Lada.Viewer.GetStringAsync("/kiwix");
        var page = await Lada.Viewer.GetStringAsync("/search?q=moon");
        Assert.Equal(
            ["Articles", "DVDs", "Movies", "Photo albums", "Series", "Videos"],
            Heading().Matches(page).Select(one => one.Groups[1].Value).Order());
        Assert.Equal(
            ["A <b>moonlit</b> walk", "Blue Moon", "Moon", "Móon base", "Old Moon"], page.CardTitles().Order(StringComparer.Ordinal));
        Assert.Equal(7, page.Split("<mark>").Length - 1);

        var article = page.Links().Single(link => link.Text == "Moon & Sun").Href.Replace("viewer#", "content/");
        Assert.Contains("This is Moon & Sun.", await Lada.Viewer.GetStringAsync(article));
        Assert.Equal(["Mars"], (await Lada.Viewer.GetStringAsync("/search?q=trips+mar")).CardTitles());
    }

    [Fact]
    public async Task A_slow_section_comes_last_and_a_broken_one_is_named()
    {
        using var page = new StreamReader(await Lada.Viewer.GetStreamAsync("/search?q=moonlit"));
        while (!(await page.ReadLineAsync().WaitAsync(Wait.Patience))!.Contains("<mark>moonlit</mark>", StringComparison.Ordinal))
        {
        }

        house.Moody.Gate.SetResult();
        Assert.Contains("at last", await page.ReadToEndAsync());

        var without = await Lada.Viewer.GetStringAsync("/search?q=walk");
        Assert.Single(without.CardTitles());
        Assert.Contains("No answer came from: Moody.", without);
    }

    [Fact]
    public async Task The_start_page_tells_admins_and_nobody_else_what_needs_attention()
    {
        await using var site = new LoopbackSite();
        await Lada.Admin.WaitForTaskAsync(
            await Lada.Admin.StartAsync("/api/downloads", new { kind = "file", url = $"{site.Address}/gone" }));
        var links = (await Lada.Admin.GetStringAsync("/")).Links();
        Assert.Contains(("/admin/downloads?state=failed", "1 download failed.", "grow"), links);
        Assert.Contains(links, link => link.Href == "/admin#problems");
        Assert.DoesNotContain("Needs attention", await Lada.Viewer.GetStringAsync("/"));
    }

    [Fact]
    public async Task The_start_page_shows_series_and_discs_by_their_newest_files()
    {
        var page = await Lada.Viewer.GetStringAsync("/");
        Assert.Equal(
            ["Zebras", "Apples", "Blue Moon", "Moon", "Recent", "Old Moon", "Book of Moon"],
            page.CardTitles().SkipWhile(title => title != "Zebras"));
        var disc = page.Links().Single(link => link.Text == "Old Moon").Href.Split('#');
        Assert.Contains($"id=\"{disc[1]}\"", await Lada.Viewer.GetStringAsync(disc[0]));
    }

    [GeneratedRegex("<h2>([^<]*)")]
    private static partial Regex Heading();
}
