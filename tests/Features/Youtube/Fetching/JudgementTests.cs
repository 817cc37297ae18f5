using System.Text.Json;
using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Platform.Cluster;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>What is decided from addresses, rules and yt-dlp's answers. Nothing here makes a request.</summary>
[Fast]
public class JudgementTests
{
    private static readonly Uri Somewhere = new("https://site.example/v");

    [Theory]
    [InlineData("@Someone", true, "https://www.youtube.com/@Someone")]
    [InlineData("m.youtube.com/@Someone/videos/?si=tracker", true, "https://www.youtube.com/@Someone/videos")]
    [InlineData("UCaaaaaaaaaaaaaaaaaaaaaa", true, "https://www.youtube.com/channel/UCaaaaaaaaaaaaaaaaaaaaaa")]
    [InlineData("https://youtube.com/watch?v=aaaaaaaaaaa&list=PLx&index=3", true, "https://www.youtube.com/playlist?list=PLx")]
    [InlineData("https://youtube.com/watch?v=aaaaaaaaaaa&list=PLx&index=3", false, "https://www.youtube.com/watch?v=aaaaaaaaaaa")]
    [InlineData(" \"youtu.be/-aaaaaaaaaa?si=x&t=9\"\n", false, "https://www.youtube.com/watch?v=-aaaaaaaaaa")]
    [InlineData("HTTPS://Site.example/Show?x=1", true, "https://site.example/Show?x=1")]
    public void An_address_has_one_form(string typed, bool prefersList, string tidy) =>
        Assert.Equal(tidy, YoutubeLink.Tidy(typed, prefersList).AbsoluteUri);

    [Theory]
    [InlineData("since=31.1.2024", """{"upload_date":"20240130"}""", "it is from before 2024-01-31")]
    [InlineData("since=2024-01-31", """{"upload_date":"20240131"}""", null)]
    [InlineData("since=2024", "{}", null)]
    [InlineData("include=cafe, /part \\d{1,2}$/", """{"title":"Le CAFÉ"}""", null)]
    [InlineData("include=cafe, /part \\d{1,2}$/", """{"title":"Tea, Part 12"}""", null)]
    [InlineData("include=AC/DC", """{"title":"Tea"}""", "its title lacks AC/DC")]
    [InlineData("exclude=(live); c++", """{"title":"Learn C++"}""", "its title has (live); c++")]
    [InlineData("min-length=2 min", """{"duration":119}""", "it is too short")]
    [InlineData("minLength=2:00", """{"duration":120}""", null)]
    [InlineData("minLength=2m", """{"duration":5,"live_status":"is_live"}""", null)]
    [InlineData("MAX_LENGTH=1h 30m", """{"duration":5401}""", "it is too long")]
    [InlineData("shorts=no", """{"media_type":"short","duration":170}""", "it is a Short")]
    [InlineData("shorts=no", """{"extractor":"youtube","duration":50,"width":1080,"height":1920}""", "it is a Short")]
    [InlineData("shorts=no", """{"extractor":"youtube","media_type":"video","duration":50,"width":1080,"height":1920}""", null)]
    [InlineData("live=off", """{"was_live":true}""", "it is a live stream")]
    [InlineData("live=off", """{"live_status":"is_upcoming"}""", null)]
    public void A_rule_objects_only_to_what_it_knows_to_be_unwanted(string rule, string video, string? objection) =>
        Assert.Equal(objection, RulesOf(rule).Objection(RemoteVideo.From(JsonElement.Parse(video), Somewhere), isListed: false));

    [Theory]
    [InlineData("since=01/02/2024", "a date such as")]
    [InlineData("include=/(/", "regular expression cannot be used")]
    [InlineData("maxLength=long", "a length such as")]
    [InlineData("maxResolution=HD", "like 720")]
    [InlineData("subtitles=english", "codes such as")]
    [InlineData("shorts=maybe", "true or false")]
    [InlineData("cookies=cookies.txt", "the whole path")]
    public void A_wrong_rule_says_what_would_be_right(string rule, string advice) =>
        Assert.Contains(advice, Assert.Throws<FormatException>(() => RulesOf(rule)).Message);

    [Theory]
    [InlineData("", "de en-GB fr")]
    [InlineData("EN", "en-GB")]
    [InlineData("de es", "de es")]
    [InlineData("none", "")]
    public void Automatic_subtitles_only_stand_in_for_a_language_that_nobody_wrote(string languages, string tracks)
    {
        var video = JsonElement.Parse(
            """{"subtitles":{"de":[],"en-GB":[],"live_chat":[],"a,b.*":[]},"automatic_captions":{"de":[],"en":[],"es":[],"fr":[],"fr-orig":[]}}""");
        Assert.Equal(tracks, string.Join(' ', RulesOf($"subtitles={languages}").SubtitlesOf(video)));
    }

