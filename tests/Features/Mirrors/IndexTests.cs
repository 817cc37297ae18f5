using System.Net;
using System.Text;
using CsCheck;
using Lada.Grains.Features.Mirrors;
using Lada.Grains.Features.Mirrors.Fetching;
using Lada.Grains.Platform.FileSystem;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Features.Wiki;
using Lada.Tests.Jobs;
using Microsoft.AspNetCore.Http;

namespace Lada.Tests.Features.Mirrors;

public class IndexTests
{
    [Fact]
    public async Task A_repository_with_no_index_is_mirrored_by_its_database()
    {
        const string Release = "/archzfs/archzfs/releases/download/experimental";
        await using var lada = await new TestLada().StartAsync();
        await using var site = new LoopbackSite();
        var upstream = new PackageTree(lada.Folder["upstream"], hasPool: false);
        upstream.Add("zfs", "2.3+a-1");
        upstream.Write("x86_64/zfs-2.3+a-1-any.pkg.tar.gz.sig", [1]);
        await ReleaseAsync();
        var (source, first) = await lada.Admin.AddAsync(site.Address + Release, kind: "http-mirror");
        await lada.Admin.SuccessOfAsync(first);
        Assert.Equal(["archzfs.db", "zfs-2.3+a-1-any.pkg.tar.gz", "zfs-2.3+a-1-any.pkg.tar.gz.sig"], Served("archzfs"));
        var server = $"Server = {(await lada.Admin.JsonAsync("/api/mirrors")).Each("server")[2]}";
        Assert.Equal("2.3+a-1", await PackageTree.InstallAsync(server, "zfs", "archzfs"));

        site.ForgetHits();
        Assert.Equal("Up to date", await lada.Admin.SyncAsync(source));
        Assert.DoesNotContain(site.Hits(), hit => hit.Target.Contains(".pkg.", StringComparison.Ordinal));

        // The Server line for the repository's former layout still works.
        upstream.Add("zfs", "2.4-1");
        await ReleaseAsync();
        await lada.Admin.SyncAsync(source);
        Assert.Equal(["archzfs.db", "zfs-2.4-1-any.pkg.tar.gz"], Served("archzfs"));
        Assert.Equal("2.4-1", await PackageTree.InstallAsync($"Server = {lada.Address}/archzfs/$arch", "zfs", "archzfs"));

        await lada.Admin.SuccessOfAsync((await lada.Admin.AddAsync($"{site.Address}{Release}/archzfs.db", "named", kind: "http-mirror")).Task);
        Assert.Equal(Served("archzfs"), Served("named"));

        // Other programs' files end in .db too.
        lada.Archive.Write("software/drivers/Thumbs.db", [0xD0, 0xCF, 0x11, 0xE0, .. new byte[2000]]);
        lada.Archive.Write("software/games/saves/saves.db", [.. "SQLite format 3\0"u8, .. LoopbackSite.Noise(4000)]);
        lada.Archive.Write("software/games/zeros.db", new byte[4096]);
        lada.Archive.Write("software/games/empty.db", "");
        lada.Archive.Write("software/tools/notes.db", PackageTree.Tar(("notes.txt", [1])));
        lada.Archive.Write("software/new/new.db", Dumps.Gzip(new string('\0', 1024)));
        var listed = await lada.Admin.JsonAsync("/api/mirrors");
        Assert.Equal(["arch", "artix", "archzfs", "named", "new"], listed.Each("name"));

        var (_, wrong) = await lada.Admin.AddAsync($"{site.Address}/nothing/here", kind: "http-mirror");
        Assert.Contains("give the address of its .db file", await lada.Admin.FailureOfAsync(wrong));

        string[] Served(string name) => [.. Downloading.FilesIn(lada.Archive[$"software/{name}"]).Where(file => file[0] != '.')];

        // As on a forge, each file is a redirect to its storage.
        async Task ReleaseAsync()
        {
            upstream.Release();
            foreach (var file in Directory.GetFiles(upstream["x86_64"]))
            {
                var stored = site.Serve($"/storage/{Guid.NewGuid()}", await File.ReadAllBytesAsync(file));
                var name = Path.GetFileName(file).Replace("core.db", "archzfs.db", StringComparison.Ordinal);
                site.Serve($"{Release}/{name}", LoopbackSite.Status(302, ("Location", stored)));
            }
        }
    }

    [Fact, Fast]
    public void The_preset_of_archzfs_is_its_current_repository_and_the_former_one_is_known_as_stale()
    {
        var preset = Preset.Named("archzfs")!;
        Assert.Equal("https://github.com/archzfs/archzfs/releases/download/experimental/", preset.Url);
        Assert.Null(Preset.StaleWarningFor(new Uri(preset.Url)));
        Assert.Contains("no longer updates", Preset.StaleWarningFor(new Uri("https://archzfs.com/archzfs/")));
    }

