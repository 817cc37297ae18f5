using System.Text;
using CsCheck;
using Lada.Grains.Features.Apod;
using Lada.Grains.Features.Apod.Fetching;
using Lada.Grains.Features.Apod.Reading;

namespace Lada.Tests.Features.Apod;

public class PageTests
{
    private static readonly DateOnly Date = new(2020, 5, 4);

    [Theory, Fast]
    [InlineData("950622", "The Earth from Apollo 17", "Picture Credit: NASA", "In 1972 Astro", "press release.", "image/earth_a17.gif", 0)]
    [InlineData("970301", "Galaxy Dwingeloo 1 Emerges", "Credit: G. S.", "Sometimes you", "- M31.", "int.gif int_big.jpg", 5)]
    [InlineData(
        "020510", "Trailing Planets", "Credit & Copyright: Joe", "Positioning his", ".", "planets1_orman.jpg planets2_orman.jpg", 6)]
    [InlineData("080722", "Happy People Dancing on Planet Earth", "Credit: Matt", "What are these", ".", ".mkv", 2)]
    [InlineData("220228", "Direct Projection: The Moon in My Hands", "Image Credit", "You don't", "March 17.", "Graphy_960.jpg", 2)]
    [InlineData("241207", "Rocket Engine Fireplace", "Image and Video", "You might", "rocket.", "Snap600.png", 1)]
    [InlineData("260624", "SDO Observes a Coronal Mass Ejection", "Video Credit", "Why does", "important.", "2606/sdo_cme.mp4", 2)]
    public void A_real_page_is_read_in_any_encoding_and_again_as_it_is_stored(
        string code, string title, string credit, string begins, string ends, string files, int links)
    {
        var (html, date) =
            (File.ReadAllText(Path.Join(Checkout.SharedData("apod"), $"ap{code}.html")), Days.OfPage($"ap{code}.html")!.Value);
        var stored = LocalPage.From(html, date, PageLinks.Nasa);
        Assert.DoesNotMatch("(?i)<script|<iframe| on[a-z]+=| src=\"(https?:)?//", Encoding.UTF8.GetString(stored));
        foreach (var bytes in new[] { Encoding.UTF8, Encoding.Unicode }.Select(encoding => encoding.GetBytes(html)).Append(stored))
        {
            var day = ClassicPage.Read(ClassicMarkup.Parse(bytes), date);
            Assert.Equal(title, day.Title);
            Assert.StartsWith(credit, Text(day.Credit));
            Assert.StartsWith(begins, Text(day.Explanation));
            Assert.EndsWith(ends, Text(day.Explanation));
            Assert.DoesNotContain("Tomorrow", Text(day.Explanation));
            Assert.Equal(files.Split(' '), day.Needs().Assets.Select(asset => asset.Path), (end, path) =>
                path.EndsWith(end, StringComparison.Ordinal));
            Assert.Equal(links, day.Needs().Links.Count);
        }

        Assert.Contains(date.Iso(), Assert.Throws<InvalidDataException>(() => LocalPage.From(html, Date, PageLinks.Nasa)).Message);
    }

    [Theory, Fast]
    [InlineData("<a href='image/b.tif'><IMG SRC='image/\n2005/a.jpg'></a>", "image/2005/a.jpg image/b.tif")]
    [InlineData(
        "<img src='https://apod.nasa.gov/apod/image/a.jpg' onmouseover='this.src=\"/apod/image/b.jpg\"'>", "image/a.jpg image/b.jpg")]
    [InlineData("<iframe src='videos/kept.webm'></iframe>", "videos/kept.webm")]
    [InlineData("<video poster=p.jpg><source src=a.ogv><source src=a.mp4></video>", "p.jpg a.mp4")]
    [InlineData(
        "<object><param name=movie value='//video.example/v/1'><embed src='//video.example/v/1'></object>", "image/2005/200504-*.mkv")]
    [InlineData("<img src='../../photos/a.jpg'><img src='ap200503.html'>", "image/2005/200504-*.jpg image/2005/200504-*.jpg")]
    [InlineData("<img src='image/%2e%2e%2f%2e%2e%2fa.png'><img src='javascript:x()'>", "image/2005/200504-*.png")]
    public void Each_way_to_show_something_names_files_inside_the_mirror(string media, string files)
    {
        var day = ClassicPage.Read(ClassicMarkup.Parse(LocalPage.From(SkySite.Page(Date, media), Date, PageLinks.Nasa)), Date);
        Assert.Matches($"^{files.Replace("*", "[0-9a-f]{8}")}$", string.Join(' ', day.Needs().Assets.Select(asset => asset.Path[5..])));
    }

    [Fact, Fast]
    public void The_new_sites_video_is_taken_from_its_basic_page()
    {
        var json = new JsonDay(
            """
            {"date":"2020-05-04","title":"A &amp; B","media_type":"video","hdurl":"https://a.example/still.jpg?w=1","explanation":"Look.",
             "copyright":"X","basic_html":"<body><iframe src=\"https://video.example/embed/1\"></iframe>"}
            """u8,
            Date);
        var day = ClassicPage.Read(ClassicMarkup.Parse(LocalPage.From(json.ToClassicPage(json.BasicHtml), Date, PageLinks.Nasa)), Date);
        Assert.Equal(("A & B", "Credit & Copyright: X", "Look."), (day.Title, Text(day.Credit), Text(day.Explanation)));
        Assert.Equal(
            [("https://a.example/still.jpg?w=1", false), ("https://video.example/embed/1", true)],
            day.Needs().Assets.Select(asset => (asset.From, asset.IsEmbedded)));
    }

    [Fact]
    public void Days_have_one_name_and_no_markup_gets_a_script_into_the_archive()
    {
        Gen.Int[0, 36_000].Select(Days.First.AddDays).HoldsFor(day => Assert.Equal(
            (day, day, day),
            (Days.OfPage(day.PageName()), Days.FirstIn($"APOD: {day:yyyy MMMM d} - 5 Stars"), Days.FirstIn($"Today: {day:MMM d, yyyy}"))));
        var pieces = Properties.OneOf(
            "<script>", "</script>", "<a href=", "javascript:x ", "<img src=a.jpg onerror=x onmouseover='a.src=\"b.jpg\"'>", ">", "<b>",
            "<hr>",
            "<iframe src=x></iframe>", "<video>", "</video>", "<table>", "Explanation:", "Tomorrow's picture:", "<br>", "<svg>",
            "<frameset>");
        pieces.Array[0, 14].Select(parts => string.Concat(parts)).HoldsFor(media =>
        {
            var page = LocalPage.From(SkySite.Page(Date, $"<img src=first.jpg>{media}"), Date, PageLinks.Nasa);
            using var plain = new AngleSharp.Html.Parser.HtmlParser().ParseDocument(Encoding.UTF8.GetString(page));
            Assert.Empty(plain.QuerySelectorAll("script, iframe, svg, [onerror], [onmouseover], [href^='javascript:']"));
            Assert.Equal("apod/first.jpg", ClassicPage.Read(ClassicMarkup.Parse(page), Date).Card().Picture);
        });
    }

    private static string Text(List<Run> runs) => string.Concat(runs.Select(run => run.Text)).Trim();
}