    [Theory]
    [InlineData(1920, 1080, false)]
    [InlineData(1080, 1920, false)]
    [InlineData(0, 0, false)]
    [InlineData(1920, 1200, true)]
    [InlineData(2560, 1080, true)]
    [InlineData(2160, 3840, true)]
    public void A_video_gets_a_copy_if_it_fits_1080p_neither_way_up(int width, int height, bool isLarge) =>
        Assert.Equal(isLarge, CopyDownload.IsLarge(width, height));

    [Fact]
    public void Real_answers_give_their_videos_pictures_and_segments()
    {
        JsonElement Shared(string name) => JsonElement.Parse(File.ReadAllBytes(Path.Join(Checkout.SharedData("youtube"), name)));

        var listing = Listing.Read(Shared("infojson/channel-flat-entries.info.json"), Somewhere);
        Assert.True(Assert.Single(listing.Tabs).IsNewestFirst);
        Assert.Equal(
            ("57xw33VP67c", 1301, "youtube", null),
            listing.Videos.Select(video => (video.Key, video.Duration, video.Site, video.Published)).First());

        var (avatar, banner) = ChannelDownload.PicturesOf(Shared("infojson/channel-2022.info.json"));
        Assert.All([avatar, banner], picture => Assert.EndsWith("=s0", picture!.AbsoluteUri));
        Assert.NotEqual(avatar, banner);

        var answer = File.ReadAllBytes(Path.Join(Checkout.SharedData("youtube"), "sponsorblock/api-hash-prefix-reply.json"));
        Assert.Equal(
            [(53.433, 0f), (388.815, -1f), (927.803, 0f)],
            SegmentDownload.Read(answer, "fy9jO8JHaPo").Select(claim => (claim.StartTime, claim.Score)));
        Assert.Empty(SegmentDownload.Read(answer, "anotherOne0"));
    }

    [Theory]
    [InlineData("minLength=2h", "maxLength=10", "the shortest length (2:00:00) is more than the longest (0:10)")]
    [InlineData("include=Official Trailer, teaser", "exclude=TRAILER; Teaser", "also something that it must not have")]
    [InlineData("include=/part \\d/", "exclude=/part \\d/", "also something that it must not have")]
    public void Rules_that_nothing_can_match_are_refused(string one, string other, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => RulesOf(one, other)).Message);

    [Theory]
    [InlineData("minLength=10m", "maxLength=600", "Any", 600)]
    [InlineData("include=trailer, review", "exclude=trailer", "A review", 1)]
    [InlineData("include=trailer", "exclude=/^trailer$/", "A trailer", 1)]
    [InlineData("include=trailer", "exclude=official trailer", "A trailer", 1)]
    public void Narrow_rules_that_something_matches_are_taken(string one, string other, string title, double duration) =>
        Assert.Null(RulesOf(one, other).Objection(new RemoteVideo(Somewhere, null, null, title) { Duration = duration }, isListed: false));

    [Theory]
    [InlineData("""  "requested_formats":[{"acodec":"none"},{"acodec":"opus","language":"en-US"}]""", "en")]
    [InlineData("""  "language":"pt-BR" """, "pt-BR")]
    [InlineData("""  "language":"zh" """, "zh-Hans")]
    public void The_subtitles_of_a_dubbed_video_follow_its_sound(string sound, string track)
    {
        const string Captions = """ "de":[],"de-orig":[],"en":[],"en-orig":[],"pt-BR":[],"pt-BR-orig":[],"zh-Hans":[],"zh-Hans-orig":[]""";
        var video = JsonElement.Parse("{\"automatic_captions\":{" + Captions + "}," + sound + "}");
        Assert.Equal([track], RulesOf("subtitles=all").SubtitlesOf(video));
    }

    private static VideoRules RulesOf(params string[] rules) =>
        new(
            new SourceSettingsReader(OwnRoles.All).Read(
                new YoutubeSource(null!, null!, null!, null!, null!, null!, null!, null!, null!, null!, null!, null!),
                Somewhere.AbsoluteUri,
                null,
                rules.Select(rule => KeyValuePair.Create(rule.Split('=')[0], rule.Split('=')[1]))));
}
