using System.Globalization;
using System.Text;
using System.Xml;
using CsCheck;
using Lada.Grains.Features.Podcasts.Fetching;
using Lada.Grains.Features.Podcasts.Scanning;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Media;

namespace Lada.Tests.Library.Feeds;

public class FeedReadingTests
{
    private const string Item = """<item><title>Second</title><guid>2</guid><enclosure url="http://pod.example/2.mp3"/></item>""";

    private static readonly Uri Address = new("http://pod.example/shows/feed.xml");

    private static readonly string[] Pieces =
    [
        "<rss>",
        "</rss>",
        "<channel>",
        "</channel>",
        "<item>",
        "</item>",
        "<title>",
        "</title>",
        "<a:b c='",
        "<enclosure url=\"",
        "\"",
        "'",
        "/>",
        ">",
        "<",
        "</",
        "&",
        "&amp;",
        "&nbsp;",
        "&#",
        "&#x1F600;",
        "&#55357;",
        "&#0;",
        "&#99999999;",
        ";",
        "<![CDATA[",
        "]]>",
        "<!--",
        "-->",
        "<?",
        "<!DOCTYPE ",
        " x=",
        " xml:space=\"no\"",
        " xmlns:=\"\"",
        " ",
        "é",
        "\0",
        "\uD83D",
        "\uFFFE",
        "<br>",
        "<P>",
        "text",
    ];

    [Fact, Fast]
    public void Every_real_feed_is_read_as_feedparser_reads_it()
    {
        var folder = Checkout.SharedData("podcasts");
        var rows = Tsv.Read(Path.Join(folder, "expected.tsv"));
        Assert.Equal(Directory.GetFiles(folder, "*.xml").Length, rows.Count);
        foreach (var row in rows)
        {
            var feed = Read(File.ReadAllBytes(Path.Join(folder, row["file"])));
            string?[] read =
            [
                row["file"], feed.Head.Title, $"{feed.Items.Count}", $"{PodcastSource.EntriesOf(feed).Count}", feed.Items[0].Guid ?? "",
                feed.Items[0].Published?.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z",
            ];
            Assert.Equal(string.Join('|', row.Values), string.Join('|', read));
            Assert.All(feed.Items, item => Assert.True(item is { Published: not null, Title: not null }, $"{row["file"]}: {item}"));
        }
    }

    [Fact, Fast]
    public void Real_chapters_are_read_without_those_that_are_not_for_the_contents()
    {
        var chapters = Recording.ReadChapters(
            File.ReadAllBytes(Path.Join(Checkout.SharedData("podcasts"), "chapters-exampleComplex.json")));
        Assert.Equal([0, 168, 260, 410, 3990, 4200, 4600, 5510, 5854, 6089], chapters.Select(chapter => chapter.Start));
        Assert.Equal(new Chapter(4600, "Donations") { Link = "https://example.com/paypal_link" }, chapters[6]);
    }

    [Theory, Fast]
    [InlineData("<title>Nuts & bolts &copy=2 &made-up; &eacute;&#146;</title>", "Nuts & bolts &copy=2 &made-up; é’")]
    [InlineData("<title>Twice &amp;amp; <![CDATA[&#8211; <b>bold</b>]]></title>", "Twice & – bold")]
    [InlineData("<title>1 < 2 <3 \u0001\u000B&#0;&#55357;&#56832;</title>", "1 < 2 <3 😀")]
    [InlineData("<TITLE>Capitals</title>", "Capitals")]
    [InlineData("<title>Never closed<link>http://a.example/</link>", "Never closed")]
    [InlineData("<title><![CDATA[Open data</title><description><![CDATA[x]]></description>", "Open data")]
    [InlineData("<description><p>a<br>b<img src=x.jpg></div></description><title>After HTML</title>", "After HTML")]
    [InlineData("<un:declared a='1' a='2' b=\"the \"best\" <one>\"/><title>Attributes</title>", "Attributes")]
    [InlineData("<itunes:image href='c.jpg'><title>Open tag</title>", "Open tag")]
    public void A_broken_item_is_read_and_costs_no_other(string fields, string title)
    {
        var feed = Read($"<rss><channel><item>{fields}<enclosure url='1.mp3?a=1&copy=2'></item>{Item}</channel></rss>");
        Assert.Equal([title, "Second"], feed.Items.Select(item => item.Title));
        Assert.Equal("http://pod.example/shows/1.mp3?a=1&copy=2", feed.Items[0].Enclosures.Single().Url.AbsoluteUri);
    }

