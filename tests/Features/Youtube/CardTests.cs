using System.Text;
using CsCheck;
using Lada.Grains.Features.Youtube.Cards;
using Lada.Grains.Platform.Text;

namespace Lada.Tests.Features.Youtube;

public class CardTests
{
    /// <summary>In the form of 2026: the times in one value, and the targets in another.</summary>
    public const string Page =
        """
        <script>if (window.ytInitialPlayerResponse === undefined) {}; var ytInitialPlayerResponse = null;</script>
        <script>var ytInitialPlayerResponse = {"note":"}; </script>",
          "cards":{"cardCollectionRenderer":{"cards":[
            {"cardRenderer":{"teaser":{"t":{"message":{"simpleText":"Watch this first"}}},"cueRanges":[{"startCardActiveMs":"61500","endCardActiveMs":"0"}]}},
            {"cardRenderer":{"teaser":{"t":{"message":{"runs":[{"text":"The "},{"text":"series"}]}}},"cueRanges":[{"startCardActiveMs":"5000"}]}}]}},
          "endscreen":{"endscreenRenderer":{"elements":[
            {"endscreenElementRenderer":{"startMs":"90000","endMs":"99000","title":{"simpleText":"Channel A"},
              "endpoint":{"browseEndpoint":{"browseId":"UCaaaaaaaaaaaaaaaaaaaaaa"}}}},
            {"endscreenElementRenderer":{"startMs":"91000","endMs":"99000","title":{"simpleText":"<b>Shop</b>"},
              "endpoint":{"urlEndpoint":{"url":"https://www.youtube.com/redirect?redir_token=x&q=https%3A%2F%2Fshop.example%2Fa%3Fb%3D1"}}}}]}}};
        </script>
        <script>window["ytInitialData"] = {"engagementPanels":[{"a":{"videoDescriptionInfocardsSectionRenderer":{"infocards":[
          {"c":{"title":{"simpleText":"The first part"},"navigationEndpoint":{"watchEndpoint":{"videoId":"firstPart00","startTimeSeconds":7}}}},
          {"c":{"title":{"simpleText":"The series"},"navigationEndpoint":{"watchEndpoint":{"videoId":"opensSeries","playlistId":"PLseries"}}}}]}}}]};
        </script>
        """;

