using System.Net;
using CsCheck;
using Lada.Grains.Features.Git;
using Lada.Grains.Features.Git.Fetching;
using Lada.Grains.Platform.FileSystem;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;

namespace Lada.Tests.Features.Git;

public class FetchingTests
{
    [Fact]
    public async Task A_force_push_a_deleted_branch_and_a_vanished_upstream_lose_no_commit()
    {
        await using var lada = await new TestLada().StartAsync();
        var upstream = await WorkTree.InitAsync(lada.Folder["forge/ann/Tool.git"], "--initial-branch=trunk");
        var root = await upstream.CommitAsync("Begin", ("a.txt", "one"));
        var (side, gone) = (await BranchAsync("side"), await BranchAsync("gone"));
        var old = await upstream.CommitAsync("Soon overwritten", ("a.txt", "two"));
        await upstream.GitAsync("tag", "-a", "-m", "First", "v1");
        var tag = await upstream.GitAsync("rev-parse", "v1");
        await using var forge = new Forge(lada.Folder["forge"]) { Login = "ann:s3cret word" };
        var (source, first) = await lada.Admin.AddAsync($"http://ann:s3cret%20word@{forge.Host}/ann/Tool.git", kind: "git");
        Assert.Equal("Cloned 3 branches and 1 tag", await lada.Admin.SuccessOfAsync(first));
        var kept = new WorkTree(lada.Archive["software/git_cloned/ann/Tool"]);
        Assert.Equal(old, await kept.GitAsync("rev-parse", "HEAD"));
        Assert.DoesNotContain("s3cret", await File.ReadAllTextAsync(kept.Files["config"]));
        Assert.Equal("Up to date", await lada.Admin.SyncAsync(source));

        await upstream.GitAsync("reset", "-q", "--hard", root);
        var rewritten = await upstream.CommitAsync("Rewritten", ("a.txt", "three"));
        await upstream.GitAsync("tag", "-f", "v1");
        await upstream.GitAsync("branch", "-q", "-D", "side", "gone");
        await upstream.GitAsync("branch", "side/two");
        kept.Files.Write("refs/heads/trunk.lock", "left by a killed git");
        Assert.Equal(
            "Updated 2 branches and 1 tag · kept what the upstream has overwritten in side, trunk, v1", await lada.Admin.SyncAsync(source));
        var newest = await upstream.CommitAsync("Go on");
        Assert.Equal("Updated 1 branch", await lada.Admin.SyncAsync(source));
        Directory.Delete(upstream.Root, recursive: true);
        Assert.Contains("What is here stays", await lada.Admin.FailedSyncAsync(source));
        await WorkTree.InitAsync(upstream.Root);
        Assert.Contains("no branch or tag", await lada.Admin.FailedSyncAsync(source));

        await kept.GitAsync("gc", "-q", "--prune=now");
        Assert.Contains("Soon overwritten", await lada.Viewer.GetStringAsync($"/git/ann/Tool/commit/{old}"));
        Assert.Equal("two", await lada.Viewer.GetStringAsync($"/git/ann/Tool/raw/{old}/a.txt"));
        Assert.Contains((await lada.Viewer.GetStringAsync("/git/ann/Tool/refs?kind=kept")).Links(), link =>
            link.Text == "trunk" && link.Href == $"/git/ann/Tool/tree/{old}");
        var copy = new WorkTree(lada.Folder["copy"]);
        await WorkTree.RunAsync("clone", "-q", "--mirror", $"{lada.Address}/git/ann/Tool.git", copy.Root);
        Assert.Equal(newest, await copy.GitAsync("rev-parse", "HEAD"));
        Assert.Equal(
            new[] { root, side, gone, old, rewritten, newest }.Order(), (await copy.GitAsync("rev-list", "--all")).Split('\n').Order());
        Assert.Equal("tag", await copy.GitAsync("cat-file", "-t", tag));

        async Task<string> BranchAsync(string name)
        {
            var id = await upstream.GitAsync("commit-tree", "-p", "HEAD", "-m", name, "HEAD^{tree}");
            await upstream.GitAsync("branch", name, id);
            return id;
        }
    }

