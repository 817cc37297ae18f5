using System.Net;
using System.Text.RegularExpressions;
using Lada.Tests.Jobs;

namespace Lada.Tests.Library.Roots;

/// <summary>
/// The real program with two real mounts: video/movies inside the archive, and audio/music set elsewhere. The music's
/// disk hangs from before the start until after the end. The steps share one Lada, because a start costs the most.
/// </summary>
public sealed partial class HungDiskTests : IAsyncDisposable
{
    private const string Film = "/data/video/movies/Old (2001).mkv";
    private const string Sentence = "The disk of video/movies is not answering.";

    private readonly TempFolder folder = new();
    private readonly LoopbackSite site = new();
    private readonly List<HangingMount> mounts = [];
    private readonly TestArchive archive;
    private readonly TestArchive films;
    private LadaProcess? lada;
    private LadaClient admin = null!;

    public HungDiskTests()
    {
        archive = new TestArchive(folder["archive"]);
        films = new TestArchive(folder["films"]);
    }

    public async ValueTask DisposeAsync()
    {
        // The mounts go first, so that nothing can stay stuck on them.
        mounts.ForEach(mount => mount.Dispose());
        admin?.Dispose();
        if (lada is not null)
        {
            TestContext.Current.TestOutputHelper?.WriteLine(lada.Output);
            await lada.DisposeAsync();
        }

        await site.DisposeAsync();
        await folder.DisposeAsync();
    }

    [Fact]
    public async Task A_mount_that_hangs_costs_only_its_own_root()
    {
        Assert.SkipUnless(await HangingMount.IsPossibleAsync(), "It needs /dev/fuse, and the right to mount.");
        await films.AddDistinctAsync("Old (2001).mkv");
        await archive.AddDistinctAsync("video/series/Show/Show S01E01.mkv");
        archive.Write("photos/note.txt", "healthy");
        var music = await MountAsync(folder["songs"], folder["music"]);
        var movies = await MountAsync(films.Root, archive["video/movies"]);
        await music.HangAsync();

        await StartWithOneDiskHungAsync(music);
        var download = await HangDuringAScanAStreamAndADownloadAsync(movies);
        await CheckThatAllElseWorksAsync();
        await RecoverAsync(movies, download);
        await HangDuringAThumbnailAndMountAnewAsync(movies);

        Assert.Equal(0, await lada!.StopAsync());
    }

    private async Task<HangingMount> MountAsync(string source, string place)
    {
        mounts.Add(await HangingMount.StartAsync(source, place, mounts.FirstOrDefault()));
        return mounts[^1];
    }

    private async Task StartWithOneDiskHungAsync(HangingMount music)
    {
        var settings = LadaProcess.SettingsFor(await SharedPostgres.CreateDatabaseAsync(), archive.Root);
        settings["LADA_ROOTS__MUSIC"] = folder["music"];
        settings["LADA_DISK_TIMEOUT"] = "5s";
        string[] command = [.. music.Inside, LadaProcess.Program, "serve", "--data", folder["data"]];
        lada = await new LadaProcess(command, settings).WaitUntilServingAsync();
        admin = new LadaClient(lada.Address, LadaClient.Token);

        Assert.Contains("a disk is not answering, so it left out audio/music", await admin.ScanAsync());
        Assert.Equal(1, await admin.TotalAsync("/api/movies"));
        var storage = await admin.JsonAsync("/api/storage");
        Assert.Equal(["music"], storage.Each("id", "unreachable"));
        Assert.Equal(2, storage.GetProperty("disks").GetArrayLength());
        var idleScan = await admin.ScanAsync();
        Assert.DoesNotContain("nothing changed", idleScan);
    }

