using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Library.Detecting;
using Lada.Tests.Features.Apod;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;
using Microsoft.Extensions.DependencyInjection;
using static Lada.Tests.Features.Podcasts.PodcastSite;

namespace Lada.Tests.Library.Detecting;

/// <summary>One box takes any address.</summary>
[Collection(nameof(SharedLada))]
public class DetectionTests(SharedLada shared)
{
    private LadaClient Admin => shared.Lada.Admin;

    // These make no request.
    [Theory]
    [InlineData("https://youtu.be/aaaaaaaaaaa?si=x", "video")]
    [InlineData("youtube.com/watch?v=aaaaaaaaaaa&list=PLx", "video")]
    [InlineData("https://m.youtube.com/shorts/aaaaaaaaaaa", "video")]
    [InlineData("https://site.example/films/one.mp4", "video")]
    [InlineData(" \"@Someone\" ", "youtube")]
    [InlineData("https://www.youtube.com/@Someone/videos", "youtube")]
    [InlineData("https://music.youtube.com/playlist?list=PLx", "youtube")]
    [InlineData("UCaaaaaaaaaaaaaaaaaaaaaa", "youtube")]
    [InlineData("itpc://pod.example/show", "podcast")]
    [InlineData("https://video.example/!s/AAAAAAAAAAA", "lecture")]
    [InlineData("https://video.example/lectures/d-math/2020/x.rss.xml?quality=HIGH", "lecture")]
    [InlineData("https://planet.example/replication/day/state.txt", "osm")]
    [InlineData("rsync://mirror.example/archlinux/", "rsync")]
    [InlineData("Server = https://mirror.example/$repo/os/$arch", "http-mirror")]
    [InlineData("https://github.com/archzfs/archzfs/releases/download/experimental", "http-mirror")]
    [InlineData("https://github.com/someone/something", "git")]
    [InlineData("git@forge.example:someone/something.git", "git")]
    [InlineData("https://apod.nasa.gov/apod/astropix.html", "apod")]
    [InlineData("https://github.com/someone/something/releases/download/v1/tool.zip", null)]
    [InlineData("https://site.example/anything", null)]
    public void Many_addresses_tell_their_kind(string typed, string? kind) =>
        Assert.Equal(kind, shared.Lada.Services.GetRequiredService<KindDetection>().DetectByAddress(typed));

    [Fact]
    public void No_text_breaks_the_detectors() => Properties.AwkwardText.HoldsFor(text =>
        Assert.NotEqual("", shared.Lada.Services.GetRequiredService<KindDetection>().DetectByAddress($"https://site.example/{text}")));

    [Fact]
    public async Task The_others_are_told_by_what_their_site_answers()
    {
        await using var site = new PodcastSite();
        var feed = site.Publish(string.Concat(Enumerable.Repeat(Item(1), 5_000)));
        site.Serve("/replication/state.txt", "sequenceNumber=7\n"u8.ToArray());
        site.Serve("/someone/tool/info/refs", LoopbackSite.File([], type: "application/x-git-upload-pack-advertisement"));
        var video = await TestArchive.MediaAsync(".mp4");
        (string Url, string Kind)[] cases =
        [
            (feed, "podcast"),
            (site.Serve("/show", Html("""<html><link rel="alternate" type="application/rss+xml" href="/feed.xml">""")), "podcast"),
            (site.Serve("/replication", Html("<html><title>Index of /replication</title>")), "osm"),
            (site.Serve("/packages/", Html("<html><title>Index of /packages</title>")), "http-mirror"),
            ($"{site.Address}/someone/tool", "git"),
            (site.Serve("/sky/", Html(SkySite.Page(new DateOnly(2020, 1, 1)))), "apod"),
            (site.Serve("/atlas.zim", LoopbackSite.Noise(2_000_000)), "file"),
            (site.Serve("/stream", LoopbackSite.File(video, type: "video/mp4")), "video"),
            (site.Serve("/article", Html("<html><title>News</title><video src='/1.mp4'></video>")), "video"),
        ];
        foreach (var (url, kind) in cases)
        {
            Assert.Equal((url, kind), (url, (await Admin.CallAsync("POST", "/api/kinds/detect", new { url })).Text("kind")));
        }
    }

    [Fact]
    public async Task A_feed_is_offered_by_its_title_and_its_login_survives_a_change_of_the_kind()
    {
        await using var site = new PodcastSite();
        var url = site.Publish(Item(1), "Offered Show").Replace("://", "://me:s3cret-word@", StringComparison.Ordinal);
        using var answer = await Admin.SubmitAsync("/admin", "/admin/add", ("url", url));
        var offer = await answer.Content.ReadAsStringAsync();
        Assert.Matches("(?s)Podcast: Offered Show.*>Subscribe<", offer);
        Assert.DoesNotContain("s3cret", offer);

        var form = await Admin.GetStringAsync(offer.Links().Single(link => link.Text == "File").Href);
        (string, string) Field(string name) => (name, Regex.Match(form, $"name=\"{name}\" value=\"([^\"]*)").Groups[1].Value);
        site.ForgetHits();
        using var added = await Admin.SubmitAsync("/admin", "/admin/add", Field("kind"), Field("url"), Field("sealed"));
        await Admin.SuccessOfAsync(added.Headers.Location!.OriginalString.Split('/')[^1]);
        Assert.Equal($"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes("me:s3cret-word"))}", site.Hits()[0]["Authorization"]);
    }

    [Fact]
    public async Task What_cannot_be_told_comes_back_with_the_reason()
    {
        var dead = $"http://127.0.0.1:{FreePorts.Next()}/gone";
        using var unknown = await Admin.SubmitAsync("/admin", "/admin/add", ("url", dead));
        Assert.Matches($"(?s)cannot tell what this address is.*cannot be reached.*value=\"{dead}\"", await unknown.Content.ReadAsStringAsync());

        using var wrong = await Admin.SubmitAsync("/admin", "/admin/add", ("url", "just words"));
        Assert.Equal(HttpStatusCode.BadRequest, wrong.StatusCode);
        Assert.Matches("(?s)must be an address.*value=\"just words\"", await wrong.Content.ReadAsStringAsync());
    }
}
