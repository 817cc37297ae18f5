using System.Text;
using System.Text.Json;
using CsCheck;
using Lada.Grains.Features.Maps.Replication;
using Lada.Tests.Features.Podcasts;
using Lada.Tests.Jobs;
using static Lada.Tests.Features.Maps.Mapping;

namespace Lada.Tests.Features.Maps;

public class ReplicationTests
{
    [Fact]
    public async Task A_feed_is_followed_from_the_state_and_a_kill_or_a_damaged_diff_loses_nothing()
    {
        await using var folder = new TempFolder();
        await using var site = new LoopbackSite();
        var (archive, database) = (new TestArchive(folder["archive"]), await SharedPostgres.CreateDatabaseAsync());
        var settings = LadaProcess.SettingsFor(database, archive.Root);
        archive.Write("maps/village.osm", Village(House(10, "7")));
        Publish(site, 1_002_000, "2024-01-02", Diff($"<create>{House(11, "9", 9.0012)}</create>"));
        Publish(site, 1_002_001, "2024-01-03", Diff($"<modify>{House(11, "99", 9.0012, version: 2)}</modify>"));

        await using var first = await LadaProcess.ServeAsync(folder["data"], settings);
        using var admin = new LadaClient(first.Address, LadaClient.Token);
        await admin.MustImportAsync("osm", archive["maps/village.osm"]);
        var before = await admin.FreshTileAsync(TileUrl(18));
        var source = (await admin.CallAsync("POST", "/api/sources", new { kind = "osm", url = $"{site.Address}/feed", paused = true }))
            .Text("id")!;
        Assert.Contains("write the number of the last diff", await admin.FailedSyncAsync(source));
        archive.Write("maps/state.txt", "1001999\r\n");

        // It dies with the rows written, and the tiles not yet told.
        await using (var render = await HoldRendersAsync(database, asRender: true))
        {
            await admin.StartAsync($"/api/sources/{source}/sync");
            await render.UntilWaitingAsync(1);
            await first.KillAsync();
        }

        Assert.Equal("1002001\n", await File.ReadAllTextAsync(archive["maps/state.txt"]));
        Assert.Equal(["1002000.osc.gz", "1002001.osc.gz"], Waiting());
        await using var second = await LadaProcess.ServeAsync(folder["data"], settings);
        using var later = new LadaClient(second.Address, LadaClient.Token);
        await Wait.UntilAsync(() => Waiting() is [], "the diffs are applied");
        Assert.NotEqual(before, await later.FreshTileAsync(TileUrl(18)));
        Assert.Equal("99, Lindenweg, Ahorn", (await later.FindAsync("Lindenweg 99"))[0]);
        Assert.Equal(2, site.Hits("/feed/001/002").Count);

        var next = Diff($"<create>{House(12, "12", 9.0014)}</create>");
        Publish(site, 1_002_002, "2024-01-04", next);
        site.First("/feed/001/002/002.osc.gz", LoopbackSite.File(next[..^30]));
        await later.StartAsync($"/api/sources/{source}/sync");
        var download = default(JsonElement);
        await Wait.UntilAsync(
            async () => (download = (await later.JsonAsync("/api/downloads?state=queued")).GetProperty("items").EnumerateArray()
                .FirstOrDefault(
                one => one.Text("error")?.Contains("002.osc.gz is cut short", StringComparison.Ordinal) == true)).ValueKind != default,
            "the damaged diff is refused");
        await later.TryAsync("POST", $"/api/tasks/{download.Text("id")}/retry");
        await later.SuccessOfAsync(download.Text("id")!);
        Assert.Equal("12, Lindenweg, Ahorn", (await later.FindAsync("Lindenweg 12"))[0]);
        Assert.Equal(("1002002\n", 0), (await File.ReadAllTextAsync(archive["maps/state.txt"]), Waiting().Length));

        site.ForgetHits();
        await later.SyncAsync(source);
        Assert.Equal(["/feed/state.txt"], site.Hits().Select(hit => hit.Target));

        string[] Waiting() => [.. Directory.GetFiles(archive["maps/tmp"]).Select(path => Path.GetFileName(path)).Order()];
    }

