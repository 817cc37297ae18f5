using System.IO.Compression;
using System.Text;
using Lada.Grains.Library.Roots;

namespace Lada.Tests.Library.Roots;

public sealed class WithholdingTests : IAsyncDisposable
{
    private const string Cookie = ".youtube.com\tTRUE\t/\tTRUE\t0\tSID\tsecret\n";

    private readonly TempFolder folder = new();
    private readonly TestArchive archive;
    private readonly ArchiveFiles files;

    public WithholdingTests()
    {
        archive = new TestArchive(folder["archive"]);
        ArchiveRoot[] roots = [new("", archive.Root), new("youtube", archive["youtube"])];
        files = new ArchiveFiles(new ArchiveLayout(roots, [], folder["data"]));
    }

    [Theory, Fast]
    [InlineData("recipes/chocolate-cookies.txt", "Butter, sugar and flour.\nBake for 12 minutes.")]
    [InlineData("recipes/cookies.txt", "Butter, sugar and flour.")]
    [InlineData("recipes/cookies.json", """[{"name": "Shortbread", "value": 3}]""")]
    [InlineData("notes/schools.json", """[{"name": "Open University", "domain": "example.org"}]""")]
    [InlineData("notes/page.html", "<h1>Our holiday</h1><iframe src='https://www.youtube.com/embed/x'></iframe>")]
    [InlineData("youtube/favourites.html", "<h1>Favourites</h1>")]
    [InlineData("databases/shop.dump", "PGDMP")]
    [InlineData("notes/urls.csv", "name;address")]
    [InlineData("notes/config", "[window]\nwidth = 80")]
    [InlineData("notes/HEAD", "of the household")]
    [InlineData("notes/empty.txt", "")]
    public void An_ordinary_file_is_served_whatever_its_name(string path, string content)
    {
        archive.Write(path, content);
        Assert.Null(files.WhyWithheld(path));
        Assert.NotNull(files.Resolve(path));
    }

    [Theory]
    [InlineData("notes/account.txt", "# Netscape HTTP Cookie File\n" + Cookie, "cookies")]
    [InlineData("notes/jar", Cookie, "cookies")]
    [InlineData("notes/cookies.txt.bak", Cookie, "cookies")]
    [InlineData("notes/export.json", """[{"domain": ".youtube.com", "name": "SID", "value": "secret"}]""", "cookies")]
    [InlineData("notes/edited.json", """/* mine */ [{"domain": ".youtube.com", "name": "SID", "value": "secret"},]""", "cookies")]
    [InlineData("notes/from-excel.txt", ".youtube.com;TRUE;/;TRUE;1,89E+09;SID;secret", "cookies")]
    [InlineData("notes/quoted.txt", "\".youtube.com\",\"TRUE\",\"/\",\"FALSE\",\"0\",\"SID\",\"secret\"", "cookies")]
    [InlineData("notes/my-cookies.txt", "SID=secret; HSID=other", "cookies")]
    [InlineData("notes/saved.html", """<script>var ytInitialPlayerResponse = {"a": 1}</script>""", "video site")]
    [InlineData("notes/v_https_-_www.youtube.com_watchv=v.dump", "", "video site")]
    [InlineData("notes/api.dump", """{"responseContext": {"visitorData": "x"}}""", "video site")]
    [InlineData("notes/v.info.json.bak", "{}", "info.json")]
    [InlineData("notes/config.old", "[core]\n\trepositoryformatversion = 0\n", "git")]
    [InlineData("video/lectures/urls.csv", "a;b", "courses")]
    public void A_file_with_a_secret_is_withheld_with_the_reason(string path, string content, string reason)
    {
        archive.Write(path, content);
        Assert.Contains(reason, files.WhyWithheld(path));
        Assert.Null(files.Resolve(path));
    }

    [Theory, Fast]
    [InlineData("notes/my-cookies.txt", false)]
    [InlineData("notes/account.txt", true)]
    public void A_folders_page_reads_only_what_looks_suspicious_and_the_rest_is_checked_when_opened(string path, bool isListed)
    {
        archive.Write(path, Cookie);
        Assert.Equal(isListed, files.WhyNotListed(path) is null);
        Assert.Contains("cookies", files.WhyWithheld(path));
    }

    [Fact, Fast]
    public void Cookies_that_windows_has_saved_are_withheld()
    {
        archive.Write("notes/account.txt", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Cookie.ReplaceLineEndings("\r\n"))]);
        Assert.Null(files.Resolve("notes/account.txt"));
    }

    [Fact, Fast]
    public void A_whole_browsers_cookies_are_withheld()
    {
        var cookies = Enumerable.Range(0, 5_000).Select(number => new { domain = "example.org", name = $"c{number}", value = "secret" });
        archive.Write("notes/export.json", System.Text.Json.JsonSerializer.Serialize(cookies));
        Assert.Null(files.Resolve("notes/export.json"));
    }

    [Theory, Fast]
    [InlineData("tables/downloads.tsv", false)]
    [InlineData("holiday/beach.jpg", true)]
    public void A_zip_file_is_served_unless_it_is_a_backup(string firstEntry, bool isServed)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            zip.CreateEntry(firstEntry);
        }

        archive.Write("a.zip", bytes.ToArray());
        Assert.Equal(isServed, files.Resolve("a.zip") is not null);
    }

    [Fact, Fast]
    public async Task Nothing_inside_a_bare_repository_is_served_under_any_name_or_link()
    {
        await Shell.RunAsync("git", "init", "--quiet", "--bare", archive["old stuff/project"]);
        archive.Write("old stuff/project/logs/notes.jpg", "inside");
        File.CreateSymbolicLink(archive["shortcut"], "old stuff/project/logs");

        string[] inside = ["old stuff/project/config", "old stuff/project/HEAD", "old stuff/project/refs", "shortcut/notes.jpg"];
        Assert.All(inside, path => Assert.Equal(Withholding.GitInternals, files.WhyWithheld(path)));
        Assert.All(inside, path => Assert.Null(files.Resolve(path)));
        Assert.Empty(files.List("old stuff/project")!);
    }

    public ValueTask DisposeAsync() => folder.DisposeAsync();
}
