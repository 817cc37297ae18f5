using System.Text;
using CsCheck;
using Lada.Grains.Features.Youtube.Scanning;

namespace Lada.Tests.Features.Youtube;

[Fast]
public class InfoJsonTests
{
    [Theory]
    [InlineData("""{"formats": [{"a": "]}\"", "title": "no"}], "id": "x", "title": "Café"}""")]
    [InlineData("""{"id": "x", "fps": NaN, "tbr": -Infinity, "title": "Café"}""")]
    [InlineData("""{"id": "x", /* edited */ "title": " Caf\u00e9\n",}""")]
    [InlineData("""{"id": "x", "title": "Café\ud83d"}""")]
    [InlineData(
        """{"id": "x", "title": null, "fulltitle": "Café", "tags": 3, "chapters": {}, "duration": "long", "width": [], "channel": {}}""")]
    [InlineData("""{"id": "x", "title": "Café", "duration": -1e400, "timestamp": 1e300, "view_count": 1e30, "upload_date": "20201399"}""")]
    public void An_odd_file_gives_what_it_can(string json)
    {
        var video = Parse(json).ToVideo();
        Assert.Equal(("x", "Café", 0d, 0L, null), (video.Id, video.Title, video.Duration, video.Views, video.Published));
    }

    [Theory]
    [InlineData("", "it is empty")]
    [InlineData("\0\0\0\0\0\0\0\0", "it is empty")]
    [InlineData("[1]", "it holds no JSON object")]
    [InlineData("{\"title\": \"t\"}", "it has no \"id\"")]
    [InlineData("{\"id\": \"x\",\n\"formats\": [{\"url\": \"ht", "it is cut short or no valid JSON, at line 2, byte 24")]
    public void A_broken_file_says_what_is_wrong(string json, string reason) =>
        Assert.Equal(reason, Assert.Throws<InvalidDataException>(() => Parse(json)).Message);

    [Fact]
    public void A_file_cut_anywhere_is_refused_with_a_reason()
    {
        var whole = TestArchive.Info("x", new { formats = new[] { new { url = "a\\\"}" } }, tags = new[] { "t" } });
        Gen.Int[0, whole.Length - 1].HoldsFor(length => Assert.Throws<InvalidDataException>(() => Parse(whole[..length])));
    }

    [Theory]
    [InlineData(""" "upload_date": "20200102", "timestamp": 1577970000 """, "2020-01-02 13:00")]
    [InlineData(""" "upload_date": "20200102", "timestamp": 1 """, "2020-01-02 00:00")]
    [InlineData(""" "upload_date": 20200102 """, "2020-01-02 00:00")]
    [InlineData(""" "upload_date": null, "release_date": "2020-01-02" """, "2020-01-02 00:00")]
    [InlineData(""" "timestamp": 1577970000 """, "2020-01-02 13:00")]
    public void The_date_comes_from_the_best_field(string fields, string published) =>
        Assert.Equal(published, $"{Parse($$"""{"id": "x", {{fields}}}""").ToVideo().Published:yyyy-MM-dd HH:mm}");

    [Theory]
    [InlineData(""" "channel_id": "UCx", "uploader_id": "@handle" """, "UCx")]
    [InlineData(""" "uploader_id": "UCaaaaaaaaaaaaaaaaaaaaaa" """, "UCaaaaaaaaaaaaaaaaaaaaaa")]
    [InlineData(""" "uploader_id": "42", "extractor": "twitch:clips" """, "twitch-42")]
    [InlineData(""" "channel_id": null """, null)]
    public void The_channel_is_keyed_on_what_is_stable(string fields, string? channel) =>
        Assert.Equal(channel, Parse($$"""{"id": "x", {{fields}}}""").ToVideo().Channel?.Id);

    [Theory]
    [InlineData("PLlist", "A list", true)]
    [InlineData(TestArchive.Channel, "Channel A - Videos", false)]
    [InlineData("UUaaaaaaaaaaaaaaaaaaaaaa", "Uploads", false)]
    [InlineData("@handle", "Channel A", false)]
    [InlineData("cat videos", "cat videos", false)]
    public void Only_a_real_playlist_counts_as_one(string id, string title, bool counts) =>
        Assert.Equal(
            counts,
            Parse(TestArchive.Info("x", new { playlist_id = id, playlist_title = title })).ToVideo().Playlist is not null);

    [Theory]
    [InlineData("javascript:alert(1)")]
    [InlineData("https://user:secret@example.org/v")]
    public void An_unsafe_source_address_is_dropped(string url) =>
        Assert.Null(Parse(TestArchive.Info("x", new { webpage_url = url })).ToVideo().Details.SourceUrl);

    private static InfoJson Parse(string json) => InfoJson.Parse(Encoding.UTF8.GetBytes(json));
}