    [Fact]
    public async Task Only_what_changed_is_fetched_and_a_database_waits_for_its_packages()
    {
        await using var lada = await new TestLada().StartAsync();
        var upstream = new PackageTree(lada.Folder["upstream/archzfs"], hasPool: false);
        var (adopted, old) = (upstream.Add("adopted", "1.0-1"), upstream.Add("zfs", "1:2.1+a-1"));
        upstream.Write("archive/old.txt", [1]);
        upstream.Release();
        lada.Archive.Write($"software/archzfs/{adopted}", await File.ReadAllBytesAsync(upstream[adopted]));
        var before = File.GetLastWriteTimeUtc(lada.Archive[$"software/archzfs/{adopted}"]);
        await using var site = new IndexSite(lada.Folder["upstream"]);
        var (source, first) = await lada.Admin.AddAsync(
            $"Server = {site.Address}/archzfs/$arch", rules: new { exclude = "archive/" }, kind: "http-mirror");
        Assert.StartsWith("Fetched 3 files", await lada.Admin.SuccessOfAsync(first));
        Assert.Equal(before, File.GetLastWriteTimeUtc(lada.Archive[$"software/archzfs/{adopted}"]));
        Assert.Empty(site.Hits("/archzfs/archive"));
        var server = $"Server = {(await lada.Admin.JsonAsync("/api/mirrors")).Each("server")[2]}";
        Assert.Equal("1:2.1+a-1", await PackageTree.InstallAsync(server, "zfs"));

        site.ForgetHits();
        Assert.Equal("Up to date", await lada.Admin.SyncAsync(source));
        Assert.DoesNotContain(site.Hits(), hit => !hit.Target.EndsWith('/') && hit["If-Modified-Since"] is null);
        Assert.DoesNotContain(site.Hits(), hit => hit.Target.Contains(".pkg.", StringComparison.Ordinal));

        // At first the new package is an error page, and then its transfer is cut.
        var (next, cue) = (upstream.Add("zfs", "1:2.2-1", size: 400_000), new TaskCompletionSource());
        upstream.Release();
        var content = await File.ReadAllBytesAsync(upstream[next]);
        site.First($"/archzfs/{next}", LoopbackSite.File("<html>Busy"u8.ToArray()), LoopbackSite.Half(content, cue.Task));
        site.ForgetHits();
        var update = await lada.Admin.StartAsync($"/api/sources/{source}/sync");
        await lada.Admin.BytesOfAsync(update, 100_000);
        Assert.Equal("1:2.1+a-1", await PackageTree.InstallAsync(server, "zfs"));
        Assert.Equal(
            ["lastupdate", next, "x86_64/core.db", "x86_64/core.db.tar.gz"], site.Hits().Select(hit => hit.Target["/archzfs/".Length..])
            .Where(path => path is not ("" or "x86_64/")).Select(Uri.UnescapeDataString).Take(4));
        cue.SetResult();
        await lada.Admin.SuccessOfAsync(update);
        Assert.NotNull(site.Hits().Last(hit => hit.Target.Contains("2.2-1", StringComparison.Ordinal))["Range"]);
        Assert.Equal("1:2.2-1", await PackageTree.InstallAsync(server, "zfs"));
        Assert.Equal(HttpStatusCode.NotFound, await lada.Viewer.StatusAsync($"/archzfs/{old}"));

        // Lada's own index can be mirrored in turn.
        await lada.Admin.SuccessOfAsync((await lada.Admin.AddAsync($"{lada.Address}/archzfs", "copy", kind: "http-mirror")).Task);
        Assert.Equal(Served("archzfs"), Served("copy"));

        site.Serve("/archzfs/", "<h1>Down for maintenance</h1><a href='/'>Home</a>"u8.ToArray());
        Assert.Contains("The upstream is empty", await lada.Admin.FailedSyncAsync(source));
        Assert.Equal(5, Served("archzfs").Length);

        string[] Served(string name) => [.. Downloading.FilesIn(lada.Archive[$"software/{name}"]).Where(file => file[0] != '.')];
    }

    [Fact, Fast]
    public void An_index_gives_only_what_lies_in_its_folder()
    {
        var folder = new Uri("http://mirror.example/a b/");
        const string Page =
            """
            <A HREF="?C=N;O=D">Name</A><a href="../">Up</a><a href="/">Top</a><a href="./">Here</a><a href="#x">x</a>
            <a href="http://other.example/a b/c">c</a><a href="%2e%2e%2fd">d</a><a href="e/f">f</a><a href=".~tmp~/">g</a>
            <a href="sub/">sub/</a><a href="/a%20b/z-1%3A2%2B3.pkg.tar.zst">z-1..&gt;</a><a href="y-1:2.pkg.tar.xz">y</a><a href="./ü">ü</a>
            """;
        Assert.Equal(
            ["sub/", "z-1:2+3.pkg.tar.zst", "y-1:2.pkg.tar.xz", "ü"],
            DirectoryIndex.Read(Encoding.UTF8.GetBytes(Page), folder).Select(entry => entry.Name + (entry.IsFolder ? "/" : "")));
        Properties.AwkwardText.HoldsForAccepted(
            text => DirectoryIndex.Read(Encoding.UTF8.GetBytes($"<a href=\"{WebUtility.HtmlEncode(text)}\">"), folder),
            entry => Assert.True(NameRules.IsUsable(entry.Name) && entry.Url.Host == folder.Host),
            leastAccepted: 80);
    }

    /// <summary>Lists folders as nginx does.</summary>
    private sealed class IndexSite(string root) : LoopbackSite
    {
        protected override Task OtherwiseAsync(HttpContext http)
        {
            var path = root + http.Request.Path.Value;
            return Directory.Exists(path)
                ? http.Response.WriteAsync(
                    "<pre><a href=\"../\">../</a>\n" + string.Concat(new DirectoryInfo(path).GetFileSystemInfos().Select(Row)))
                : Results.Bytes(System.IO.File.ReadAllBytes(path), lastModified: Real(new FileInfo(path)).LastWriteTimeUtc)
                    .ExecuteAsync(http);
        }

        private static FileSystemInfo Real(FileSystemInfo entry) => entry.ResolveLinkTarget(returnFinalTarget: true) ?? entry;

        private static string Row(FileSystemInfo entry) =>
            $"<a href=\"{Uri.EscapeDataString(entry.Name)}{(entry is DirectoryInfo ? "/" : "")}\">…</a>  "
            + $"{Real(entry).LastWriteTimeUtc:g}\n";
    }
}
