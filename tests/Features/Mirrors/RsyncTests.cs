using System.Net;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;

namespace Lada.Tests.Features.Mirrors;

public class RsyncTests
{
    [Fact]
    public async Task Pacman_installs_from_the_mirror_before_during_and_after_an_update_that_is_cut()
    {
        await using var lada = new TestLada { Settings = { ["LADA_ACCESS"] = "private" } };
        var upstream = new PackageTree(lada.Folder["upstream"]);
        var old = upstream.Add("hello", "1:1.0+x-1");
        upstream.Release();
        File.CreateSymbolicLink(upstream["outward"], "../../secret");
        lada.Archive.Write("software/arch/notes.txt", "mine");
        lada.Archive.Write("photos/private.txt", "private");
        File.CreateSymbolicLink(lada.Archive["software/arch/family"], "../../photos");
        await using var daemon = await StartAsync(lada, "auth users = ann\nstrict modes = no\nsecrets file = " + lada.Folder["secrets"]);
        await File.WriteAllTextAsync(lada.Folder["secrets"], "ann:p@ss word\n");
        await lada.StartAsync();

        var (source, first) = await lada.Admin.AddAsync($"rsync://ann:p%40ss%20word@127.0.0.1:{daemon.Port}/archlinux", kind: "rsync");
        Assert.StartsWith("Fetched 2 files", await lada.Admin.SuccessOfAsync(first));
        var server = $"Server = {lada.Address}/arch/$repo/os/$arch";
        Assert.Contains(server, await lada.Admin.GetStringAsync("/mirrors"));
        Assert.StartsWith("2024-01-01T00:02", (await lada.Admin.JsonAsync("/api/mirrors")).Each("updatedAt")[0]);
        Assert.Equal("1:1.0+x-1", await PackageTree.InstallAsync(server, "hello"));
        Assert.False(Path.Exists(lada.Archive["software/arch/outward"]));

        using var part = await lada.Viewer.AskAsync($"/arch/{old}", ("Range", "bytes=0-1"));
        using var same = await lada.Viewer.AskAsync(
            "/arch/core/os/x86_64//core.db", ("If-Modified-Since", "Mon, 01 Jan 2024 00:02:00 GMT"));
        Assert.Equal((HttpStatusCode.PartialContent, HttpStatusCode.NotModified), (part.StatusCode, same.StatusCode));
        Assert.Equal(HttpStatusCode.NotFound, await lada.Viewer.StatusAsync("/arch/family/private.txt"));
        Assert.Equal(
            ["core/", "pool/", "lastupdate", "notes.txt"],
            (await lada.Viewer.GetStringAsync("/arch/")).Links().Select(link => link.Href).Where(href => href[0] is not ('/' or '#')));

        upstream.Add("hello", "2:1.0-1", size: 3_000_000);
        Assert.Equal("Up to date", await lada.Admin.SyncAsync(source));
        upstream.Release();
        await lada.Admin.SetQueueAsync(new { bandwidth = "300kB" });
        var update = await lada.Admin.StartAsync($"/api/sources/{source}/sync");
        await lada.Admin.BytesOfAsync(update, 50_000);
        Assert.Equal("1:1.0+x-1", await PackageTree.InstallAsync(server, "hello"));
        await daemon.DisposeAsync();
        await lada.StartAsync();
        server = $"Server = {lada.Address}/arch/$repo/os/$arch";
        Assert.Equal("1:1.0+x-1", await PackageTree.InstallAsync(server, "hello"));
        Assert.NotEqual(await File.ReadAllTextAsync(upstream["lastupdate"]), await lada.Viewer.GetStringAsync("/arch/lastupdate"));

        await daemon.StartAsync();
        await lada.Admin.SetQueueAsync(new { bandwidth = "0" });
        Assert.EndsWith("removed 1", await lada.Admin.SuccessOfAsync(update));
        Assert.Equal("2:1.0-1", await PackageTree.InstallAsync(server, "hello"));
        Assert.Equal(await File.ReadAllTextAsync(upstream["lastupdate"]), await lada.Viewer.GetStringAsync("/arch/lastupdate"));
        Assert.Equal(HttpStatusCode.NotFound, await lada.Viewer.StatusAsync($"/arch/{old}"));
        Assert.Equal("mine", await lada.Viewer.GetStringAsync("/arch/notes.txt"));
    }

    [Fact]
    public async Task An_empty_or_wrong_upstream_is_refused_and_deletes_nothing()
    {
        await using var lada = await new TestLada().StartAsync();
        var upstream = new PackageTree(lada.Folder["upstream"]);
        var package = upstream.Add("hello", "1.0-1");
        upstream.Release();
        await using var daemon = await StartAsync(lada);
        var top = $"rsync://127.0.0.1:{daemon.Port}";
        foreach (var (path, cause) in new[] { ("nothing", "Unknown module"), ("archlinux/x", "change_dir"), ("archlinux/core", "pool/") })
        {
            Assert.Contains(
                cause, await lada.Admin.FailureOfAsync((await lada.Admin.AddAsync($"{top}/{path}", "other", kind: "rsync")).Task));
        }

        Assert.Empty(Directory.GetFiles(lada.Archive["software/other"], "core.db*", SearchOption.AllDirectories)
            .Where(path => !path.Contains("/.lada", StringComparison.Ordinal)).ToList());
        var (source, first) = await lada.Admin.AddAsync($"{top}/archlinux/", "artix", kind: "rsync");
        await lada.Admin.SuccessOfAsync(first);
        Directory.Delete(upstream["pool"], recursive: true);
        Directory.Delete(upstream["core"], recursive: true);
        upstream.Write("lastupdate", "1800000000"u8.ToArray());
        Assert.Contains("The upstream is empty", await lada.Admin.FailedSyncAsync(source));
        upstream.Write("README", "We have moved."u8.ToArray());
        Assert.Contains("no package database any more", await lada.Admin.FailedSyncAsync(source));
        Assert.Equal(HttpStatusCode.OK, await lada.Viewer.StatusAsync($"/artix/{package}"));

        await lada.Admin.SyncAsync(source, "?full=true");
        Assert.Equal(["README", "lastupdate"], Downloading.FilesIn(lada.Archive["software/artix"]).Where(file => file[0] != '.'));
    }

    private static Task<Daemon> StartAsync(TestLada lada, string more = "")
    {
        var owner = Environment.IsPrivilegedProcess ? "uid = 0\ngid = 0" : "";
        File.WriteAllText(
            lada.Folder["rsyncd.conf"],
            $"use chroot = no\nmunge symlinks = no\nreverse lookup = no\nlog file = /dev/null\n{owner}\n"
            + $"[archlinux]\npath = {lada.Folder["upstream"]}\n{more}\n");
        return new Daemon(port =>
            ["rsync", "--daemon", "--no-detach", "--address=127.0.0.1", $"--port={port}", $"--config={lada.Folder["rsyncd.conf"]}"])
                .StartAsync();
    }
}
