using System.Net;
using System.Net.Http.Headers;

namespace Lada.Tests.Library.Roots;

public class DataTests(DataTests.Files fixture) : IClassFixture<DataTests.Files>
{
    private const string Digits = "/data/docs/digits.txt";

    private static readonly string[] OddNames =
    [
        "a b+c.txt",
        "100% #1?.txt",
        "a%2Fb%20c.txt",
        "back\\slash;x=1&y.txt",
        "é 日本 😀.txt",
        "e\u0301.txt",
        "new\nline\t.txt",
        "<\"'>.txt",
        "trailing. ",
        "a..b",
        "no extension",
    ];

    private LadaClient Viewer => fixture.Lada.Viewer;

    [Theory]
    [InlineData("bytes=2-4", 206, "234", "bytes 2-4/10")]
    [InlineData("bytes=7-", 206, "789", "bytes 7-9/10")]
    [InlineData("bytes=-2", 206, "89", "bytes 8-9/10")]
    [InlineData("bytes=8-99", 206, "89", "bytes 8-9/10")]
    [InlineData("bytes=10-", 416, "", "bytes */10")]
    public async Task Ranges_are_served(string range, int status, string body, string contentRange)
    {
        using var answer = await AskAsync(Digits, headers => headers.Add("Range", range));
        Assert.Equal(
            (status, body, contentRange),
            ((int)answer.StatusCode, await answer.Content.ReadAsStringAsync(), answer.Content.Headers.ContentRange?.ToString()));
    }

