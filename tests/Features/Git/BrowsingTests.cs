using System.Net;
using System.Text;
using AngleSharp.Html.Parser;
using CsCheck;
using Lada.Grains.Features.Git.Reading;

namespace Lada.Tests.Features.Git;

public sealed class Shelf : LadaFixture
{
    internal const string Odd = "docs/ä #1 100%?.txt";

    internal string Sign { get; private set; } = "";

    internal string Last { get; private set; } = "";

    internal override async Task FillAsync(TestArchive archive)
    {
        var tool = await WorkTree.InitAsync(archive["software/git_cloned/ann/Tool"]);
        tool.Files.Write("big.bin", LoopbackSite.Noise(3_000_000));
        tool.Files.Write("docs/logo.png", TestArchive.Picture(8, 8, SkiaSharp.SKColors.Red, SkiaSharp.SKEncodedImageFormat.Png));
        tool.Files.Write("latin.txt", Encoding.Latin1.GetBytes("café\r\nbar\r\n"));
        await Shell.RunAsync(
            "sh", "-c", "cd \"$0\"; echo bytes >\"$(printf 'caf\\351')\"; echo lines >'a\nb'; ln -s /etc/hostname link", tool.Root);
        await tool.CommitAsync(
            "Begin <b>",
            ("README.md", "# Top\n[a](docs/) [b](./docs/%C3%A4%20%231%20100%25%3F.txt#L1) [c](#Top) ![logo](/docs/logo.png)"),
            (Odd, "odd\n"),
            ("page.html", "<script>alert(1)</script>"),
            ("picture.svg", "<svg xmlns='http://www.w3.org/2000/svg'><script>alert(1)</script></svg>"),
            ("long.txt", string.Concat(Enumerable.Repeat("line\n", 30_000))),
            ("a.c", "one\ntwo\nthree\n"),
            (".gitattributes", "* diff=trap filter=trap"));
        await tool.GitAsync("branch", "feature/x");
        await tool.GitAsync("tag", "-a", "-m", "First", "v1.0");
        await tool.GitAsync("mv", "page.html", "new page.html");
        Last = await tool.CommitAsync("Change a line\n\nAnd say why.", ("a.c", "one\n-- 2\nthree\n"));
        await WorkTree.RunAsync("clone", "-q", "--bare", tool.Root, archive["software/git_cloned/aur/yay.git"]);
        await tool.GitAsync("worktree", "add", "-q", "../linked", "feature/x");
        await (await WorkTree.InitAsync(archive["software/git_cloned/host/deep/er"], "--object-format=sha256"))
            .CommitAsync("Deep", ("x", "y"));
        await WriteTwinNamesAsync(new WorkTree(archive["software/git_cloned/aur/yay.git"]));
        await WorkTree.InitAsync(archive["software/git_cloned/empty"], "--bare");
        await WorkTree.InitAsync(archive["software/git_cloned/zed/broken"], "--bare");
        archive.Write("software/git_cloned/zed/broken/packed-refs", "nonsense");
        await WorkTree.InitAsync(archive["software/git_cloned/zed/leaky"], "--bare", "--template=");
        archive.Write("../secret", "Not for viewers\n");
        File.CreateSymbolicLink(archive["software/git_cloned/zed/leaky/description"], archive["../secret"]);
        File.CreateSymbolicLink(archive["software/git_cloned/zed/leaky/packed-refs"], archive["../secret"]);
        Sign = await BrowsingTests.SetTrapsAsync(tool);
        await Unprivileged.OwnAsync(archive["software/git_cloned/ann"]);
    }

