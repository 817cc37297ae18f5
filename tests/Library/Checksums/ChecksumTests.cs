using System.Net;
using Lada.Tests.Jobs;
using SkiaSharp;

namespace Lada.Tests.Library.Checksums;

[Collection(nameof(GuardedLada))]
public class ChecksumTests(GuardedLada shared)
{
    private TestLada Lada => shared.Lada;

    private LadaClient Admin => Lada.Admin;

    private TestArchive Archive => Lada.Archive;

    [Fact]
    public async Task A_download_has_its_checksum_at_once_also_after_it_has_resumed()
    {
        await using var site = new LoopbackSite();
        byte[] film = [.. await TestArchive.MediaAsync(".mkv"), .. LoopbackSite.Noise(300_000)];
        site.First("/Resumed.mkv", LoopbackSite.Half(film, cue: Task.Delay(100)));
        foreach (var name in new[] { "Direct.mkv", "Resumed.mkv" })
        {
            await Admin.SuccessOfAsync(await Admin.FetchAsync(site.Serve($"/{name}", film), $"video/movies/{name[..^4]}"));
            var path = $"video/movies/{name[..^4]}/{name}";
            var item = await Admin.JsonAsync($"/api/items/{await Lada.ItemAtAsync(path)}");
            Assert.Equal([Keeping.Sha256(Archive[path])], item.Each("sha256", "files"));
        }
    }

    [Fact]
    public async Task A_zim_file_is_guarded_and_its_damage_stays_until_it_is_accepted()
    {
        const string Zim = "wikis/guarded.zimaa";
        Archive.Write(Zim, LoopbackSite.Noise(5_000));
        await Admin.VerifyAsync();
        Keeping.FlipBit(Archive[Zim]);
        Assert.Contains("damaged file", await Admin.VerifyAsync());
        Assert.Equal("Its bytes have changed, though its size and time have not.", (await Admin.DamageAsync(Zim))[Zim]);

        await Admin.CallAsync("POST", "/api/verify/accept", new { path = Zim });
        await Admin.VerifyAsync();
        Assert.Empty(await Admin.DamageAsync(Zim));
        Assert.Contains($"{Keeping.Sha256(Archive[Zim])}  guarded.zimaa", await Admin.GetStringAsync("/api/verify/manifest?library=wikis"));
        Assert.Equal(409, (await Admin.TryAsync("POST", "/api/verify/accept", new { path = Zim })).Status);
    }

    [Fact]
    public async Task A_file_that_is_cut_short_when_it_is_adopted_is_listed_until_it_is_whole()
    {
        const string Film = "video/movies/Half (2001)/Half (2001).mkv";
        await Archive.AddMediaAsync(Film, seconds: 3);
        Keeping.Cut(Archive[Film]);
        await Admin.ScanAsync();
        await Wait.UntilAsync(async () => (await Admin.DamageAsync(Film)).Count == 1, "the scan has had it read");
        Assert.DoesNotContain("Half (2001)", await Admin.GetStringAsync("/api/verify/manifest"));

        await Archive.AddMediaAsync(Film, seconds: 3);
        await Admin.VerifyAsync();
        Assert.Empty(await Admin.DamageAsync(Film));
    }

    [Fact]
    public async Task Files_that_swap_their_names_take_their_checksums_along()
    {
        string[] names = ["photos/Swap/a.png", "photos/Swap/b.png"];
        Archive.Write(names[0], TestArchive.Picture(20, 20, SKColors.Red, SKEncodedImageFormat.Png));
        Archive.Write(names[1], TestArchive.Picture(90, 90, SKColors.Blue, SKEncodedImageFormat.Png));
        await Admin.ScanAsync();
        await Admin.VerifyAsync();
        Archive.Move(names[0], "photos/Swap/c.png");
        Archive.Move(names[1], names[0]);
        Archive.Move("photos/Swap/c.png", names[1]);
        await Admin.ScanAsync();
        Assert.DoesNotContain("edited", await Admin.VerifyAsync());
        Assert.Empty(await Admin.DamageAsync("Swap"));
    }

    [Fact]
    public async Task The_manifest_suits_sha256sum_whatever_the_names_and_the_disks()
    {
        var elsewhere = Directory.CreateDirectory(Lada.Folder["elsewhere"]).FullName;
        var picture = Lada.Folder["picture.png"];
        await File.WriteAllBytesAsync(picture, TestArchive.Picture(21, 21, SKColors.Teal, SKEncodedImageFormat.Png));
        const string Copy = """for name in 'back\\slash' 'two\nlines' 'caf\351' ' -x'; do cp "$0" "$1/$(printf "$name").png"; done""";
        await Shell.RunAsync("sh", "-c", Copy, picture, elsewhere);
        var library = (await Admin.CallAsync("POST", "/api/libraries", new { kind = "photos", path = elsewhere })).Text("id");
        await Admin.ScanAsync();
        await Admin.VerifyAsync();

        var manifest = Lada.Folder["SHA256SUMS"];
        await File.WriteAllBytesAsync(manifest, await Admin.GetByteArrayAsync($"/api/verify/manifest?library={library}"));
        var checks = await Shell.RunAsync("sh", "-c", "cd \"$0\" && sha256sum --strict -c \"$1\" | grep -ac ': OK$'", elsewhere, manifest);
        Assert.Equal("4", checks.Trim());
        Assert.Contains($"  {elsewhere}/ -x.png\n", await Admin.GetStringAsync("/api/verify/manifest"));
        Assert.Equal(HttpStatusCode.NotFound, await Admin.StatusAsync("/api/verify/manifest?library=none"));
    }

