using AngleSharp.Html.Parser;
using CsCheck;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Platform.Text;

namespace Lada.Tests.Library.Feeds;

[Fast]
public class ShowNotesTests
{
    private static readonly Uri Page = new("http://user:secret@pod.example/shows/1?key=secret");

    [Theory]
    [InlineData("<p class=x style='color:red' onclick=go()><span>Hi</span><script>go()</script><style>p{}</style></p>", "<p>Hi</p>")]
    [InlineData(
        "<a href='javascript:go()'>a</a><a href='two' target=_top>b</a>", "<a>a</a><a href=\"http://pod.example/shows/two\">b</a>")]
    [InlineData("<h1>Links</h1><iframe src=x>no</iframe><form><input></form>", "<h3>Links</h3>")]
    [InlineData("<p><img src='/count.gif' width=1 height=1><img src='data:image/png;base64,AA'></p>", "<p></p>")]
    [InlineData(
        "1 < 2 &amp; so\nsee http://a.example/x.", "1 &lt; 2 &amp; so<br>see <a href=\"http://a.example/x\">http://a.example/x</a>.")]
    [InlineData("&lt;p&gt;Escaped twice&lt;/p&gt;", "<p>Escaped twice</p>")]
    public void Notes_pass_an_allow_list(string written, string cleaned) => Assert.Equal(cleaned, ShowNotes.Clean(written, Page)!.Html);

    [Theory]
    [InlineData(
        "One\n\nTwo <a href='http://a.example/'>a</a>\r\nEnd",
        "One<br><br>Two <a href=\"http://a.example/\">a</a><br>End")]
    [InlineData("One\n&lt;a href='http://a.example/'&gt;a&lt;/a&gt;", "One<br><a href=\"http://a.example/\">a</a>")]
    [InlineData("<b>One</b>\nhttp://a.example/", "<b>One</b><br><a href=\"http://a.example/\">http://a.example/</a>")]
    [InlineData(
        "<a\ntitle=\"a > b\" href='http://a.example/'>http://a.example/</a><!-- x -->",
        "<a href=\"http://a.example/\">http://a.example/</a>")]
    [InlineData("List<string>\nMap<K, List<B>>", "List&lt;string&gt;<br>Map&lt;K, List&lt;B&gt;&gt;")]
    [InlineData(
        "The <script> and <div> tags, <i>or</i> a<b",
        "The &lt;script&gt; and &lt;div&gt; tags, <i>or</i> a&lt;b")]
    [InlineData("Ann <p@a.example>\nBob", "Ann &lt;p@a.example&gt;<br>Bob")]
    [InlineData("<p>One\nList<string><o:p></o:p></p>\n<p><b>Cut", "<p>One\nList&lt;string&gt;</p>\n<p><b>Cut</b></p>")]
    public void Plain_text_keeps_its_lines_and_its_angle_brackets(string written, string cleaned) =>
        Assert.Equal(cleaned, ShowNotes.Clean(written, Page)!.Html);

    [Fact]
    public void Any_lines_of_code_come_out_as_they_were_written() =>
        Properties.OneOf("List<string>", "<T>", "<", ">", "a<b", " ", "x", "\n", "<video>", "<style>", "\"", "&", "<3")
            .Array[1, 12]
            .HoldsFor(parts =>
            {
                var text = $"({string.Concat(parts)})";
                var html = ShowNotes.Clean($"{text}<a href='http://a.example/'></a>", Page)!.Html;
                Assert.Equal(text, new HtmlParser().ParseDocument(html.Replace("<br>", "\n")).Body!.TextContent);
            });

    [Fact]
    public void Notes_that_an_earlier_release_has_stored_are_made_again()
    {
        var stored = new ShowNotes("List", [], Digest.Of("List<string>"));
        Assert.Equal("List&lt;string&gt;", ShowNotes.Clean("List<string>", Page, stored)!.Html);
    }

    [Fact]
    public void Only_mirrored_pictures_are_resolved_and_a_publishers_own_server_word_stays_text()
    {
        var notes = ShowNotes.Clean(
            """<p>$SERVER &lt;img src="$SERVER/x"&gt;</p><img src="a.png?sign=1" alt='"A"'><img src=b.png>""",
            Page)!;
        var name = ShowNotes.NameOf("http://pod.example/shows/a.png?sign=2");
        Assert.Equal(["http://pod.example/shows/a.png?sign=1", "http://pod.example/shows/b.png"], notes.Pictures);
        Assert.Contains($"<img src=\"$SERVER/pictures/{name}\"", notes.Html);
        Assert.Equal(
            $"""<p>$SERVER &lt;img src="$SERVER/x"&gt;</p><img loading="lazy" src="http://new/d/pictures/{name}.png" alt="&quot;A&quot;">""",
            ShowNotes.Resolve(ShowNotes.WithPictures(notes.Html, other => other == name ? $"{name}.png" : null), "http://new/d/"));
    }

    [Fact]
    public void Nothing_that_runs_or_loads_survives_being_read_again() =>
        Gen.OneOf(
                Properties.OneOf(
                    "<script>",
                    "</script>",
                    "<svg>",
                    "<math>",
                    "<noscript>",
                    "<style>",
                    "<table>",
                    "<a href=",
                    "<img src=",
                    " onerror=go() ",
                    "\"",
                    ">",
                    "javascript:go()",
                    "//other.example/x",
                    "<!--",
                    "-->",
                    "<p title=\"",
                    "</p>",
                    "<select>",
                    "<xmp>",
                    "<video src=x>",
                    "<base href=x>"),
                Properties.AwkwardText)
            .Array[1, 14]
            .HoldsFor(parts =>
            {
                var html = ShowNotes.WithPictures(ShowNotes.Clean(string.Concat(parts), Page)!.Html, _ => null);
                foreach (var element in new HtmlParser().ParseDocument($"<body>{html}").Body!.QuerySelectorAll("*"))
                {
                    Assert.Matches("^(a|br|p|table|tbody|tr|td|b|i|s|u)$", element.LocalName);
                    Assert.All(element.Attributes, attribute =>
                        Assert.Matches("^(alt=|href=https?://)", $"{attribute.Name}={attribute.Value}"));
                }
            });
}
