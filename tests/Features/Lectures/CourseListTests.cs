using CsCheck;
using Lada.Grains.Features.Lectures;

namespace Lada.Tests.Features.Lectures;

[Fast]
public class CourseListTests
{
    private const string Url = "https://video.example/~rss/series/A?quality=HIGH&x=1";

    [Theory]
    [InlineData("Höhere Analysis;URL")]
    [InlineData("sep=;\r\nDir;URL.\r\n;\r\n\r\n Höhere Analysis ; URL ;;\r\n")]
    [InlineData("# spring\rfolder,address\r\"Höhere Analysis\",\"URL\",a note")]
    [InlineData("Höhere Analysis\tURL\tnote")]
    [InlineData("\"Höhere Analysis;URL\",,")]
    [InlineData("My courses;\n;\nDir;Link\nHöhere\u00A0Analysis;URL")]
    [InlineData("URL;Höhere Analysis")]
    [InlineData("\"URL\",\"Höhere Analysis\"")]
    [InlineData(";“Höhere Analysis”;“URL”")]
    [InlineData("Höhere Analysis/|URL")]
    [InlineData("Höhere Analysis URL # the first")]
    public void A_line_reads_alike_however_it_was_saved(string text)
    {
        var (courses, wrong) = CourseList.Read(
            text.Replace("URL", Url, StringComparison.Ordinal).Replace($"{Url}.", "URL", StringComparison.Ordinal));
        Assert.Equal([("Höhere Analysis", Url)], courses.Select(course => (course.Directory, course.Url)));
        Assert.Empty(wrong);
    }

    [Fact]
    public void Separators_inside_a_cell_stay_and_a_wrong_line_is_named()
    {
        var (courses, wrong) = CourseList.Read(
            "Logic, Sets;http://v.example/a,b\nforgotten\n\"A;B \"\"C\"\"\";v.example/c\nhttp://v.example/d");
        Assert.Equal(
            [new(1, "Logic, Sets", "http://v.example/a,b"), new(3, "A;B \"C\"", "v.example/c"), new(4, null, "http://v.example/d")],
            courses);
        Assert.Equal([2], wrong);
    }

    [Fact]
    public void No_text_crashes_it() =>
        Gen.OneOf(Properties.OneOf("http://a.example/", ";", ",", "\"", "\t", "“", "\n"), Properties.AwkwardText)
            .Array[0, 8]
            .HoldsForAccepted(
                parts => CourseList.Read(string.Concat(parts)).Courses,
                course => Assert.DoesNotContain('\n', course.Url),
                leastAccepted: 400,
                count: 2_000);
}