    // The branch v1.0 has the name of a tag. On it a file is changed 60 times, among another, and renamed halfway.
    private static async Task WriteTwinNamesAsync(WorkTree bare)
    {
        var history = new StringBuilder();
        for (var i = 1; i <= 60; i++)
        {
            var name = i <= 30 ? "old.txt" : "new.txt";
            AddCommit($"Change {i}", i == 31 ? "R old.txt new.txt" : $"M 644 inline {name}\ndata <<END\n{i}\nEND");
            AddCommit("Other", $"M 644 inline other.txt\ndata <<END\nOther {i}\nEND");
        }

        bare.Files.Write("history", $"{history}reset refs/tags/feature\nfrom refs/tags/v1.0^0\n");
        await Shell.RunAsync("sh", "-c", "git -C \"$0\" fast-import --quiet <\"$0/history\"", bare.Root);

        void AddCommit(string subject, string change) => history
            .Append("commit refs/heads/v1.0\ncommitter Test <> 1700000000 +0000\n")
            .AppendJoin('\n', "data <<END", subject, "END", change, "");
    }
}

public class BrowsingTests(Shelf shelf) : IClassFixture<Shelf>
{
    private const string Tool = "/git/ann/Tool";
    private const string Yay = "/git/aur/yay";

    private LadaClient Viewer => shelf.Lada.Viewer;

