using System.Text;
using CsCheck;
using Lada.Grains.Library.Dialogue;
using Lada.Grains.Library.Search;

namespace Lada.Tests.Features.Youtube;

public class SpeechTests
{
    [Theory, Fast]
    [InlineData("ru", 1251, "Привет")]
    [InlineData("", 1251, "Сегодня мы поднимемся на перевал, пока не взошло солнце, и вернёмся домой только поздно вечером.")]
    [InlineData("ru", 20866, "Сегодня мы поднимемся на перевал, пока не взошло солнце, и вернёмся домой только поздно вечером.")]
    [InlineData("pol.forced", 1250, "Zażółć gęślą jaźń")]
    [InlineData("tr", 1254, "Dağın eteğinde ışık")]
    [InlineData("zh-Hans", 936, "今天我们上山")]
    [InlineData("", 932, "今日は日の出の前に峠を越えて、夕方には家に帰ります。")]
    [InlineData("de", 1252, "Grüße aus „Zürich“")]
    [InlineData("", 1252, "Ça a été très réussi, à côté de la forêt où l'élève rêvait déjà.")]
    [InlineData("ru", 65001, "Привет")]
    public void Subtitles_in_an_older_code_page_are_read_in_it(string tags, int codePage, string line)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.UTF8;
        var file = encoding.GetBytes($"1\r\n00:00:01,000 --> 00:00:02,000\r\n{line}\r\n");
        Assert.Equal([line], LinesOf(Transcript.Parse(tags, file)));
    }

    [Fact]
    public async Task Subtitles_are_searched_and_a_hit_links_to_its_second()
    {
        await using var lada = new TestLada();
        for (var i = 0; i < 30; i++)
        {
            var path = await lada.Archive.AddVideoAsync($"talk{i:00}", new { upload_date = $"202001{i + 1:00}" });
            var cues = $"1\n00:00:01,000 --> 00:00:02,000\nThe grey\n\n2\n00:01:{i:00},900 --> 00:02:00,000\n{(i % 2 == 0 ? "Héron" : "wolf")} <i>waits</i> & <b\n\n"
                + "3\n00:03:00,000 --> 00:03:01,000\none\ntwo\nthree\nno heron here";
            lada.Archive.Write(Path.ChangeExtension(path, ".en.srt"), cues);
        }

        lada.Archive.Write($"youtube/{TestArchive.Channel}/talk00.ja.vtt", "WEBVTT\n\n01:02:03.000 --> 01:02:04.000\n東京の夜は長い\n");
        await lada.StartAsync();

        var page = await lada.Viewer.GetStringAsync("/search?q=heron+wait");
        Assert.Equal(
            ["/youtube/video/talk28?t=88", "/youtube/video/talk26?t=86", "/youtube/video/talk24?t=84", "/youtube/video/talk22?t=82"],
            page.Links().Where(link => link.Class == "quoted").Select(link => link.Href));
        Assert.Contains("<mark>Héron</mark> <mark>waits</mark> &amp; &lt;b", page);
        var older = await lada.Viewer.GetStringAsync(page.Links().Single(link => link.Text == "Look in older videos").Href);
        Assert.Equal(11, older.Links().Count(link => link.Class == "quoted"));

        Assert.Equal(["1"], (await lada.Viewer.JsonAsync("/api/moments?q=grey+heron")).Each("start").Distinct());
        var japanese = Assert.Single((await lada.Viewer.JsonAsync("/api/moments?q=東京")).GetProperty("items").EnumerateArray());
        Assert.Equal(("talk00", "3723", "ja"), (japanese.Text("videoId"), japanese.Text("start"), japanese.Text("language")));
        Assert.Equal(15, await lada.Viewer.TotalAsync("/api/videos?q=wolf&limit=2"));

        File.Delete(lada.Archive[$"youtube/{TestArchive.Channel}/talk00.ja.vtt"]);
        await lada.Admin.ScanAsync();
        Assert.Equal((0, 0), (await lada.Viewer.TotalAsync("/api/moments?q=東京"), await lada.Viewer.TotalAsync("/api/videos?q=東京")));
    }

    [Theory, Fast]
    [InlineData("WEBVTT\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nintro\n00:01.500 --> 00:03.000 align:start\nFish &amp; chips\n\nNOTE a remark\nin two lines\n\n2\n01:00.000 --> 01:01.000\n<v Ann>42</v>\n")]
    [InlineData("1\r\n00:00:01,500 --> 00:00:03,000\r\n{\\an8}Fish & chips\r\n\r\n2\r\n00:01:00,000 --> 00:01:01,000\r\n42\r\n")]
    [InlineData("\n1\n\n0:0:1.5-->0:0:3\n\n Fish &  chips \n\n\n\n2\n\n0:1:0-->0:1:1\n\n42")]
    [InlineData("1\n00:00:01,500 --> 00:00:03,000\nFish & chips\n2\n00:01:00,000 --> 00:01:01,000\n42\n")]
    [InlineData("WEBVTT\n\n00:00:01.500 --> 00:00:03.000\n \nFish<00:00:02.000><c> &amp;</c><00:00:02.500><c> chips</c>\n\n00:00:03.000 --> 00:00:03.010\nFish &amp; chips\n \n\n00:01:00.000 --> 00:01:01.000\nFish &amp; chips\n42\n\n00:01:01.000 --> 00:01:01.010\n42\n \n")]
    public void Subtitles_read_the_same_however_they_were_written(string file)
    {
        var said = Transcript.Parse("en", Encoding.UTF8.GetBytes(file))!;
        Assert.Equal([(1.5f, "Fish & chips"), (60f, "42")], said.Starts.Zip(LinesOf(said)));
    }

    [Fact, Fast]
    public void Every_line_that_is_kept_can_be_found_where_it_stands() => Properties.AwkwardText.List[1, 8].HoldsFor(texts =>
    {
        var file = string.Concat(texts.Select((text, i) => $"00:0{i}.000 --> 00:09.000\n{text}\n\n"));
        var said = Transcript.Parse("", Encoding.UTF8.GetBytes(file));
        var words = Encoding.UTF8.GetString(said?.Words ?? []);
        Assert.Equal(Math.Max(1, LinesOf(said).Length), words.Split('\n').Length);
        foreach (var (i, terms) in LinesOf(said).Select(SearchWords.ToTerms).Index().Where(line => line.Item.Length > 0))
        {
            Assert.Contains(Transcript.PlacesIn(words, terms), place => place.First <= i && i <= place.Last);
        }
    });

    private static string[] LinesOf(Transcript? said) =>
        said is null ? [] : Encoding.UTF8.GetString(said.Lines).Split('\n');
}