    [Fact]
    public async Task A_checkout_is_updated_without_touching_its_files_or_running_its_settings()
    {
        await using var lada = await new TestLada().StartAsync();
        var upstream = await WorkTree.InitAsync(lada.Folder["forge/ann/tool"]);
        var old = await upstream.CommitAsync("Begin", ("a.txt", "one"));
        var checkout = new WorkTree(lada.Archive["software/git_cloned/ann/tool"]);
        await WorkTree.RunAsync("clone", "-q", "--depth=1", $"file://{upstream.Root}", checkout.Root);
        checkout.Files.Write("a.txt", "my edit");
        var sign = await BrowsingTests.SetTrapsAsync(checkout);
        await upstream.GitAsync("commit", "-q", "--amend", "-m", "Other");
        var newest = await upstream.CommitAsync("More", ("a.txt", "two"));
        await using var daemon = await new Daemon(port =>
            ["git", "daemon", "--export-all", "--listen=127.0.0.1", $"--port={port}", $"--base-path={lada.Folder["forge"]}"]).StartAsync();

        lada.Archive.Write("list.txt", $"# Mine\r\ngit clone git://127.0.0.1:{daemon.Port}/ann/tool\r\n\r\nftp://nowhere/x\r\n");
        Assert.Equal(
            "Added 1 git source; 1 left out for a wrong address: ftp://nowhere/x",
            (await lada.Admin.ImportAsync("git", lada.Archive["list.txt"])).Text("summary"));
        await lada.Admin.SyncAsync((await lada.IdsAsync("/api/sources")).Single());
        Assert.Equal("two", await lada.Viewer.GetStringAsync("/git/ann/tool/raw/main/a.txt"));
        Assert.Equal("one", await lada.Viewer.GetStringAsync("/git/ann/tool/raw/local/main/a.txt"));
        Assert.StartsWith($"{newest}\tHEAD", await WorkTree.RunAsync("ls-remote", $"{lada.Address}/git/ann/tool"));
        Assert.Equal("my edit", await File.ReadAllTextAsync(checkout.Files["a.txt"]));
        Assert.Equal(old + "\n", await File.ReadAllTextAsync(checkout.Files[".git/refs/heads/main"]));
        Assert.False(File.Exists(sign));

        // Another upstream of the same name, and a folder that is no repository.
        await using var forge = new Forge(lada.Folder["forge"]);
        lada.Archive.Write("software/git_cloned/ann/notes/a.txt", "mine");
        await lada.Viewer.SignInAsync();
        using var pasted = await lada.Viewer.SubmitAsync(
            "/git", "/admin/git", ("urls", $"{forge.Address}/ann/tool\n{forge.Address}/ann/notes"));
        Assert.Contains("Added 2 git sources", await pasted.Content.ReadAsStringAsync());
        await Wait.UntilAsync(async () => await lada.Admin.TotalAsync("/api/downloads?state=failed") == 2, "both are refused");
        var errors = (await lada.Admin.JsonAsync("/api/downloads?state=failed")).Each("error");
        Assert.Contains(errors, error => error.Contains("keeps software/git_cloned/ann/tool already", StringComparison.Ordinal));
        Assert.Contains(errors, error => error.Contains("is no repository", StringComparison.Ordinal));

        await WorkTree.RunAsync("clone", "-q", "--bare", "--depth=1", $"file://{upstream.Root}", lada.Folder["forge/ann/shallow"]);
        await lada.Admin.SuccessOfAsync((await lada.Admin.AddAsync($"{forge.Address}/ann/shallow", kind: "git")).Task);
        Assert.Contains(newest, await lada.Viewer.GetStringAsync("/git/ann/shallow/log"));

        // A redirect to another private host is not followed.
        await using var other = new LoopbackSite();
        forge.Serve("/bob/moved/info/refs", LoopbackSite.Status(302, ("Location", $"{other.Address}/x/info/refs?service=git-upload-pack")));
        Assert.Contains("private address", await lada.Admin.FailureOfAsync(
            (await lada.Admin.AddAsync($"{forge.Address}/bob/moved", kind: "git")).Task));
        Assert.Empty(other.Hits());
        Assert.Equal(HttpStatusCode.NotFound, await lada.Viewer.StatusAsync("/git/bob"));
    }