    [Fact]
    public async Task A_range_beyond_four_gigabytes_is_served()
    {
        using var answer = await AskAsync("/data/docs/sparse.bin", headers => headers.Add("Range", "bytes=5000000000-"));
        Assert.Equal("end", await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Head_and_validators_work_and_follow_a_change()
    {
        const string Url = "/data/docs/changing.txt";
        fixture.Lada.Archive.Write("docs/changing.txt", "before");
        using var head = await Viewer.SendAsync(new HttpRequestMessage(HttpMethod.Head, Url));
        Assert.Equal((6, "bytes"), (head.Content.Headers.ContentLength, head.Headers.AcceptRanges.Single()));
        var tag = head.Headers.ETag!;
        Assert.Equal(HttpStatusCode.NotModified, (await AskAsync(Url, headers => headers.IfNoneMatch.Add(tag))).StatusCode);
        Assert.Equal(
            HttpStatusCode.NotModified,
            (await AskAsync(Url, headers => headers.IfModifiedSince = head.Content.Headers.LastModified)).StatusCode);

        fixture.Lada.Archive.Write("docs/changing.txt", "and after");
        using var resumed = await AskAsync(Url, headers =>
            (headers.IfRange, headers.Range) = (new RangeConditionHeaderValue(tag), new RangeHeaderValue(3, null)));
        Assert.Equal((HttpStatusCode.OK, "and after"), (resumed.StatusCode, await resumed.Content.ReadAsStringAsync()));
    }

    [Theory]
    [InlineData("a.mkv", "video/x-matroska", false)]
    [InlineData("a.MP4", "video/mp4", false)]
    [InlineData("a.opus", "audio/ogg", false)]
    [InlineData("a.webp", "image/webp", false)]
    [InlineData("a.vtt", "text/vtt", true)]
    [InlineData("a.html", "text/html", true)]
    [InlineData("a.svg", "image/svg+xml", true)]
    [InlineData("a.unheard", "application/octet-stream", true)]
    public async Task Files_have_their_types_and_cannot_run_as_lada(string name, string type, bool isSandboxed)
    {
        fixture.Lada.Archive.Write($"apod/{name}", "x");
        using var answer = await Viewer.GetAsync($"/data/apod/{name}");
        Assert.Equal(type, answer.Content.Headers.ContentType?.MediaType);
        Assert.Equal(
            isSandboxed,
            answer.Headers.TryGetValues("Content-Security-Policy", out var policy)
                && policy.Single().StartsWith("sandbox;", StringComparison.Ordinal));
        Assert.Equal("nosniff", answer.Headers.GetValues("X-Content-Type-Options").Single());
    }

    [Fact]
    public async Task Every_link_of_a_listing_gives_its_own_file()
    {
        using var redirect = await Viewer.GetAsync("/data/odd%20%23%25");
        var links = (await Viewer.GetStringAsync(redirect.Headers.Location)).Links().FindAll(link => link.Class == "grow");
        var contents = await Task.WhenAll(links.Select(link => Viewer.GetStringAsync(link.Href)));
        Assert.Equal(OddNames.Order(), contents.Order());
    }

    [Fact]
    public async Task A_listing_has_folders_first_in_natural_order_and_nothing_private()
    {
        var page = await Viewer.GetStringAsync("/data/youtube/");
        Assert.Equal(
            ["zone", "inside.txt", "Part 2.txt", "part 10.txt"],
            page.Links().Where(link => link.Class == "grow").Select(link => link.Text));
    }

    [Theory]
    [InlineData("/data/youtube/.hidden")]
    [InlineData("/data/youtube/.git/config")]
    [InlineData("/data/youtube/v.info.json")]
    [InlineData("/data/youtube/V.INFO.JSON")]
    [InlineData("/data/youtube/v.html")]
    [InlineData("/data/youtube/v.mkv.part")]
    [InlineData("/data/youtube/v.f137.mp4")]
    [InlineData("/data/youtube/cookies.txt")]
    [InlineData("/data/youtube/to-private.txt")]
    [InlineData("/data/youtube/to-hidden.txt")]
    [InlineData("/data/youtube/to-outside.txt")]
    [InlineData("/data/youtube/to-parent/secret.txt")]
    [InlineData("/data/youtube/pipe")]
    [InlineData("/data/youtube/v.info.json/")]
    [InlineData("/data/../secret.txt")]
    [InlineData("/data/%2e%2e/secret.txt")]
    [InlineData("/data/..%2Fsecret.txt")]
    [InlineData("/data/lada/")]
    [InlineData("/data/lada/lock")]
    [InlineData("/data/lada/address")]
    public async Task What_is_private_or_outside_is_not_served(string path)
    {
        var raw = new Uri(
            fixture.Lada.Address + path,
            new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        using var answer = await Viewer.GetAsync(raw);
        Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
    }

    [Fact]
    public async Task A_withheld_file_says_why_in_its_folder_and_at_its_address()
    {
        const string Reason = "An info.json names the downloader";
        var listing = await Viewer.GetStringAsync("/data/youtube/");
        Assert.Contains(Reason, listing);
        Assert.Contains("v.info.json", listing);

        using var answer = await Viewer.GetAsync("/data/youtube/v.info.json");
        Assert.Contains(Reason, await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Roots_and_link_targets_may_lie_elsewhere()
    {
        Assert.Equal("moved", await Viewer.GetStringAsync("/data/video/movies/m.txt"));
        Assert.Equal("linked", await Viewer.GetStringAsync("/data/photos/p.txt"));
        Assert.Equal("allowed", await Viewer.GetStringAsync("/data/docs/disk2/d.txt"));
        Assert.Contains("/data/video/", (await Viewer.GetStringAsync("/data/")).Links().Select(link => link.Href));
        Assert.Contains("/data/video/movies/", (await Viewer.GetStringAsync("/data/video/")).Links().Select(link => link.Href));
    }

    private async Task<HttpResponseMessage> AskAsync(string url, Action<HttpRequestHeaders> add)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, url);
        add(request.Headers);
        return await Viewer.SendAsync(request);
    }

    public sealed class Files : LadaFixture
    {
        internal override async Task FillAsync(TestArchive archive)
        {
            archive.Write("docs/digits.txt", "0123456789");
            await using (var sparse = File.Create(archive["docs/sparse.bin"]))
            {
                sparse.Position = 5_000_000_000;
                sparse.Write("end"u8);
            }

            Array.ForEach(OddNames, name => archive.Write($"odd #%/{name}", name));
            string[] names =
            [
                ".hidden",
                ".git/config",
                "v.info.json",
                "V.INFO.JSON",
                "v.html",
                "v.mkv.part",
                "v.f137.mp4",
                "cookies.txt",
                "part 10.txt",
                "Part 2.txt",
                "zone/a",
            ];
            Array.ForEach(names, name => archive.Write($"youtube/{name}", "x"));
            await Shell.RunAsync("mkfifo", archive["youtube/pipe"]);

            var outside = new TestArchive(Lada.Folder.Path);
            outside.Write("secret.txt", "secret");
            outside.Write("films/m.txt", "moved");
            outside.Write("pictures/p.txt", "linked");
            outside.Write("disk2/d.txt", "allowed");
            File.CreateSymbolicLink(archive["youtube/inside.txt"], "../docs/digits.txt");
            File.CreateSymbolicLink(archive["youtube/to-private.txt"], "v.info.json");
            File.CreateSymbolicLink(archive["youtube/to-hidden.txt"], ".git/config");
            File.CreateSymbolicLink(archive["youtube/to-outside.txt"], outside["secret.txt"]);
            File.CreateSymbolicLink(archive["youtube/to-parent"], outside.Root);
            File.CreateSymbolicLink(archive["photos"], outside["pictures"]);
            File.CreateSymbolicLink(archive["docs/disk2"], outside["disk2"]);
            Lada.Settings["LADA_ROOTS__MOVIES"] = outside["films"];
            Lada.Settings["LADA_LINK_TARGETS"] = outside["disk2"];
            Lada.Settings["LADA_DATA"] = archive["lada"];
        }
    }
}
