using System.Net;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Library.Upstream;
using Lada.Web.Admin.Storage;

namespace Lada.Tests.Admin.Storage;

[Collection(nameof(KeepingLada))]
public class OnlyHereTests(KeepingLada shared)
{
    private TestLada Lada => shared.Lada;

    [Fact]
    public async Task What_is_gone_is_counted_and_listed_by_channel_while_it_has_a_file()
    {
        var before = await Lada.Admin.JsonAsync("/api/only-here");
        var fields = new { channel_id = "UCcounted", channel = "Loops <b>" };
        foreach (var id in new[] { "countedGone", "countedKept", "countedOpen", "countedLost" })
        {
            await Lada.Archive.AddVideoAsync(id, fields, $"youtube/UCcounted/{id}.mkv");
        }

        await Lada.Admin.ScanAsync();
        File.Delete(Lada.Archive["youtube/UCcounted/countedLost.mkv"]);
        await Lada.Admin.ScanAsync();
        await shared.Sql.ExecuteAsync(
            """
            INSERT INTO upstream_items
            VALUES ('v-countedGone', true, now()), ('v-countedLost', true, now()), ('v-countedKept', false, now())
            """);

        var after = await Lada.Admin.JsonAsync("/api/only-here");
        long Added(string name) => after.GetProperty(name).GetInt64() - before.GetProperty(name).GetInt64();
        Assert.Equal([1, 1, 1], [Added("total"), Added("stillUpstream"), Added("unknown")]);
        Assert.Equal(new FileInfo(Lada.Archive["youtube/UCcounted/countedGone.mkv"]).Length, Added("bytes"));
        Assert.Single((await Lada.Admin.JsonAsync("/api/only-here?limit=1")).Each("item"));

        var page = await Lada.Admin.GetStringAsync("/admin/only-here");
        Assert.Contains("Loops &lt;b&gt;", page);
        Assert.Contains("not known either way", page);
        var address = page.Links().Single(link => link.Text == "Title of countedGone").Href;
        Assert.Equal(HttpStatusCode.OK, await Lada.Admin.StatusAsync(address));
    }

    [Fact]
    public async Task The_shown_command_copies_what_is_gone_with_its_sidecars_whatever_the_names()
    {
        const string Odd = "#a \"b\"\n[*]; ü";
        var outside = new TestArchive(Lada.Folder["elsewhere"]);
        await outside.AddVideoAsync("copiedOdd00", path: $"Odd/{Odd}.mkv");
        await outside.AddVideoAsync("copiedLatin", path: "Odd/latin.mkv");
        await outside.AddVideoAsync("copiedNot00", path: $"Odd/{Odd}-2.mkv");
        await outside.AddDistinctAsync($"Odd/{Odd}.1080p.mkv");
        outside.Write($"Odd/{Odd}.en.vtt", "WEBVTT\n");
        await Shell.RunAsync(
            "bash", "-c", """cd "$0" && for end in mkv info.json; do mv latin.$end $'caf\xe9'.$end; done""", outside["Odd"]);
        await Lada.Admin.CallAsync("POST", "/api/libraries", new { kind = "youtube", path = outside.Root });
        await Lada.Admin.ScanAsync();
        await shared.Sql.ExecuteAsync("INSERT INTO upstream_items VALUES ('v-copiedOdd00', true, now()), ('v-copiedLatin', true, now())");

        await using var site = new PodcastSite();
        var source = await Lada.Admin.SubscribeAsync(site.Publish(PodcastSite.Item(1) + PodcastSite.Item(2)), "Copied");
        await Lada.Archive.AddMediaAsync("audio/podcasts/Copied/2024-03-01 Episode 1.nosponsors.mp3");
        site.Publish(PodcastSite.Item(2));
        await Lada.Admin.SyncAsync(source);

        await File.WriteAllBytesAsync(Lada.Folder["only-here.list"], await Lada.Admin.GetByteArrayAsync(OnlyHereRoutes.Paths));
        var command = OnlyHereRoutes.Command.Replace("/mnt/backup/", "backup/", StringComparison.Ordinal);
        await Shell.RunAsync("sh", "-c", $"cd \"$(dirname \"$0\")\" && {command}", Lada.Folder["only-here.list"]);

        const string Listed = """#a\ "b"\n[*];\ \303\274""";
        Assert.Equal(
            [$"{Listed}.1080p.mkv", $"{Listed}.en.vtt", $"{Listed}.info.json", $"{Listed}.mkv", @"caf\351.info.json", @"caf\351.mkv"],
            await CopiesOfAsync(outside["Odd"]));
        Assert.Equal(
            [@"2024-03-01\ Episode\ 1.mp3", @"2024-03-01\ Episode\ 1.nosponsors.mp3", "feed.info.json"],
            await CopiesOfAsync(Lada.Archive["audio/podcasts/Copied"]));
    }

    // ls writes the bytes that are no ASCII in octal.
    private async Task<string[]> CopiesOfAsync(string folder) =>
        (await Shell.RunAsync("env", "LC_ALL=C", "ls", "--escape", Lada.Folder["backup"] + folder)).TrimEnd().Split('\n');
}