    [Theory, Fast]
    [InlineData("https://ann:secret@www.forge.example/a/b", true)]
    [InlineData("git://forge.example/a/b.git/", true)]
    [InlineData("git@forge.example:a/b.git", true)]
    [InlineData("https://forge.example:8443/a/b.git", false)]
    [InlineData("https://forge.example/c/a/b.git", false)]
    public void Spellings_of_one_address_are_the_same_repository(string typed, bool isSame) =>
        Assert.Equal(isSame, GitAddress.IsSame(new Uri("https://forge.example/a/b.git"), GitAddress.Parse(typed)));

    [Theory, Fast]
    [InlineData("github.com/Ann/Tool/tree/main/src", "https://github.com/Ann/Tool", "Ann/Tool")]
    [InlineData("git@github.com:ann/.emacs.d.git", "https://github.com/ann/.emacs.d", "ann/_emacs.d")]
    [InlineData("ssh://git@forge.example:22/a/b/c.git/", "https://forge.example/a/b/c.git", "b/c")]
    [InlineData("https://gitlab.com/a/b/-/blob/main/x?y#z", "https://gitlab.com/a/b", "a/b")]
    [InlineData("https://aur.archlinux.org/packages/yay", "https://aur.archlinux.org/yay.git", "aur/yay")]
    [InlineData("https://git.sr.ht/~ann/x.tmp", "https://git.sr.ht/~ann/x.tmp", "ann/x_tmp_")]
    [InlineData("git://forge.example/solo.git", "git://forge.example/solo.git", "forge.example/solo")]
    [InlineData("https://github.com/ann", null, null)]
    [InlineData("https://forge.example/a/b https://forge.example/c/d", null, null)]
    [InlineData("file:///srv/x.git", null, null)]
    [InlineData("ext::sh -c x", null, null)]
    [InlineData("--upload-pack=x", null, null)]
    public void An_address_is_read_as_people_paste_it(string typed, string? url, string? folder) =>
        Assert.Equal((url, folder), TryParse(typed) is { } read ? (read.AbsoluteUri, GitAddress.FolderOf(read)[20..]) : (null, null));

    [Fact, Fast]
    public void Any_address_gives_a_usable_folder_and_a_list_is_read_from_any_text()
    {
        var name = Properties.AwkwardText.Select(Uri.EscapeDataString);
        Gen.Select(name, name, (author, project) => $"https://forge.example/{author}/{project}").HoldsForAccepted(
            typed => TryParse(typed) is { } url ? new[] { GitAddress.FolderOf(url).Split('/') } : [],
            folder => Assert.True(folder.Length == 4 && folder.All(NameRules.IsUsable)),
            leastAccepted: 450);
        Assert.Equal(
            ["https://a.example/b/c", "git@d.example:e/f.git", "g.example/h/i"],
            AddressList.Read(
                "#!/bin/sh\ncd /mnt/x\nurl;note\r\"https://a.example/b/c\";x # https://z.example/y\ngit@d.example:e/f.git\tg.example/h/i"));
        Assert.Throws<FormatException>(() => AddressList.Read("nothing here"));
    }

    private static Uri? TryParse(string typed)
    {
        try
        {
            return GitAddress.Parse(typed);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
