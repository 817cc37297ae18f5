using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Lada.Grains.Features.Podcasts;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Tests.Features.Youtube.Fetching;
using Lada.Tests.Jobs;
using Microsoft.Extensions.DependencyInjection;
using static Lada.Tests.Features.Podcasts.PodcastSite;

namespace Lada.Tests.Features.Podcasts;

public class SponsorTests
{
    private const int Rate = 8_000;

    /// <summary>A tone that rises by 100 Hz each second, so that what is heard tells the time.</summary>
    /// <remarks>With no table for seeking, whose coarse steps would put VLC a second early in so short an MP3.</remarks>
    internal static Task<byte[]> ClockAsync(string extension, int seconds) =>
        TestArchive.MediaAsync(extension, seconds, "-af", "aeval=0.5*sin(2*PI*(200+100*floor(t))*t):c=same", "-write_xing", "0");

    internal static async Task<int[]> SecondsHeardAsync(string input)
    {
        await using var folder = new TempFolder();
        await Shell.RunAsync("ffmpeg", "-v", "error", "-i", input, "-f", "s8", "-ar", $"{Rate}", "-ac", "1", folder["raw"]);
        var middles = (await File.ReadAllBytesAsync(folder["raw"])).Chunk(Rate).Where(second => second.Length > Rate * 3 / 4)
            .Select(second => second[(Rate / 4)..(Rate * 3 / 4)]);
        return
        [
            .. middles.Select(half =>
                (int)Math.Round((half.Zip(half[1..]).Count(pair => pair.First > 127 != pair.Second > 127) - 200) / 100.0)),
        ];
    }

