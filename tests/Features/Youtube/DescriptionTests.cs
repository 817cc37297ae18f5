using CsCheck;
using Lada.Grains.Features.Youtube;

namespace Lada.Tests.Features.Youtube;

[Fast]
public class DescriptionTests
{
    [Theory]
    [InlineData("see https://example.org/a.", "https://example.org/a")]
    [InlineData("(https://example.org/a?b=1&c), too", "https://example.org/a?b=1&c")]
    [InlineData("https://example.org/Fish_(food)", "https://example.org/Fish_(food)")]
    [InlineData("at www.example.org!", "https://www.example.org")]
    [InlineData("https://example.org/1:30/x", "https://example.org/1:30/x")]
    [InlineData("https://example.org/a\"onclick=x", "https://example.org/a")]
    [InlineData("https://www.youtube.com/redirect?event=x&q=https%3A%2F%2Fexample.org%2Fshop", "https://example.org/shop")]
    [InlineData("javascript:alert(1) http://", null)]
    public void Links_end_where_the_sentence_goes_on(string text, string? url) =>
        Assert.Equal(
            url,
            Descriptions.Split(text, 600).SingleOrDefault(part => part.Url is not null || part.Seconds is not null)?.Url);

    [Theory]
    [InlineData("0:00 Intro\n(1:05) Middle, 01:02:03.", new[] { 0d, 65, 3723 })]
    [InlineData("1:00-2:00", new[] { 60d, 120 })]
    [InlineData("16:9, live at 8:30 pm, v1.2:30, 1:2:3:45, 99:00:00", new double[0])]
    public void Timestamps_are_times_within_the_video(string text, double[] seconds) =>
        Assert.Equal(seconds, Descriptions.Split(text, 4_000).Select(part => part.Seconds).OfType<double>());

    [Theory]
    [InlineData("https://youtu.be/abc?si=x&t=1m5s", "Video abc 65")]
    [InlineData("http://m.youtube.com/watch?feature=x&v=abc&list=PL1#t=7", "Video abc 7")]
    [InlineData("https://WWW.YOUTUBE.COM/shorts/abc", "Video abc ")]
    [InlineData("https://www.youtube-nocookie.com/embed/abc?start=3", "Video abc 3")]
    [InlineData("https://www.youtube.com/playlist?list=PL1", "Playlist PL1 ")]
    [InlineData("https://www.youtube.com/channel/UC1/videos", "Channel UC1 ")]
    [InlineData("https://notyoutube.com/watch?v=abc", null)]
    [InlineData("https://youtube.com.example.org/watch?v=abc", null)]
    [InlineData("https://youtube.com/watch?v=a%00b", null)]
    public void Youtube_addresses_are_recognised(string url, string? target) =>
        Assert.Equal(target, YoutubeLink.Parse(url) is { } link ? $"{link.Kind} {link.Id} {link.Start}" : null);

    [Fact]
    public void The_parts_are_the_whole_text_and_link_only_to_the_web()
    {
        var pieces = Gen.OneOf(
            Properties.AwkwardText,
            Gen.OneOf("https://", "www.", "youtu.be/", "example.org", "1:23", ").", " "));
        pieces.Array[0, 12].Select(all => string.Concat(all)).HoldsFor(text =>
        {
            var parts = Descriptions.Split(text, 600);
            Assert.Equal(text, string.Concat(parts.Select(part => part.Text)));
            Assert.All(parts.Select(part => part.Url).OfType<string>(), url => Assert.Matches("^https?://", url));
        });
    }
}