    /// <returns>The file that appears if git runs any program that the repository names.</returns>
    internal static async Task<string> SetTrapsAsync(WorkTree checkout)
    {
        var (sign, trap) = (checkout.Files[".git/it-ran"], checkout.Files[".git/hooks/reference-transaction"]);
        checkout.Files.Write(".git/hooks/reference-transaction", $"#!/bin/sh\ntouch '{sign}'\n");
        File.SetUnixFileMode(trap, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        await File.AppendAllTextAsync(
            checkout.Files[".git/config"],
            $"""
            [core]
            fsmonitor = {trap}
            gitProxy = {trap}
            pager = {trap}
            [diff]
            external = {trap}
            [diff "trap"]
            textconv = {trap}
            [uploadpack]
            packObjectsHook = {trap}
            [remote "trap"]
            url = {checkout.Root}
            promisor = true
            uploadpack = {trap}

            """);
        return sign;
    }

    [Fact]
    public async Task Every_repository_appears_whatever_its_form()
    {
        Assert.Equal(
            ["linked", "Tool", "aur_yay", "empty", "er", "broken", "leaky"], (await Viewer.JsonAsync("/api/repositories")).Each("title"));
        foreach (var path in new[] { "-/empty", "ann/linked", "ANN/tool", "aur/yay", "aur/aur_yay", "host~deep/er/commit/main", "ann" })
        {
            Assert.Equal((path, HttpStatusCode.OK), (path, await Viewer.StatusAsync($"/git/{path}")));
        }

        Assert.Contains("This repository cannot be read", await (await Viewer.GetAsync("/git/zed/broken")).Content.ReadAsStringAsync());
        Assert.Contains("outside the archive", await (await Viewer.GetAsync("/git/zed/leaky")).Content.ReadAsStringAsync());
        Assert.DoesNotContain("Not for viewers", await Viewer.GetStringAsync("/git"));
        Assert.Contains("aur_<mark>yay</mark>", await Viewer.GetStringAsync("/search?q=yay"));
        Assert.Contains("All repositories", await Viewer.GetStringAsync("/"));
        Assert.Equal("/git", (await Viewer.GetAsync("/gitea")).Headers.Location?.ToString());
        Assert.Equal(Tool, (await Viewer.GetAsync("/gitea/archives/tool")).Headers.Location?.ToString());
    }

    [Fact]
    public async Task Every_link_of_its_pages_leads_somewhere_and_nothing_runs()
    {
        var (seen, waiting) = (new HashSet<string> { Tool }, new Queue<string>([Tool]));
        while (waiting.TryDequeue(out var path))
        {
            using var answer = await Viewer.GetAsync(path);
            Assert.Equal((path, HttpStatusCode.OK), (path, answer.StatusCode));
            var links = answer.Content.Headers.ContentType?.MediaType == "text/html"
                ? (await answer.Content.ReadAsStringAsync()).Links()
                : [];
            links.Select(link => link.Href.Split('#')[0])
                .Where(href => href.Split('/') is ["", "git", "ann", "Tool", _] or ["", "git", "ann", "Tool", _, "main", ..]
                    or ["", "git", "ann", "Tool", _, _] && seen.Add(href))
                .ToList().ForEach(waiting.Enqueue);
        }

        Assert.InRange(seen.Count, 45, 100);
        Assert.Contains($"{Tool}/raw/main/{Uri.EscapeDataString(Shelf.Odd).Replace("%2F", "/")}", seen);
        foreach (var path in new[] { "tree/nothing", "blob/main/nothing", "commit/1234abcd", "log/--all", "raw/main%5E/a.c", "log/1234" })
        {
            Assert.Equal((path, HttpStatusCode.NotFound), (path, await Viewer.StatusAsync($"{Tool}/{path}")));
        }

        Assert.False(File.Exists(shelf.Sign));
    }

    [Theory]
    [InlineData("refs?kind=tags", "v1.0", "Begin <b>")]
    [InlineData("refs?kind=branches", "v1.0", "Other")]
    [InlineData("refs?kind=tags", "feature", "Begin <b>")]
    [InlineData("refs?kind=branches", "feature/x", "Begin <b>")]
    public async Task A_branch_or_tag_opens_as_itself_and_keeps_its_tabs(string list, string name, string newest)
    {
        var files = await FollowAsync(await Viewer.GetStringAsync($"{Yay}/{list}"), name);
        Assert.Contains(files.Links(), link => link.Text == newest);
        var log = await FollowAsync(files, "Commits");
        Assert.Equal(newest, log.CardTitles()[0]);
        Assert.Equal(files.Links(), (await FollowAsync(log, "Files")).Links());

        Task<string> FollowAsync(string page, string text) =>
            Viewer.GetStringAsync(page.Links().Last(link => link.Text == text).Href);
    }

    [Fact]
    public async Task The_history_of_a_file_goes_on_past_a_rename_on_every_page()
    {
        var first = await Viewer.GetStringAsync($"{Yay}/log/v1.0/new.txt");
        var second = await Viewer.GetStringAsync($"{Yay}/log/v1.0/new.txt?page=2");
        Assert.Equal(
            Enumerable.Range(1, 60).Reverse().Select(i => $"Change {i}"),
            first.CardTitles().Concat(second.CardTitles()));
    }

    [Theory]
    [InlineData("blob/feature/x/a.c", "id=\"L3\" href=\"#L3\"")]
    [InlineData("blob/v1.0/latin.txt", "café")]
    [InlineData("blob/main/big.bin", "too large to show")]
    [InlineData("blob/main/long.txt", "too large to show")]
    [InlineData("blob/main/link", "/etc/hostname")]
    [InlineData("blob/main/new%20page.html", "&lt;script&gt;")]
    [InlineData("tree/HEAD", "src=\"/git/ann/Tool/raw/HEAD/docs/logo.png\"")]
    [InlineData("commit/v1.0", "The rest is too long to show")]
    [InlineData("commit/main", "renamed from page.html")]
    [InlineData("commit/main", "<tr class=\"added\"><td></td><td>2</td><td>-- 2</td>")]
    [InlineData("log/main/docs", "Begin &lt;b&gt;")]
    public async Task A_page_shows_what_is_there(string path, string expected) =>
        Assert.Contains(expected, await Viewer.GetStringAsync($"{Tool}/{path}"));

    [Theory]
    [InlineData("new page.html", "text/plain", null)]
    [InlineData("picture.svg", "image/svg+xml", null)]
    [InlineData("big.bin", "application/octet-stream", "attachment")]
    public async Task A_raw_file_is_whole_and_cannot_run(string name, string type, string? disposition)
    {
        using var answer = await Viewer.GetAsync($"{Tool}/raw/main/{name}");
        var headers = answer.Content.Headers;
        Assert.Equal((type, disposition), (headers.ContentType?.MediaType, headers.ContentDisposition?.DispositionType));
        Assert.StartsWith("sandbox;", answer.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(await File.ReadAllBytesAsync(
            shelf.Lada.Archive[$"software/git_cloned/ann/Tool/{name}"]), await answer.Content.ReadAsByteArrayAsync());
        using var again = await Viewer.AskAsync($"{Tool}/raw/main/{name}", ("If-None-Match", answer.Headers.ETag!.Tag));
        Assert.Equal(HttpStatusCode.NotModified, again.StatusCode);
    }

    [Theory]
    [InlineData("0", "--no-single-branch")]
    [InlineData("2", "--depth=1")]
    [InlineData("2", "--filter=blob:none")]
    public async Task Git_clones_it_and_cannot_push(string protocol, string option)
    {
        await using var folder = new TempFolder();
        var copy = new WorkTree(folder.Path);
        await WorkTree.RunAsync("-c", $"protocol.version={protocol}", "clone", "-q", option, $"{shelf.Lada.Address}{Tool}.git", copy.Root);
        Assert.Equal(shelf.Last, await copy.GitAsync("rev-parse", "main"));
        Assert.Equal(3_000_000, new FileInfo(folder["big.bin"]).Length);
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => copy.GitAsync("push", "origin", "main:other"));
        Assert.Contains("can only be cloned", refusal.Message);
        Assert.False(File.Exists(shelf.Sign));
        await Shell.RunAsync("find", folder.Path, "-mindepth", "1", "-delete");
    }

    [Theory]
    [InlineData("[a](../b%20c.md#Some-Part)", "<a href=\"/page/b c.md#md-some-part\">a</a>")]
    [InlineData("[a](../../../x) [b](//other.example/y)", "<a href=\"/page/x\">a</a> <a href=\"//other.example/y\">b</a>")]
    [InlineData("<img src='a.png?raw=true' width=5 onerror=x()>", "<img width=\"5\" src=\"/raw/docs/a.png\" alt=\"\">")]
    [InlineData("![build](https://badges.example/a.svg)", "<span class=\"absent\">build</span>")]
    [InlineData("[a](javascript:x())<script>x()</script><p class=bar id=content>b", "<a>a</a></p><p id=\"md-content\">b")]
    [InlineData("- [x] done", "<span class=\"box\">☑</span> done")]
    [InlineData("```c\nx\n```", "<code data-language=\"c\">")]
    public void Markdown_keeps_its_links_in_the_repository(string markdown, string expected) =>
        Assert.Contains(expected, MarkdownPage.Render(markdown, "docs", (path, isPicture) => $"/{(isPicture ? "raw" : "page")}/{path}"));

    [Fact]
    public void No_text_breaks_the_readers_or_gets_a_script_through()
    {
        var pieces = Properties.OneOf(
            "<script>", "<svg onload=x>", "<img src=x onerror=x ", "[a](", "javascript:x", ")", "\n", "> ", "<", "-->", "`", "\"",
            "<iframe>",
            "<style>", "<a href='", "diff --git ", "@@ -1 +1 @@", "+", "rename to \"\\7", "%");
        pieces.Array[0, 20].Select(parts => string.Concat(parts)).HoldsFor(text =>
        {
            using var page = new HtmlParser().ParseDocument(MarkdownPage.Render(text, "", (path, _) => "/" + path)!);
            Assert.Empty(page.QuerySelectorAll("script, svg, iframe, style, [onload], [onerror], [href^='javascript:']"));
            Assert.InRange(Diff.Parse(Encoding.UTF8.GetBytes(text), true).Files.Count, 0, text.Split("diff --git ").Length - 1);
        });
        Assert.Null(MarkdownPage.Render(new string('>', 5_000) + " x", "", (path, _) => path));
        Assert.EndsWith("</div>", MarkdownPage.Render(string.Concat(Enumerable.Repeat("<div>", 5_000)), "", (path, _) => path));
    }
}