    [Fact]
    public async Task Episodes_are_matched_held_back_marked_corrected_and_cut()
    {
        await using var site = new PodcastSite();
        await using var youtube = new VideoSite();
        await using var sponsorBlock = new LoopbackSite();
        await using var lada = VideoSite.NewLada();
        lada.Settings["LADA_SPONSORBLOCK_URL"] = sponsorBlock.Address;
        var admin = (await lada.StartAsync()).Admin;
        foreach (
            var (video, title, length, start) in new[]
            {
                ("hingesVideo", "Hinges | Shed Radio #1", 20, 4),
                ("paintVideo0", "Something else", 30, 6),
                ("otherVideo0", "Other", 20, 14),
            })
        {
            await youtube.UploadAsync(video, new { title }, listed: new { duration = length });
            var claims = new[]
            {
                new
                {
                    videoID = video,
                    segments = new[]
                    {
                        new
                        {
                            segment = new[] { start, start + 4 },
                            category = "sponsor",
                            videoDuration = length,
                        },
                    },
                },
            };
            sponsorBlock.Serve(
                $"/api/skipSegments/{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(video)))[..4]}",
                JsonSerializer.SerializeToUtf8Bytes(claims));
        }

        var original = await ClockAsync(".mp3", 20);
        Array.ForEach(["/1.mp3", "/2.mp3"], path => site.Serve(path, original));
        const string Chapters =
            """<psc:chapters><psc:chapter start="0" title="Hello"/><psc:chapter start="10" title="Doors"/></psc:chapters>""";
        var id = await admin.SubscribeAsync(
            site.Publish(Item(1, "1: Hinges", more: Chapters) + Item(2, "2: Paint")), "shed", new { youtubeChannel = youtube.ChannelUrl });
        var episodes = await admin.JsonAsync($"/api/podcasts/{id}/episodes");
        var (paint, hinges) = (episodes.Each("id")[0], episodes.Each("id")[1]);
        Assert.Equal(new[] { null, "hingesVideo" }, episodes.Each("videoId"));
        Assert.All(episodes.Each("heldUntil"), until =>
            Assert.InRange((DateTimeOffset.Parse(until, CultureInfo.InvariantCulture) - DateTimeOffset.UtcNow).TotalHours, 47, 48));
        Assert.Empty(await lada.Viewer.FeedAsync(id));
        Assert.DoesNotContain("Hinges", await lada.Viewer.GetStringAsync($"/feeds?id={id}&show"));
        Assert.Contains("held back until", await admin.GetStringAsync($"/feeds?id={id}&show"));

        // Two days pass for the first, and an admin publishes the second.
        await SharedPostgres.ExecuteAsync(
            lada.Database,
            $"""
            UPDATE entry_files SET held_since = held_since - interval '48 hours' WHERE entry = '{hinges}';
            UPDATE parent_revisions SET revision = revision + 1
            """);
        var marked = Assert.Single(await lada.Viewer.FeedAsync(id));
        Assert.Equal(["00:00.000 Hello", "00:04.000 Sponsor", "00:08.000 Hello", "00:10.000 Doors"], marked.Chapters);
        Assert.Equal(
            2L,
            await SharedPostgres.ExecuteAsync(
                lada.Database, "SELECT count(*) FROM downloads WHERE due_at > now() + interval '47 hours'"));
        Assert.Equal(
            Enumerable.Range(0, 20).Except([4, 5, 6, 7]), await HeardInVlcAsync($"{lada.Address}/feeds/{id}/episode/{hinges}.m3u"));
        await admin.CallAsync("POST", $"/api/podcasts/{id}/episodes/{paint}/publish");
        Assert.Equal(400, (await admin.TryAsync("PUT", $"/api/podcasts/{id}/episodes/{paint}/video", new { video = "what" })).Status);
        await CorrectAsync(paint, "youtu.be/paintVideo0");
        Assert.Equal(["00:00.000 2: Paint", "00:06.000 Sponsor", "00:10.000 2: Paint"], (await lada.Viewer.FeedAsync(id))[0].Chapters);

        // Only the episode that is as long as its video is cut.
        await admin.SuccessOfAsync(await admin.ChangeAsync(id, new { rules = new { cutSponsors = true } }));
        var feed = await lada.Viewer.FeedAsync(id);
        Assert.Equal(["2024-03-02 2 - Paint.mp3", "2024-03-01 1 - Hinges.nosponsors.mp3"], feed.Select(item => item.Name));
        Assert.Equal((marked.Guid, (await lada.Viewer.GetByteArrayAsync(feed[1].Url)).Length), (feed[1].Guid, feed[1].Length));
        Assert.Equal(["00:00.000 Hello", "00:06.000 Doors"], feed[1].Chapters);
        Assert.Equal(
            Enumerable.Range(0, 20).Except([4, 5, 6, 7]), await SecondsHeardAsync(lada.Archive[$"audio/podcasts/shed/{feed[1].Name}"]));
        Assert.Equal(original, await lada.Viewer.GetByteArrayAsync(marked.Url));

        // As it would travel to another silo; within one, nothing is serialized.
        var view = await lada.Grains.Get<IPodcastGrain>("audio/podcasts/shed").GetPageAsync(Window.Everything, withHeld: true);
        var wire = lada.Services.GetRequiredService<Orleans.Serialization.Serializer>();
        Assert.Equal(JsonSerializer.Serialize(view), JsonSerializer.Serialize(wire.Deserialize<PodcastView>(wire.SerializeToArray(view))));

        await CorrectAsync(hinges, "otherVideo0");
        Assert.Equal(
            Enumerable.Range(0, 20).Except([14, 15, 16, 17]), await SecondsHeardAsync(lada.Archive[$"audio/podcasts/shed/{feed[1].Name}"]));
        await CorrectAsync(hinges, null);
        await admin.SyncAsync(id, "?full=true");
        Assert.Equal((marked.Url, 2), ((await lada.Viewer.FeedAsync(id))[1].Url, (await lada.Viewer.FeedAsync(id))[1].Chapters.Length));

        // With no wait, a new episode is first seen already cut.
        await youtube.UploadAsync("roofVideo00", new { title = "The roof" }, listed: new { duration = 20 });
        await SharedPostgres.ExecuteAsync(
            lada.Database, "INSERT INTO sponsor_segments VALUES (2, 5, 20, 1, false, 'roofVideo00', 'sponsor')");
        site.Publish(Item(3, "The roof", site.Serve("/3.mp3", original)));
        await admin.SuccessOfAsync(await admin.ChangeAsync(id, new { rules = new { holdBack = "off" } }));
        Assert.Equal("2024-03-03 The roof.nosponsors.mp3", (await lada.Viewer.FeedAsync(id))[0].Name);
        Assert.Equal(new[] { 3 }, await Subscribing.FeedparserAsync($"{lada.Address}/feeds?id={id}"));

        async Task CorrectAsync(string episode, string? video) =>
            await admin.SuccessOfAsync(
                (await admin.CallAsync("PUT", $"/api/podcasts/{id}/episodes/{episode}/video", new { video })).Text("task")!);
    }

    private static async Task<int[]> HeardInVlcAsync(string playlist)
    {
        await using var folder = new TempFolder();
        var output = $"--sout=#std{{access=file{{append}},mux=raw,dst={folder["played.mp3"]}}}";
        await RealPlayers.RunAsViewerAsync(
            folder, "/usr/bin/vlc", "-I", "dummy", "--play-and-exit", "--no-dbus", "--no-metadata-network-access", output, playlist);
        return await SecondsHeardAsync(folder["played.mp3"]);
    }
}
