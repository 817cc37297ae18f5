using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>Which of a video's streams and subtitles the real yt-dlp is made to fetch.</summary>
[Trait("Depends", "yt-dlp")]
public sealed class FormatTests : VideoSiteTests
{
    [Fact]
    public async Task The_best_is_not_upscaled_and_its_copy_is_h264_aac_and_sdr()
    {
        await UploadInManyFormatsAsync("manyFormats");
        await Lada.StartAsync();
        await Admin.SuccessOfAsync(await Admin.StartAsync("/api/downloads", new { url = Site.WatchUrl("manyFormats") }));
        Assert.Equal(["av1-1440-hdr", "opus", "h264-1080", "aac"], FetchedFormats());
    }

    [Fact]
    public async Task The_rule_for_phones_gives_an_mp4_with_h264_and_aac()
    {
        await UploadInManyFormatsAsync("manyFormats");
        await Lada.StartAsync();
        var order = new { url = Site.WatchUrl("manyFormats"), rules = new { compatible = true, maxResolution = 720 } };
        await Admin.SuccessOfAsync(await Admin.StartAsync("/api/downloads", order));
        Assert.Equal(["h264-720", "aac"], FetchedFormats());

        var path = (await Lada.VideoAsync("manyFormats")).Text("path")!;
        Assert.EndsWith("/manyFormats.mp4", path);
        var probed = await Shell.RunAsync(
            "ffprobe", "-v", "error", "-show_entries", "format=format_name:stream=codec_name", "-of", "csv=p=0", Lada.Archive[path]);
        Assert.Matches("(?s)^h264.*aac.*mp4", probed);
    }

    [Fact]
    public async Task A_dubbed_video_gets_the_captions_that_were_made_from_its_own_sound()
    {
        const string Cue = "00:00.000 --> 00:01.000\n";
        var english = Site.Track("en-original", Cue + "Hello");
        var german = Site.Track("de-original", Cue + "Hallo");
        var automatic_captions = new Dictionary<string, object[]>
        {
            ["de-orig"] = german,
            ["de"] = german,
            ["en-orig"] = english,
            ["en"] = [.. english, .. Site.Track("en-from-de", Cue + "Translated back")],
        };
        await UploadInManyFormatsAsync("dubbedVideo", automatic_captions);
        await Lada.StartAsync();
        var order = new { url = Site.WatchUrl("dubbedVideo"), rules = new { maxResolution = 720 } };
        await Admin.SuccessOfAsync(await Admin.StartAsync("/api/downloads", order));
        Assert.Equal(["/subtitles/en-original.vtt"], Site.Hits("/subtitles").Select(hit => hit.Target));
        Assert.Contains("Hello", await File.ReadAllTextAsync(Lada.Archive[$"youtube/{VideoSite.Channel}/dubbedVideo.en.vtt"]));
    }

    [Fact]
    public async Task Videos_for_members_are_skipped_until_the_source_has_cookies()
    {
        await Site.UploadAsync("markedOne00", listed: new { availability = "subscriber_only" });
        await Site.UploadAsync("unmarkedOne");
        Site.Refuse("unmarkedOne", "Join this channel to get access to members-only content like this video");
        await Lada.StartAsync();
        var (source, sync) = await Site.SubscribeAsync(Admin);
        Assert.Equal("Listed 2 videos; 1 only for members, which needs cookies", await Admin.SuccessOfAsync(sync));
        Assert.Empty(Site.Hits("/json/watch?v=markedOne00"));

        Site.Refuse("unmarkedOne", null);
        var cookies = Lada.Folder["cookies.txt"];
        await File.WriteAllTextAsync(cookies, "127.0.0.1\tFALSE\t/\tFALSE\t0\tsession\tof-a-member\n");
        var again = await Admin.ChangeAsync(source, new { rules = new { cookies } });
        Assert.Equal("Listed 2 videos; 2 downloaded", await Admin.SuccessOfAsync(again));
    }

    private string[] FetchedFormats() => [.. Site.Hits("/media").Select(hit => hit.Target.Split('/')[^1])];

    // The choice rests on what the description says, so all pictures have the same bytes.
    private async Task UploadInManyFormatsAsync(string id, object? automatic_captions = null)
    {
        var picture = await VideoSite.PictureStreamAsync();
        var sound = await TestArchive.MediaAsync(".m4a");
        object Picture(string name, string vcodec, int height, string dynamic_range = "SDR") =>
            Site.Format(id, name, "mp4", picture, new { vcodec, acodec = "none", width = height * 16 / 9, height, dynamic_range });
        object Sound(string name, string acodec, int abr, string language, int language_preference) =>
            Site.Format(id, name, "m4a", sound, new { vcodec = "none", acodec, abr, language, language_preference });
        object[] formats =
        [
            Sound("aac-dub", "mp4a.40.2", 256, "de-DE", -1), Sound("aac", "mp4a.40.2", 128, "en-US", 10),
            Sound("opus", "opus", 128, "en-US", 10),
            Picture("h264-720", "avc1.4d401f", 720), Picture("vp9-720", "vp9", 720), Picture("h264-1080", "avc1.640028", 1080),
            Picture("av1-1080-hdr", "av01.0.08M.10", 1080, "HDR10"), Picture("av1-1440-hdr", "av01.0.12M.10", 1440, "HDR10"),
            Picture("401-sr", "av01.0.12M.08", 2160),
        ];
        await Site.UploadAsync(id, new { formats, automatic_captions });
    }
}
