using System.Diagnostics;
using System.Net;
using Lada.Grains.Library.Playback.Transcoding;

namespace Lada.Tests.Library.Playback.Streaming;

/// <summary>How many ffmpegs run, for how long, and what they leave in the cache.</summary>
public class TranscodingTests
{
    // Noise makes its segments larger than a pipe, so that an ffmpeg which is held back does stop.
    private static readonly string[] LongFilm =
        [.. MarkedFilms.Sources(100, filters: ",noise=alls=40:allf=t"), "-c:v", "mpeg4", "-q:v", "8", "-g", "25", "-c:a", "mp2"];

    [Fact]
    public async Task Viewers_share_one_ffmpeg_which_keeps_a_bounded_lead_and_makes_room_for_another_film()
    {
        await using var lada = await StartAsync(("LADA_TRANSCODES", "1"));
        var first = await PictureOfAsync(lada.Viewer, "First");
        var second = await PictureOfAsync(lada.Viewer, "Second");

        var answers = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => lada.Viewer.GetByteArrayAsync(first.Segments[0])));
        Assert.All(answers, answer => Assert.Equal(answers[0], answer));
        var encoder = Assert.Single(Encoders.Reading(lada.Archive));

        // The first film is being watched all the while, so that it keeps its place.
        using var watching = new CancellationTokenSource();
        var watcher = WatchAsync(lada.Viewer, first.Segments[0], watching.Token);
        var lead = 2 + (int)(TranscodeRun.Lead / 3);
        await Wait.UntilAsync(() => SegmentsIn(lada).Count >= lead, "it has worked ahead");
        using var refusal = await lada.Viewer.GetAsync(second.Segments[0]);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, refusal.StatusCode);
        Assert.NotNull(refusal.Headers.RetryAfter);
        Assert.StartsWith("Lada is busy", await refusal.Content.ReadAsStringAsync());
        Assert.Equal(lead, SegmentsIn(lada).Count);
        Assert.Equal([encoder], Encoders.Reading(lada.Archive));
        await watching.CancelAsync();
        await watcher;

        // A far seek takes the place of the run that it leaves.
        Assert.Equal(81, (await Hls.ShownTimesAsync(await lada.Viewer.GetByteArrayAsync(first.Segments[27])))[8101]);
        await Wait.UntilAsync(() => !Encoders.Reading(lada.Archive).Contains(encoder), "the first ffmpeg is gone");

        await lada.Admin.CallAsync("DELETE", first.Address.Replace("/index.m3u8", ""));
        Assert.Equal(HttpStatusCode.OK, await lada.Viewer.StatusAsync(second.Segments[0]));
        await Wait.UntilAsync(() => Encoders.Reading(lada.Archive).Count == 0, "it stops, as nobody watches");
        Assert.Empty(Directory.GetFiles(lada.Folder["data/cache/streams"], "*.tmp", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task A_stream_outlives_a_missing_graphics_card_a_killed_ffmpeg_and_a_small_or_deleted_cache()
    {
        const int Cap = 600_000;
        await using var lada = await StartAsync(("LADA_VAAPI", "/nonexistent/renderD128"), ("LADA_STREAM_CACHE", "600 kB"));
        var picture = await PictureOfAsync(lada.Viewer, "First");
        var played = new List<byte>();
        foreach (var (number, segment) in picture.Segments.Index())
        {
            played.AddRange(await lada.Viewer.GetByteArrayAsync(segment));
            if (number == 1)
            {
                using var encoder = Process.GetProcessById(Assert.Single(Encoders.Reading(lada.Archive)).Id);
                encoder.Kill();
            }
            else if (number == 20)
            {
                Directory.Move(lada.Folder["data/cache/streams"], lada.Folder["deleted"]);
            }
        }

        Assert.True(played.Count > 3 * Cap);
        Assert.Equal(Enumerable.Range(0, 2_500).Select(frame => frame * 4 / 100.0), (await Hls.ShownTimesAsync([.. played])).Distinct());
        await Wait.UntilAsync(() => SegmentsIn(lada).Sum(file => file.Exists ? file.Length : 0) <= Cap, "the cache is under its cap");
    }

    [Fact]
    public async Task A_stream_goes_on_elsewhere_when_its_silo_is_killed_and_no_process_is_left()
    {
        await using var folder = new TempFolder();
        var archive = new TestArchive(folder["archive"]);
        archive.Write("video/movies/First.avi", await MarkedFilms.MakeAsync(".avi", LongFilm));
        var database = await SharedPostgres.CopyPreparedDatabaseAsync();

        // Each silo has a cache of its own, which is the harder case.
        await using var web = await ServeAsync("web", "web,fetch");
        await using var one = await ServeAsync("one", "render");
        using var client = new LadaClient(web.Address, LadaClient.Token);
        await client.ScanAsync();
        var picture = await PictureOfAsync(client, "First");
        List<byte> played = [.. await client.GetByteArrayAsync(picture.Segments[0])];
        Assert.Equal(one.Id, Assert.Single(Encoders.Reading(archive)).Lada);

        await using var other = await ServeAsync("other", "render");
        await client.GetByteArrayAsync(picture.Segments[0]);
        await one.KillAsync();
        await Wait.UntilAsync(() => Encoders.Reading(archive).Count == 0, "its ffmpeg is gone");
        foreach (var segment in picture.Segments[1..4])
        {
            played.AddRange(await client.GetByteArrayAsync(segment));
        }

        Assert.Equal(Enumerable.Range(0, 300).Select(frame => frame * 4 / 100.0), (await Hls.ShownTimesAsync([.. played])).Distinct());
        Assert.Equal(other.Id, Assert.Single(Encoders.Reading(archive)).Lada);
        Assert.Equal(0, await other.StopAsync());
        Assert.Empty(Encoders.Reading(archive));

        Task<LadaProcess> ServeAsync(string name, string roles) =>
            LadaProcess.ServeAsync(folder[name], new(LadaProcess.SettingsFor(database, archive.Root)) { ["LADA_ROLES"] = roles });
    }

    private static async Task<TestLada> StartAsync(params (string Name, string Value)[] settings)
    {
        var lada = new TestLada();
        Array.ForEach(settings, setting => lada.Settings[setting.Name] = setting.Value);
        var film = await MarkedFilms.MakeAsync(".avi", LongFilm);
        lada.Archive.Write("video/movies/First.avi", film);
        lada.Archive.Write("video/movies/Second.avi", [.. film, 0]);
        return await lada.StartAsync();
    }

    private static async Task<Track> PictureOfAsync(LadaClient client, string film) =>
        (await client.TracksAsync($"/play/{await client.ItemAsync(film)}/master.m3u8"))[0];

    private static List<FileInfo> SegmentsIn(TestLada lada) =>
        [.. new DirectoryInfo(lada.Folder["data/cache/streams"]).EnumerateFiles("*.ts", SearchOption.AllDirectories)];

    private static async Task WatchAsync(LadaClient client, string segment, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await client.GetByteArrayAsync(segment, CancellationToken.None);
            await Task.Delay(500, CancellationToken.None);
        }
    }
}