    /// <returns>The download's id.</returns>
    private async Task<string> HangDuringAScanAStreamAndADownloadAsync(HangingMount movies)
    {
        using (var large = File.Create(films["large.bin"]))
        {
            large.SetLength(1 << 30);
        }

        using var stream = await admin.GetAsync(
            "/data/video/movies/large.bin", HttpCompletionOption.ResponseHeadersRead);
        var content = LoopbackSite.Noise(10_000);
        site.First("/notes.bin", LoopbackSite.Half(content, cue: new TaskCompletionSource().Task));
        var download = await admin.FetchAsync(site.Serve("/notes.bin", content), "video/movies");
        await admin.UntilAsync(download, state => state.GetProperty("bytes").GetInt64() > 0, "bytes have arrived");
        await films.AddDistinctAsync("New (2002).mkv");
        var scan = "";

        await movies.HangOnReadAsync("New (2002).mkv", async () => scan = await admin.StartScanAsync());

        // The admin page starts programs, which would inherit the files that are open on the mount.
        var adminPage = admin.GetStringAsync("/admin");
        await Task.WhenAll(Enumerable.Range(0, 90).Select(_ => ExpectRefusalAsync(Film)));
        Assert.Contains("video/movies", await adminPage);
        await Assert.ThrowsAnyAsync<HttpRequestException>(() => stream.Content.CopyToAsync(Stream.Null));
        Assert.Contains("so it left out video/movies, audio/music", await admin.SummaryOfAsync(scan));
        await admin.UntilAsync(
            download, state => state.Text("error")?.Contains("is not answering") == true, "it waits");
        return download;
    }

    private async Task CheckThatAllElseWorksAsync()
    {
        await ExpectRefusalAsync("/data/video/movies/");
        Assert.Equal("Healthy", await admin.GetStringAsync("/healthz"));
        Assert.Equal("healthy", await admin.GetStringAsync("/data/photos/note.txt"));
        Assert.Contains("/data/photos/", await admin.GetStringAsync("/data/"));
        var listing = await admin.GetStringAsync("/data/video/");
        Assert.Matches("(?s)/data/video/movies/.*not answering.*/data/video/series/", listing);
        Assert.Contains(Sentence, await admin.GetStringAsync("/"));

        var page = await admin.GetStringAsync("/admin");
        Assert.Equal(2, Regex.Count(page, ">not answering<"));
        Assert.Contains("marked nothing in it missing", page);
        var metrics = await admin.GetStringAsync("/metrics");
        Assert.Matches("""lada_archive_answering\{.*root="/video/movies"\} 0""", metrics);
        Assert.Matches("""lada_archive_answering\{.*root="/video/series"\} 1""", metrics);

        // This takes a new ffprobe, and the download's slot for its host.
        await archive.AddDistinctAsync("video/series/Show/Show S01E02.avi");
        Assert.Contains("read 1 new or changed item", await admin.ScanAsync());
        await admin.SuccessOfAsync(await admin.FetchAsync(site.Serve("/other.bin", LoopbackSite.Noise(100))));
        var movie = Assert.Single((await admin.JsonAsync("/api/movies")).GetProperty("items").EnumerateArray());
        Assert.False(movie.GetProperty("missing").GetBoolean());
    }

    private async Task RecoverAsync(HangingMount movies, string download)
    {
        movies.Resume();

        await Wait.UntilAsync(async () => await admin.TotalAsync("/api/movies") == 2, "the new film is found unasked");
        Assert.Equal(await File.ReadAllBytesAsync(films["Old (2001).mkv"]), await admin.GetByteArrayAsync(Film));
        await admin.SuccessOfAsync(download);
        Assert.Equal(LoopbackSite.Noise(10_000), await File.ReadAllBytesAsync(films["notes.bin"]));
    }

    private async Task HangDuringAThumbnailAndMountAnewAsync(HangingMount movies)
    {
        var poster = PictureAddress().Match(await admin.GetStringAsync("/search?q=Old")).Groups[1].Value;
        Task<HttpResponseMessage> asking = null!;

        await movies.HangOnReadAsync("Old (2001).mkv", () => Task.FromResult(asking = admin.GetAsync(poster)));

        using var placeholder = await asking;
        Assert.Contains("no-picture", placeholder.Headers.Location?.OriginalString);

        // The calls on the old mount never return.
        await Shell.RunAsync([.. movies.Inside, "umount", "--lazy", "--no-canonicalize", archive["video/movies"]]);
        await MountAsync(films.Root, archive["video/movies"]);
        await Wait.UntilAsync(async () => (await admin.GetAsync(Film)).IsSuccessStatusCode, "the new mount is used");
        using var picture = await admin.GetAsync(poster);
        Assert.Equal("image/jpeg", picture.Content.Headers.ContentType?.MediaType);
        movies.Resume();
    }

    private async Task ExpectRefusalAsync(string path)
    {
        using var answer = await admin.GetAsync(path);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.StatusCode);
        Assert.Contains(Sentence, await answer.Content.ReadAsStringAsync());
    }

    [GeneratedRegex("""src="(/[^"]+\.jpg\?v=[^"]+)""")]
    private static partial Regex PictureAddress();
}