    [Fact]
    public async Task An_extract_that_knows_its_time_begins_there_even_if_the_state_is_further_on()
    {
        var monaco = Sample("monaco-2021-04-21.osm.pbf");
        await using var site = new LoopbackSite();
        await using var lada = await new TestLada().StartAsync();
        foreach (var (sequence, day) in new[] { (510, "04-20"), (511, "04-21"), (512, "04-22"), (513, "04-23") })
        {
            Publish(site, sequence, $"2021-{day}", Diff($"<create>{House(2_000_000_000 + sequence, $"{sequence}")}</create>"));
        }

        lada.Archive.Write("maps/state.txt", "#From osmosis\nsequenceNumber=513\n");
        await lada.Admin.MustImportAsync("osm", monaco);
        var source = await lada.Admin.CallAsync(
            "POST", "/api/sources", new { kind = "osm", url = $"{site.Address}/feed/state.txt", paused = true });
        await lada.Admin.SyncAsync(source.Text("id")!);
        Assert.Equal(
            ["/feed/000/000/512.osc.gz", "/feed/000/000/513.osc.gz"],
            site.Hits().Select(hit => hit.Target).Where(target => target.EndsWith(".gz", StringComparison.Ordinal)));
        Assert.Equal(
            "sequenceNumber=513\ntimestamp=2021-04-23T00\\:00\\:00Z\n", await File.ReadAllTextAsync(lada.Archive["maps/state.txt"]));
        Assert.Single(await lada.Viewer.FindAsync("Lindenweg 512"));

        var wrong = await lada.Admin.CallAsync("POST", "/api/sources", new { kind = "osm", url = site.Address, paused = true });
        Assert.Contains("no replication feed", await lada.Admin.FailedSyncAsync(wrong.Text("id")!));
    }

    [Fact]
    public async Task After_a_new_import_with_no_date_the_earlier_diffs_are_applied_again_or_asked_about()
    {
        await using var site = new LoopbackSite();
        await using var lada = await new TestLada().StartAsync();
        Publish(site, 1, "2024-01-02", Diff($"<create>{House(11, "9", 9.0012)}</create>"));
        await lada.MustImportAsync(Village(House(10, "7")));
        var (source, first) = await lada.Admin.AddAsync($"{site.Address}/feed", kind: "osm");
        await lada.Admin.SuccessOfAsync(first);

        await lada.MustImportAsync(Village(House(10, "7")));
        Assert.Equal("notChecked", await StatusAsync());
        await lada.Admin.SyncAsync(source);
        Assert.Equal(("9, Lindenweg, Ahorn", "upToDate"), ((await lada.Viewer.FindAsync("Lindenweg 9"))[0], await StatusAsync()));

        // A feed that is too long to replay needs the number from the admin, which may be the one that the file holds.
        Publish(site, 500, "2024-02-02", Diff($"<create>{House(12, "12", 9.0014)}</create>"));
        lada.Archive.Write("maps/state.txt", "499\n");
        await lada.MustImportAsync(Village(House(10, "7")));
        Assert.Contains("does not say how old it is", await lada.Admin.FailedSyncAsync(source));
        lada.Archive.Write("maps/state.txt", "499\n");
        await lada.Admin.SyncAsync(source);
        Assert.Equal(("12, Lindenweg, Ahorn", "upToDate"), ((await lada.Viewer.FindAsync("Lindenweg 12"))[0], await StatusAsync()));

        async Task<string?> StatusAsync() => (await lada.Admin.JsonAsync($"/api/sources/{source}")).Text("status");
    }

    [Theory, Fast]
    [InlineData("42", 42L)]
    [InlineData("\r\n 0042 \r\n\r\n", 42L)]
    [InlineData("# last fetched\n42\n", 42L)]
    [InlineData("#Sat Mar 02\rSEQUENCENUMBER = 42\rtxnMax=7\r", 42L)]
    [InlineData("", null)]
    [InlineData("-1", null)]
    [InlineData("42 43", null)]
    [InlineData("<html>404</html>", null)]
    public void A_state_is_read_however_it_was_saved(string text, long? sequence) => Assert.All(
        new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode },
        encoding => Assert.Equal(sequence, FeedState.Parse([.. encoding.Preamble, .. encoding.GetBytes(text)])?.Sequence));

    [Fact, Fast]
    public void A_state_reads_back_as_written_and_no_text_breaks_the_reader()
    {
        Gen.Select(Gen.Int[0, 999_999_999], Gen.Int[0, int.MaxValue]).HoldsFor(given =>
        {
            var state = new FeedState(given.Item1, DateTime.UnixEpoch.AddSeconds(given.Item2));
            Assert.Equal(state, FeedState.Parse(state.ToBytes("sequenceNumber=1"u8)));
            Assert.Equal(state with { Time = null }, FeedState.Parse(state.ToBytes([])));
            Assert.Equal($"{given.Item1:000000000}", FeedState.PathOf(given.Item1).Replace("/", "", StringComparison.Ordinal));
        });
        Properties.AwkwardText.HoldsFor(
            text => Assert.InRange(FeedState.Parse(Encoding.UTF8.GetBytes(text))?.Sequence ?? 0, 0, 999_999_999));
        Assert.Equal(964, FeedState.Parse(File.ReadAllBytes(Sample("planet-964.state.txt")))?.Sequence % 1000);
    }

    private static void Publish(LoopbackSite site, long sequence, string day, byte[] diff)
    {
        var state = Encoding.UTF8.GetBytes($"#A comment\nsequenceNumber={sequence}\ntimestamp={day}T00\\:00\\:00Z\n");
        site.Serve($"/feed/{FeedState.PathOf(sequence)}.osc.gz", diff);
        site.Serve($"/feed/{FeedState.PathOf(sequence)}.state.txt", state);
        site.Serve("/feed/state.txt", state);
    }
}
