using AngleSharp.Html.Parser;
using CsCheck;
using Lada.Grains.Feeds;

namespace Lada.Tests.Feeds;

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
