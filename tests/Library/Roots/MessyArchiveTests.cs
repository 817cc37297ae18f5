using System.Text.RegularExpressions;
using SkiaSharp;

namespace Lada.Tests.Library.Roots;

public partial class MessyArchiveTests
{
    // "§" becomes the byte E9, which is no UTF-8.
    private const string Odd = "Été #1? 100% & a+b %2F caf§";

    private const string Mess =
        """
        cd "$0"
        find . -depth -name '*§*' | while read -r path; do
          mv "$path" "$(dirname "$path")/$(basename "$path" | LC_ALL=C sed 's/§/\xe9/g')"
        done
        for root in youtube photos audio/music audio/podcasts video/series video/movies video/dvd video/lectures wikis apod; do
          mkdir -p "$root/@eaDir" "$root/locked"
          for litter in @eaDir/litter.jpg @eaDir/litter.mkv ._litter.mkv ._litter.jpg ._litter.mp3 ._litter.zim locked/secret.mkv; do
            echo litter >"$root/$litter"
          done
          ln -s . "$root/loop" && ln -s nowhere "$root/dangling.mkv" && ln -s self "$root/self"
        done
        chmod -R a=rX . && find . -name locked -prune -exec chmod 0 {} +
        """;

    [Fact]
    public async Task Every_link_works_in_a_read_only_archive_with_odd_names_litter_loops_and_locked_folders()
    {
        await using var folder = new TempFolder();
        var archive = new TestArchive(folder["archive"]);
        await archive.AddVideoAsync("oddVideo001", new { title = "An odd video" }, $"youtube/{Odd}/{Odd}.MKV");
        archive.Write($"youtube/{Odd}/{Odd}.en.SRT", "1\n00:00:00,500 --> 00:00:01,500\nHello\n");
        await archive.AddDistinctAsync(
            $"youtube/{Odd}/{Odd} 2.MP4", $"video/series/{Odd}/Season 1/{Odd} S01E01.MKV", $"video/movies/{Odd} (1999).MP4",
            $"video/lectures/{Odd} course/2020-01-01.MP4", $"audio/music/{Odd}/{Odd}/01 {Odd}.MP3", $"audio/podcasts/{Odd}/{Odd}.MP3");
        await archive.AddMediaAsync($"video/dvd/{Odd}/VIDEO_TS/VTS_01_1.VOB", 1, "-c:v", "mpeg2video", "-c:a", "mp2", "-r", "25");
        archive.Write($"photos/{Odd}/{Odd}.JPG", TestArchive.Picture(40, 30, SKColors.Teal, SKEncodedImageFormat.Jpeg));
        await Shell.RunAsync("sh", "-ec", Mess, archive.Root);
        var before = await archive.ListingAsync();

        await using var lada = await Unprivileged.ServeAsync(folder, folder["data"], archive.Root);
        using var admin = new LadaClient(lada.Address, LadaClient.Token);
        await admin.ScanAsync();

        var crawl = await new Crawler(admin, mostAlike: 40).RunAsync("/admin/orleans");
        Assert.Equal("", string.Join('\n', crawl.Faults.Where(fault => !LockedFolder().IsMatch(fault))));
        string[] lists = ["/youtube", "/videos", "/movies", "/dvd", "/lectures", "/music", "/feeds", "/photos/albums"];
        Assert.All(lists, list => Assert.Contains("Été #1? 100% & a+b %2F café", crawl.Pages[list]));
        Assert.DoesNotContain(
            crawl.Pages, page => page.Value.Contains("litter") || page.Value.Any(letter => letter is '\uFFFD' or '\uF7E9'));
        Assert.Contains("video/series/locked", crawl.Pages["/admin"]);
        Assert.Equal(before, await archive.ListingAsync());
        Assert.DoesNotContain("fail:", lada.Output);
    }

    // It is listed, and its page says why it cannot be read.
    [GeneratedRegex("^403 for /data/[^ ]*/locked/,")]
    private static partial Regex LockedFolder();
}