    [Fact]
    public async Task Duplicates_are_listed_with_their_waste_and_links_waste_nothing()
    {
        var bytes = TestArchive.Picture(333, 77, SKColors.Olive, SKEncodedImageFormat.Png);
        Array.ForEach(["photos/Twice/a.png", "photos/Twice/b.png", "photos/Again/a.png"], path => Archive.Write(path, bytes));
        await Shell.RunAsync("ln", Archive["photos/Twice/a.png"], Archive["photos/Twice/link.png"]);
        await Admin.ScanAsync();
        await Admin.VerifyAsync();

        var sets = (await Admin.JsonAsync("/api/duplicates")).GetProperty("items").EnumerateArray();
        var set = Assert.Single(sets, set => set.Text("sha256") == Keeping.Sha256(Archive["photos/Twice/a.png"]));
        Assert.Equal(2 * bytes.Length, set.GetProperty("wasted").GetInt64());
        Assert.Equal(4, set.Each("path", "files").Length);
        Assert.Contains("photos/Again/a.png", await Admin.GetStringAsync("/admin/duplicates"));
    }

    [Fact]
    public async Task A_backup_copy_is_checked_against_the_checksums()
    {
        string[] names = ["whole", "flipped", "short", "absent", "linked"];
        foreach (var (number, name) in names.Index())
        {
            await Archive.AddMediaAsync($"video/lectures/Copied/{number} {name}.mkv");
        }

        await Admin.ScanAsync();
        await Admin.VerifyAsync();
        var copy = Directory.CreateDirectory(Lada.Folder["copy"]).FullName;
        await Shell.RunAsync("cp", "-a", Archive["video/lectures"], copy);
        var request = new { folder = copy, library = "lectures" };
        Assert.EndsWith("a whole copy of all 5 files.", await Admin.SummaryOfAsync(await Admin.StartAsync("/api/verify/copy", request)));

        Keeping.FlipBit($"{copy}/lectures/Copied/1 flipped.mkv");
        Keeping.Cut($"{copy}/lectures/Copied/2 short.mkv");
        File.Delete($"{copy}/lectures/Copied/3 absent.mkv");
        await Shell.RunAsync("ln", "-sf", Archive["video/lectures/Copied/4 linked.mkv"], $"{copy}/lectures/Copied/");
        var (code, said) = await LadaProcess.RunAsync(
            new() { ["LADA_ADMIN_TOKEN"] = LadaClient.Token }, "verify", "--copy", copy, "--library", "lectures", "--urls", Lada.Address);
        Assert.Equal(1, code);
        Assert.All(
            ["lacks a whole copy of 4 of 5 files", "has other bytes", "and should have", "does not have it", "and no copy"],
            text => Assert.Contains(text, said));

        var absent = await Admin.WaitForTaskAsync(await Admin.StartAsync("/api/verify/copy", new { folder = $"{copy}/none" }));
        Assert.Contains("is empty or absent", absent.Text("error"));
        Assert.Equal(400, (await Admin.TryAsync("POST", "/api/verify/copy", new { folder = "relative" })).Status);
    }

    [Theory]
    [InlineData("schedule", "sometimes")]
    [InlineData("rate", "5")]
    [InlineData("quietHours", "evenings")]
    public async Task A_wrong_setting_is_refused_by_its_name(string name, string value)
    {
        var (status, problem) = await Admin.TryAsync("PATCH", "/api/verify", new Dictionary<string, string> { [name] = value });
        Assert.Equal(400, status);
        Assert.StartsWith($"{name} must be", problem.Text("detail"));
    }

    [Fact]
    public async Task A_scrub_begins_when_it_is_due_and_rests_in_its_quiet_hours()
    {
        const string Photo = "photos/Quiet/a.png";
        Archive.Write(Photo, TestArchive.Picture(44, 44, SKColors.Navy, SKEncodedImageFormat.Png));
        await Admin.ScanAsync();
        await Admin.VerifyAsync();
        Keeping.FlipBit(Archive[Photo]);
        var quietHours = $"{DateTime.Now.AddHours(-1):HH:mm}-{DateTime.Now.AddHours(1):HH:mm}";
        await Admin.CallAsync("PATCH", "/api/verify", new { quietHours });

        var task = await Lada.StartScrubAsync();
        await Wait.UntilAsync(async () => $"{await Admin.JsonAsync($"/api/tasks/{task}")}".Contains("quiet hours last until"), "it rests");
        Assert.Empty(await Admin.DamageAsync(Photo));

        await Admin.CallAsync("PATCH", "/api/verify", new { quietHours = "off" });
        await Admin.SummaryOfAsync(task);
        Assert.Single(await Admin.DamageAsync(Photo));
    }
}
