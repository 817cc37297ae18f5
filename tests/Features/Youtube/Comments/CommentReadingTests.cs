using System.Text;
using System.Text.Json;
using CsCheck;
using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Platform.Database;

namespace Lada.Tests.Features.Youtube.Comments;

[Fast]
public sealed class CommentReadingTests
{
    private static readonly Gen<string> AnyValue = Gen.OneOf(
        Properties.AwkwardText.Select(text => JsonSerializer.Serialize(text)),
        Properties.OneOf("null", "true", "-1", "7", "1e999", "NaN", "[]", "{}", "\"root\"", "\"\\ud83d\"", "1700000000"));

    private static readonly Gen<string> AnyField = Gen.Select(
        Properties.OneOf("id", "parent", "text", "text", "text", "html", "author", "timestamp", "like_count", "is_pinned", "_time_text"),
        AnyValue,
        (name, value) => $"\"{name}\":{value}");

    private static readonly Gen<string> AnyObject = AnyField.List[0, 8].Select(fields => $"{{{string.Join(',', fields)}}}");

    private static readonly Gen<string> AnyFile =
        Gen.OneOf(AnyValue, AnyObject).List[0, 8].Select(comments => $"{{\"comments\":[{string.Join(',', comments)}]}}");

    [Fact]
    public void Whatever_the_parents_are_each_comment_is_shown_once_and_below_its_parent() =>
        Gen.Int[0, 14].List[0, 12].HoldsFor(parents =>
        {
            var comments = parents.Select((parent, id) => new Comment($"{id}", $"{parent}", "text")).ToList();

            var shown = new CommentThreads(comments, caveat: null).List(Window.Everything).Items;

            Assert.Equal(comments.Select(comment => comment.Id).Order(), shown.Select(comment => comment.Id).Order());
            foreach (var (place, comment) in shown.Index())
            {
                var id = int.Parse(comment.Id, null);
                var above = shown.Take(place).LastOrDefault(other => other.Depth < comment.Depth);
                Assert.Equal(above?.Id, comment.Parent);
                Assert.True(comment.Parent == $"{parents[id]}" || parents[id] >= parents.Count || IsInCircle(id, parents));
            }
        });

    [Fact]
    public void What_is_read_from_any_fields_is_the_same_after_it_is_saved() => AnyFile.HoldsForAccepted(
        file => Read(file).List(Window.Everything).Items is [_, ..] comments ? (List<Comment>[])[comments] : [],
        comments => Assert.Equal(comments, Read(Encoding.UTF8.GetString(CommentJson.Write("id", comments))).List(Window.Everything).Items),
        leastAccepted: 100,
        count: 300);

    [Fact]
    public void Pinned_threads_come_first_and_then_the_most_liked()
    {
        var threads = Read("""
            {"comments": [
                {"id": "plain", "text": "a"}, {"id": "reply", "parent": "liked", "text": "b", "like_count": 99},
                {"id": "liked", "parent": "root", "text": "c", "like_count": "5"}, {"id": "pinned", "text": "d", "is_pinned": true},
                {"id": "plain", "text": "again"}, {"id": "markup", "html": "<b>e</b> &amp; f"}, {"id": "blank", "text": " "}]}
            """);

        Assert.Equal(["d", "c", "b", "a", "e & f"], threads.List(Window.Everything).Items.Select(comment => comment.Text));
        Assert.Null(threads.Caveat);
    }

    [Fact]
    public void A_file_that_is_cut_short_gives_its_whole_comments_and_says_so()
    {
        var threads = Read("""{"comments": [{"text": "whole"}, {"text": "cut sh""");

        Assert.Equal("whole", Assert.Single(threads.List(Window.Everything).Items).Text);
        Assert.Contains("damaged", threads.Caveat);
    }

    [Fact]
    public void A_very_long_chain_of_replies_is_one_thread()
    {
        var chain = Enumerable.Range(0, 30_000).Select(id => new Comment($"{id}", $"{id + 1}", "text")).ToList();

        var page = new CommentThreads(chain, caveat: null).Page(Window.Everything, new Window(0, 1));

        Assert.Equal(29_999, Assert.Single(page.Threads.Items).Replies.Total);
    }

    [Fact]
    public void Reading_stops_when_the_comments_would_take_too_much_memory()
    {
        var comment = $$"""{"text": "{{new string('a', 10_000)}}"},""";

        var threads = Read($$"""{"comments": [{{string.Concat(Enumerable.Repeat(comment, 2_600))}}]}""");

        Assert.InRange(threads.Count, 2_000, 2_599);
        Assert.Contains("more comments", threads.Caveat);
    }

    [Theory]
    [InlineData("""[{"text": "a"}]""", true)]
    [InlineData("[ ]", false)]
    [InlineData("null", false)]
    [InlineData("12", false)]
    [InlineData("""{"text": "a"}""", false)]
    public async Task A_scan_knows_whether_a_small_or_a_large_info_json_has_comments(string comments, bool expected)
    {
        await using var folder = new TempFolder();
        foreach (var padding in new[] { 0, InfoJson.LargestReadWhole })
        {
            var json = $$"""{"formats": "{{new string('x', padding)}}", "comments": {{comments}}, "id": "last"}""";
            await File.WriteAllTextAsync(folder["info.json"], json);

            var info = InfoJson.Read(folder["info.json"]);

            Assert.Equal(expected, info.HasComments);
            Assert.Equal("last", info["id"].GetString());
        }
    }

    private static CommentThreads Read(string json) => CommentReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(json)));

    private static bool IsInCircle(int id, List<int> parents)
    {
        var ancestor = parents[id];
        for (var steps = 0; steps < parents.Count && ancestor < parents.Count && ancestor != id; steps++)
        {
            ancestor = parents[ancestor];
        }

        return ancestor == id;
    }
}