    [Fact]
    public async Task A_page_in_the_archive_gives_its_cards_which_turn_local_when_their_targets_arrive()
    {
        await using var lada = new TestLada();
        await lada.Archive.AddVideoAsync("hasItsCards", path: "youtube/A talk [hasItsCards].mkv");
        lada.Archive.Write("youtube/A talk [hasItsCards].HTML", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Page)]);
        await lada.StartAsync();
        async Task<string[]> LinksAsync() =>
        [
            .. (await lada.Viewer.GetStringAsync("/youtube/video/hasItsCards")).Split("class=\"panel overlays\"")[1..]
                .SelectMany(part => part.Split("</section>")[0].Links()).Select(link => $"{link.Text} {link.Href}"),
        ];

        Assert.Equal(
            [
                "0:05 ?t=5", "The series https://www.youtube.com/playlist?list=PLseries",
                "1:01 ?t=61", "The first part https://www.youtube.com/watch?v=firstPart00&t=7",
                "1:30 ?t=90", $"Channel A /youtube/channel/{TestArchive.Channel}",
                "1:31 ?t=91", "<b>Shop</b> https://shop.example/a?b=1",
            ],
            await LinksAsync());
        Assert.Empty(await lada.ProblemsAsync());
        Assert.Equal(404, (int)await lada.Viewer.StatusAsync("/data/youtube/A talk [hasItsCards].HTML"));

        await lada.Archive.AddVideoAsync("firstPart00");
        await lada.Archive.AddVideoAsync("opensSeries");
        await lada.Admin.ScanAsync();
        Assert.Equal(
            ["The series /youtube/video/opensSeries", "The first part /youtube/video/firstPart00?t=7"],
            (await LinksAsync()).Where((_, i) => i is 1 or 3));

        await lada.Archive.AddVideoAsync("inTheSeries", new { playlist_id = "PLseries", playlist_title = "The series" });
        await lada.Admin.ScanAsync();
        Assert.Equal("The series /youtube/playlist/PLseries", (await LinksAsync())[1]);
    }

    [Theory, Fast]
    [InlineData("2020-window-marker-playlist-card.html", "0:00 Playlist PLCCC3BF8435EC6E9D; 0:09 Video l3OyxbY7E20", "")]
    [InlineData(
        "2021-cards-endscreen.html",
        "0:42 Video yE9v9rt6ziw; 2:21 Video 0-S5a0eXPoc; 4:55 Video TlB_eWDSMt4; 6:31 Video Ke90Tje7VS0",
        "47:56 Channel UCWv7vMbMWH4-V0ZXdmDpPBA; 47:56 Video qz0aGYrrlhU")]
    [InlineData(
        "2026-cards.next.json",
        "0:28 Video J2RuW0Qn8NQ; 0:56 Playlist PLKoga8GNPk1WTHr8FsZ8L5Y-vM2EYoVbF; 1:26 Playlist PLKoga8GNPk1Xuw0uYXtFC1vNyis0ZqTt_; "
            + "2:12 Video x2FOdgw93sA; 3:21 Video T5r2NtAxg98",
        "")]
    [InlineData(
        "2026-endscreen.player.json",
        "",
        "5:23 Channel UCs1fy2n5Ey0c9VZRBL7UCsg; 5:23 Video x2FOdgw93sA; 5:23 Playlist PLKoga8GNPk1WTHr8FsZ8L5Y-vM2EYoVbF")]
    [InlineData(
        "link-cards.player.json",
        "0:20 ncs.lnk.to; 0:36 ncs.lnk.to",
        "2:49 Video 11R9Hmzxg-k; 2:51 ncs.io; 2:51 Video C5fLxtJH2Qs")]
    public void Real_pages_give_their_cards_and_end_screens(string name, string cards, string endScreen)
    {
        var file = File.ReadAllText(Path.Join(Checkout.SharedData("youtube/watch"), name));

        // An answer of the API is also read as a page would hold it.
        string[] forms = name.EndsWith(".html", StringComparison.Ordinal)
            ? [file]
            : [file, $"<script>var {(name.Contains("next") ? "ytInitialData" : "ytInitialPlayerResponse")} = {file};</script>"];
        foreach (var page in forms.Select(form => WatchPage.Read(Encoding.UTF8.GetBytes(form))))
        {
            Assert.Equal((cards, endScreen, null), (Describe(page, isEndScreen: false), Describe(page, isEndScreen: true), page.Fault));
            Assert.All(page.Cards, card => Assert.False(card.Title.StartsWith("http", StringComparison.Ordinal)));
        }
    }

    [Theory, Fast]
    [InlineData("ytInitialPlayerResponse = {\"", "playerData = {\"", "0:00 Video firstPart00; 0:00 Playlist PLseries", null)]
    [InlineData("ytInitial", "boot", "", "no player data")]
    [InlineData("videoDescriptionInfocardsSectionRenderer", "newList", "0:05 ; 1:01 ", "where 2 cards would lead")]
    [InlineData("\"elements\"", "\"items\"", "0:05 Playlist PLseries; 1:01 Video firstPart00", "a form that Lada does not know")]
    [InlineData("https%3A%2F%2Fshop", "javascript%3Aalert(1)", "0:05 Playlist PLseries; 1:01 Video firstPart00", null)]
    [InlineData(
        "{\"c\":{\"title\":{\"simpleText\":\"The first",
        "{},{\"c\":{\"title\":{\"simpleText\":\"The first",
        "0:05 Playlist PLseries; 0:00 Video firstPart00",
        "1 card")]
    public void A_changed_page_gives_what_can_still_be_read_and_says_what_cannot(string was, string now, string cards, string? fault)
    {
        var page = WatchPage.Read(Encoding.UTF8.GetBytes(Page.Replace(was, now, StringComparison.Ordinal)));
        Assert.Equal(cards, Describe(page, isEndScreen: false));
        Assert.True(fault is null ? page.Fault is null : page.Fault?.Contains(fault) == true, page.Fault);
        Assert.All(page.Cards, card => Assert.True(card.Url is null or ['h', 't', 't', 'p', ..]));
    }

    [Fact]
    public void No_damage_to_a_page_breaks_the_reader() =>
        Gen.Select(
                Gen.Int[0, Page.Length - 40],
                Gen.Int[0, 40],
                Gen.OneOf(Properties.AwkwardText, Properties.OneOf("", "null", "[]", "{}", "1", "\"\"")))
            .HoldsFor(
                damage =>
                    Assert.InRange(
                        WatchPage
                            .Read(Encoding.UTF8.GetBytes(Page.Remove(damage.Item1, damage.Item2).Insert(damage.Item1, damage.Item3)))
                            .Cards.Count,
                        0,
                        6),
                count: 3_000);

    private static string Describe(WatchPageCards page, bool isEndScreen) => string.Join("; ", page.Cards
        .Where(card => card.IsEndScreen == isEndScreen)
        .Select(card => $"{Timestamps.Format(card.Start ?? 0)} "
            + (card.Links is [var link, ..] ? $"{link.Kind} {link.Id}" : card.Url is null ? "" : new Uri(card.Url).Host)));
}
