using System.Net;
using Lada.Grains.Features.Podcasts;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Platform.Processes;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using SkiaSharp;

namespace Lada.Tests.Platform.Processes;

/// <summary>A Lada with a memory budget of a few megabytes, for which small inputs are large.</summary>
public sealed class SmallMachineTests(SmallMachineTests.Machine machine) : IClassFixture<SmallMachineTests.Machine>
{
    private const int Capacity = 6_000_000;
    private const string Refusal = @"It needs about \S+ MB of memory, and Lada can spare 6(\.0)? MB here\.";

    private TestLada Lada => machine.Lada;

    private MemoryBudget Budget => Lada.Services.GetRequiredService<MemoryBudget>();

    private PictureCache Cache => Lada.Services.GetRequiredService<PictureCache>();

    [Fact]
    public async Task A_subtitle_that_does_not_fit_is_named_by_the_scan_and_costs_only_itself()
    {
        Assert.Matches(Refusal, (await Lada.ProblemsAsync())["youtube/talk.de.srt"]);
        Assert.Equal(["en"], (await Lada.Viewer.JsonAsync("/api/moments?q=heron+7999")).Each("language"));
    }

    [Fact]
    public async Task A_subtitle_is_served_if_it_fits_and_else_refused_with_the_reason()
    {
        var served = await Lada.Viewer.GetStringAsync(Url("en"));
        Assert.EndsWith($"00:00:01.000 --> 00:00:02.000\n{Machine.Said(7_999)}\n\n", served);
        using var refusal = await Lada.Viewer.GetAsync(Url("de"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, refusal.StatusCode);
        Assert.Matches(Refusal, await refusal.Content.ReadAsStringAsync());
        await AssertAllIsGivenBackAsync();

        static string Url(string language) => $"/subtitles/youtube/talk.{language}.srt";
    }

    [Theory]
    [InlineData("x", 2_200_000)]
    [InlineData("<a/>", 60_000)]
    [InlineData("< ", 100_000)]
    public async Task A_feed_that_does_not_fit_is_refused_with_the_reason(string filler, int times)
    {
        await using var site = new PodcastSite();
        var (_, task) = await Lada.Admin.AddAsync(
            site.Publish("", head: string.Concat(Enumerable.Repeat(filler, times))));
        Assert.Matches($@"The feed.* cannot be read\. {Refusal}", await Lada.Admin.FailureOfAsync(task));
    }

    [Fact]
    public async Task A_ledger_that_does_not_fit_is_scanned_but_stops_its_check_and_stays_as_it_is()
    {
        await using var site = new PodcastSite();
        var id = await Lada.Admin.SubscribeAsync(site.Publish(""), "Grown");
        var path = Lada.Archive["audio/podcasts/Grown/feed.info.json"];
        await File.AppendAllTextAsync(path, new string(' ', Capacity / 2));
        await Lada.Admin.ScanAsync();
        Assert.DoesNotContain("audio/podcasts/Grown/feed.info.json", await Lada.ProblemsAsync());
        Assert.Matches($@"Grown/feed\.info\.json cannot be read\. {Refusal}", await Lada.Admin.FailedSyncAsync(id));
        Assert.InRange(new FileInfo(path).Length, Capacity / 2, Capacity);
        await AssertAllIsGivenBackAsync();
    }

    [Fact]
    public async Task Ladas_own_feed_is_served_if_it_fits_and_else_refused_with_the_reason()
    {
        var brief = await AdoptAsync("Brief", lengthOfNotes: Capacity / 10);
        var served = await Lada.Viewer.FeedAsync(brief);
        Assert.Equal(Capacity / 10, served.Single().Notes!.Length);

        var wordy = await AdoptAsync("Wordy", lengthOfNotes: Capacity / 6);
        using var refusal = await Lada.Viewer.GetAsync($"/feeds?id={wordy}");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, refusal.StatusCode);
        Assert.Matches(Refusal, await refusal.Content.ReadAsStringAsync());
        await AssertAllIsGivenBackAsync();

        async Task<string> AdoptAsync(string name, int lengthOfNotes)
        {
            var folder = $"audio/podcasts/{name}";
            var notes = new ShowNotes(new string('x', lengthOfNotes), [], "");
            await Lada.Archive.AddMediaAsync($"{folder}/one.mp3");
            var entry = new Entry { Id = name, Stem = "one", Url = "http://pod.example/one.mp3", Notes = notes };
            new Ledger { Entries = [entry] }.Write(Lada.Archive[folder]);
            await Lada.Admin.ScanAsync();
            return PodcastFolders.IdOf(folder);
        }
    }

    [Fact]
    public async Task A_picture_that_does_not_fit_gets_the_placeholder_and_nothing_is_cached() =>
        Assert.Equal(HttpStatusCode.Redirect, await Lada.Viewer.StatusAsync("/youtube/thumbnail/large.jpg"));