    [Theory, Fast]
    [InlineData("\n\n<?xml version='1.0'?><rss><channel>ITEM</channel></rss>")]
    [InlineData("<br /><b>Warning</b>: in feed.php<br /><?xml version='1.0'?><rss><channel>ITEM</channel></rss><script>x & y</script>")]
    [InlineData("<!DOCTYPE rss [<!ENTITY a SYSTEM 'file:///etc/hostname'>]><!-- <rss> --><rss><channel><x>&a;</x>ITEM</channel></rss>")]
    [InlineData("<rss><channel>ITEM<item><title>Broken off</title><enclosure url='http://pod.example/3.mp3'/><gui")]
    [InlineData("<rss><channel>ITEM</rss>")]
    [InlineData("<rdf:RDF><channel><title>Old</title></channel>ITEM</rdf:RDF>")]
    public void What_is_around_the_items_does_not_matter(string feed) =>
        Assert.Equal("Second", Read(feed.Replace("ITEM", Item, StringComparison.Ordinal)).Items.Single().Title);

    [Theory, Fast]
    [InlineData("utf-8", "iso-8859-1", "iso-8859-1", "Façade “à” réparer")]
    [InlineData("windows-1252", "utf-8", "utf-8", "Façade “à” réparer")]
    [InlineData("windows-1252", "iso-8859-1", null, "Zu „Fuß“ über")]
    [InlineData("utf-8", "utf-16", null, "Façade")]
    [InlineData("utf-16", "utf-8", null, "Façade")]
    [InlineData("utf-16BE", "utf-16", "nonsense", "Façade")]
    [InlineData("windows-1251", "windows-1251", "iso-8859-1", "Сарай")]
    [InlineData("koi8-r", "utf-8", "\"KOI8-R\"", "Сарай")]
    [InlineData("shift_jis", "Shift_JIS", "utf-8", "物置ラジオ")]
    [InlineData("iso-2022-jp", "iso-2022-jp", null, "物置ラジオ")]
    public void The_bytes_count_for_more_than_what_is_said_of_them(string real, string declared, string? charset, string title)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(real) ?? Encoding.GetEncoding(real);
        var bytes = encoding.GetBytes($"<?xml version='1.0' encoding='{declared}'?><rss><channel><title>{title}</title></channel></rss>");
        Assert.Equal(title, Read(bytes, charset).Head.Title);
    }

    [Fact, Fast]
    public void Stray_bytes_in_utf8_are_read_one_by_one() =>
        Assert.Equal("é and é", Read([.. "<rss><channel><title>é and "u8, 0xE9, .. "</title></channel></rss>"u8]).Head.Title);

    [Fact, Fast]
    public void Atom_and_namespaces_under_other_prefixes_are_read()
    {
        var feed = Read(
            """
            <feed xmlns="http://www.w3.org/2005/Atom" xmlns:i="HTTP://www.itunes.com/DTDs/Podcast-1.0.dtd" xmlns:c="http://podlove.org/simple-chapters">
            <title>Atoms</title><author><name>Shed</name></author><link rel="next" href="?page=2"/><i:image href="/c.png"/>
            <entry><id>urn:1</id><title>One</title><updated>2024-03-04T09:00:00+01:00</updated><link href="one.html"/><i:duration>75:30</i:duration>
            <link rel="enclosure" href="notes.pdf"/><link rel="enclosure" href="1.mp4"/><link rel="enclosure" href="1" type="audio/ogg" length="12"/>
            <content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml">a &lt; <b>b</b></div></content>
            <c:chapters><c:chapter start="01:02.5" title="Later"/><c:chapter start="0" title="First"/></c:chapters></entry></feed>
            """);
        var (entry, item) = Assert.Single(PodcastSource.EntriesOf(feed));
        Assert.Equal(("Atoms", "Shed", "http://pod.example/c.png"), (feed.Head.Title, feed.Head.Author, feed.Head.Cover));
        Assert.Equal("http://pod.example/shows/feed.xml?page=2", feed.NextPage?.AbsoluteUri);
        Assert.Equal(("urn:1", "http://pod.example/shows/1", 12, 4530), (entry.Guid, entry.Url, entry.Length, entry.Facts.Duration));
        Assert.Equal([new(0, "First"), new(62.5, "Later")], entry.Facts.Chapters!);
        Assert.Contains("a &lt; <b>b</b>", item.Notes["content"]);
    }

    [Fact, Fast]
    public void A_page_is_no_feed_but_may_link_to_some()
    {
        const string Page =
            """
            <html><link rel=alternate type="application/rss+xml" href="/comments/feed/"><LINK TYPE="application/rss+xml" HREF="mp3?a=1&amp;b=2">
            <a href="itpc://pod.example/other">Subscribe</a><a href="/about">About our <feed> tag</a>
            """;
        Assert.Null(FeedReader.Read(Page, Address));
        Assert.Equal(
            ["http://pod.example/shows/mp3?a=1&b=2", "http://pod.example/other"], FeedLinks.In(Page, Address).Select(url => $"{url}"));
    }

    [Fact, Fast]
    public void The_repair_makes_well_formed_xml_of_any_soup_and_has_nothing_to_add_to_that() =>
        Gen.OneOf(Properties.OneOf(Pieces), Properties.OneOf(Pieces), Properties.OneOf(Pieces), Properties.AwkwardText)
            .Array[0, 40]
            .HoldsFor(
                parts =>
                {
                    var soup = $"<rss>{string.Concat(parts)}";
                    var repaired = XmlRepair.Of(soup);
                    Assert.Equal("rss", XmlElementTree.ParseWellFormed(repaired).Name);
                    Assert.Equal(repaired, XmlRepair.Of(repaired));
                    Assert.All(XmlElementTree.Parse(soup)!.Descendants(), element => XmlConvert.VerifyXmlChars(element.Text ?? ""));
                    FeedReader.Read(soup, Address);
                },
            count: 5_000);

    [Fact]
    public void Damage_to_one_item_never_crashes_and_spares_those_before_it() =>
        Gen.Select(Gen.Int[0, Item.Length], Gen.Int[0, 12], Properties.OneOf(Pieces), Gen.Byte.Array[0, 4]).HoldsFor(
            damage =>
            {
                var (at, removed, piece, noise) = damage;
                byte[] bytes =
                [
                    .. Encoding.UTF8.GetBytes($"<rss><channel>{Item}{Item[..at]}{piece}"), .. noise,
                    .. Encoding.UTF8.GetBytes($"{Item[Math.Min(Item.Length, at + removed)..]}{Item}</channel></rss>"),
                ];
                Assert.Equal(("Second", "2"), (Read(bytes).Items[0].Title, Read(bytes).Items[0].Guid));
            },
            count: 5_000);

    // Time that grew with the square of the length would take hours here, and so meet the tests' patience.
    [Fact]
    public Task No_repetition_makes_it_hang_or_overflow() => Task.Run(() =>
    {
        foreach (var piece in (string[])[.. Pieces, "<a>", "<a b=\"", "<a b='x ", "<a b ", "<a></b>", "<item><a>", "&#x", "<!--<rss "])
        {
            var repeated = string.Concat(Enumerable.Repeat(piece, 600_000 / piece.Length));
            Assert.NotNull(FeedReader.Read($"<rss><channel><title>t</title><item><description>{repeated}&", Address));
            Assert.NotNull(ShowNotes.Clean(repeated + "x", Address));
        }
    }).WaitAsync(Wait.Patience);

    private static Feed Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private static Feed Read(byte[] bytes, string? charset = null) => FeedReader.Read(FeedEncoding.Decode(bytes, charset), Address)!;
}