    [Fact]
    public async Task No_thumbnail_is_made_for_a_client_that_has_left()
    {
        // With the memory taken, the request has to wait.
        var requests = Lada.Services.GetRequiredService<Machine.OpenRequests>();
        await Wait.UntilAsync(() => requests.Count == 0, "earlier requests have ended");
        using (await Budget.ReserveAsync(Capacity, CancellationToken.None))
        {
            using var leaving = new CancellationTokenSource();
            var asking = Lada.Viewer.GetAsync("/youtube/thumbnail/left.jpg", leaving.Token);
            await Wait.UntilAsync(() => requests.Count > 0, "the request has arrived");
            await leaving.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => asking);
            await Wait.UntilAsync(() => requests.Count == 0, "the request has ended");
        }

        // A thumbnail from before would still be red.
        Lada.Archive.Write("youtube/left.png", TestArchive.Picture(640, 360, SKColors.White, SKEncodedImageFormat.Png));
        await AssertWhiteAsync("/youtube/thumbnail/left.jpg");
    }

    [Theory]
    [InlineData("clear.png")]
    [InlineData("clear.webp")]
    [InlineData("clear.gif")]
    [InlineData("clear.heic")]
    [InlineData("moving.mov")]
    public async Task A_transparent_photo_is_shown_on_white(string name)
    {
        var photos = (await Lada.Viewer.JsonAsync("/api/photos")).GetProperty("items").EnumerateArray();
        var photo = photos.Single(photo => photo.Text("path") == $"photos/{name}");
        await AssertWhiteAsync(photo.Text("thumbnail")!);
        await AssertWhiteAsync(photo.Text("screen")!);
    }

    [Fact]
    public async Task A_transparent_thumbnail_is_shown_on_white_and_those_of_an_earlier_release_are_deleted()
    {
        await AssertWhiteAsync("/youtube/thumbnail/clear.jpg");
        await Wait.UntilAsync(
            () => !Directory.Exists(Lada.Folder["data/cache/thumbnails/ab"]), "the old thumbnails are gone");
        Assert.False(File.Exists(Cache.PathOf("ab00000000000000")));
    }

    private async Task AssertAllIsGivenBackAsync() =>
        (await Budget.ReserveAsync(Capacity, CancellationToken.None)).Dispose();

    private async Task AssertWhiteAsync(string url)
    {
        using var picture = SKBitmap.Decode(await Lada.Viewer.GetByteArrayAsync(url));
        Assert.InRange(picture.GetPixel(picture.Width / 2, picture.Height / 2).Green, 250, 255);
    }

    public sealed class Machine : LadaFixture
    {
        internal override TestLada Lada { get; } = new()
        {
            Extend = services => services
                .AddSingleton(new MemoryBudget(Capacity, Wait.Patience))
                .AddSingleton<OpenRequests>()
                .AddSingleton<IStartupFilter>(provider => provider.GetRequiredService<OpenRequests>()),
        };

        internal static string Said(int cue) => $"The heron waits at the far end of pier {cue}";

        internal override async Task FillAsync(TestArchive archive)
        {
            var clear = TestArchive.Picture(64, 64, SKColors.Empty, SKEncodedImageFormat.Png);
            await AddVideoAsync("clear", clear);
            await AddVideoAsync("left", TestArchive.Picture(640, 360, SKColors.Red, SKEncodedImageFormat.Png));
            await AddVideoAsync("large", TestArchive.Picture(1_200, 1_200, SKColors.Red, SKEncodedImageFormat.Png));
            await archive.AddVideoAsync("talk", path: "youtube/talk.mkv");
            archive.Write("youtube/talk.en.srt", Subtitles(8_000));
            archive.Write("youtube/talk.de.srt", Subtitles(16_000));

            archive.Write("photos/clear.png", clear);
            archive.Write("photos/clear.webp", TestArchive.Picture(64, 64, SKColors.Empty, SKEncodedImageFormat.Webp));
            await Shell.RunAsync("heif-enc", "-o", archive["photos/clear.heic"], archive["photos/clear.png"]);
            await Shell.RunAsync(
                "ffmpeg", "-v", "error", "-i", archive["photos/clear.png"], "-c:v", "png", archive["photos/moving.mov"],
                "-vf", "split[a][b];[a]palettegen[p];[b][p]paletteuse", archive["photos/clear.gif"]);
            new TestArchive(Lada.Folder.Path).Write("data/cache/thumbnails/ab/ab00000000000000.jpg", "black");

            async Task AddVideoAsync(string id, byte[] picture)
            {
                await archive.AddVideoAsync(id, path: $"youtube/{id}.mkv");
                archive.Write($"youtube/{id}.png", picture);
            }

            static string Subtitles(int cues) =>
                string.Concat(
                    Enumerable.Range(0, cues).Select(i => $"{i}\n00:00:01,000 --> 00:00:02,000\n{Said(i)}\n\n"));
        }

        /// <summary>Counts the requests that the server is working on.</summary>
        internal sealed class OpenRequests : IStartupFilter
        {
            private int count;

            public int Count => Volatile.Read(ref count);

            public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
                app => next(app.Use(CountAsync));

            private async Task CountAsync(HttpContext http, RequestDelegate next)
            {
                Interlocked.Increment(ref count);
                try
                {
                    await next(http);
                }
                finally
                {
                    Interlocked.Decrement(ref count);
                }
            }
        }
    }
}
