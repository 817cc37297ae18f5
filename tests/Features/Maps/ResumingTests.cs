using Dapper;
using Lada.Grains.Jobs.Queue;
using Npgsql;
using static Lada.Tests.Features.Maps.Mapping;

namespace Lada.Tests.Features.Maps;

/// <summary>Pre-renders and imports of diffs go on from their checkpoints, unless the map has changed meanwhile.</summary>
public class ResumingTests
{
    private static readonly byte[] NewHouse = Diff($"<create>{House(11, "9")}</create>");
    private static readonly byte[] NewNumber = Diff($"<modify>{House(10, "88", version: 2)}</modify>");

    [Fact]
    public async Task An_import_of_diffs_goes_on_with_the_file_that_it_was_stopped_in()
    {
        await using var lada = await new TestLada().StartAsync();
        var task = await StopInSecondDiffAsync(lada);

        // An import that began again would fail at this file.
        File.Delete(lada.Folder["first.osc.gz"]);
        await lada.StartAsync();

        Assert.StartsWith("Applied 2 changes", await lada.Admin.SummaryOfAsync(task));
        await AssertBothDiffsShowAsync(lada);
    }

    [Fact]
    public async Task An_import_of_diffs_begins_again_on_a_map_that_was_imported_meanwhile()
    {
        await using var lada = await new TestLada().StartAsync();
        var task = await StopInSecondDiffAsync(lada);

        await PutOffAsync(lada.Database, task, "1 day");
        await lada.StartAsync();
        await lada.MustImportAsync(Village(House(10, "7")));
        await PutOffAsync(lada.Database, task, "0");
        await lada.Admin.ScanAsync();

        Assert.StartsWith("Applied 2 changes", await lada.Admin.SummaryOfAsync(task));
        await AssertBothDiffsShowAsync(lada);
    }

    [Theory]
    [InlineData(false, "Rendered 4 metatiles; 4 were fresh")]
    [InlineData(true, "Rendered 8 metatiles; 0 were fresh")]
    public async Task A_killed_pre_render_goes_on_from_its_checkpoint_unless_a_diff_has_come(bool isMapUpdated, string summary)
    {
        await using var folder = new TempFolder();
        var database = await SharedPostgres.CopyPreparedDatabaseAsync();
        var settings = LadaProcess.SettingsFor(database, folder["archive"]);
        await File.WriteAllTextAsync(folder["village.osm"], Village(House(10, "7")));
        await File.WriteAllBytesAsync(folder["diff.osc.gz"], NewHouse);

        string task;
        await using (var doomed = await LadaProcess.ServeAsync(folder["data"], settings))
        {
            using var doomedAdmin = new LadaClient(doomed.Address, LadaClient.Token);
            await doomedAdmin.MustImportAsync("osm", folder["village.osm"]);
            await doomedAdmin.SummaryOfAsync(await StartPrerenderAsync(doomedAdmin, zoom: 3));

            // Zooms 0 to 3 have one metatile each and are fresh, so the first render that waits is one of zoom 4.
            await using var holder = await HoldRendersAsync(database);
            task = await StartPrerenderAsync(doomedAdmin, zoom: 4);
            await holder.UntilWaitingAsync(sessions: 1);
            await doomed.KillAsync();
        }

        // A pre-render that begins again has to draw the first four once more.
        Directory.Delete(folder["data/cache/tiles/overlay"], recursive: true);
        await PutOffAsync(database, task, "1 day");
        await using var lada = await LadaProcess.ServeAsync(folder["data"], settings);
        using var admin = new LadaClient(lada.Address, LadaClient.Token);
        if (isMapUpdated)
        {
            await admin.MustImportAsync("osm-diff", folder["diff.osc.gz"]);
        }

        await PutOffAsync(database, task, "0");
        await admin.ScanAsync();

        Assert.Equal(summary, await admin.SummaryOfAsync(task));
    }

    private static Task<string> StartPrerenderAsync(LadaClient admin, int zoom) =>
        admin.StartAsync("/api/maps/prerender", new { layer = "overlay", zoom });

    /// <returns>The id of the import, which has applied the first of its two files.</returns>
    private static async Task<string> StopInSecondDiffAsync(TestLada lada)
    {
        await lada.MustImportAsync(Village(House(10, "7")));
        string[] paths = [lada.Folder["first.osc.gz"], lada.Folder["second.osc.gz"]];
        await File.WriteAllBytesAsync(paths[0], NewHouse);
        await File.WriteAllBytesAsync(paths[1], NewNumber);

        // Only the second file changes a row that is there already, so only that one waits for this lock.
        await using var holder = new NpgsqlConnection(lada.Database + ";Pooling=false");
        await holder.OpenAsync();
        await holder.ExecuteAsync("BEGIN; SELECT FROM osm.places FOR UPDATE");
        var task = await lada.Admin.StartImportAsync("osm-diff", paths);
        await holder.UntilWaitingAsync(sessions: 1);
        await lada.StopAsync();
        return task;
    }

    // The queue does this after repeated crashes, and other jobs can then come first. A request for a scan wakes the queue.
    private static Task<object?> PutOffAsync(string database, string task, string interval) => SharedPostgres.ExecuteAsync(
        database, $"UPDATE downloads SET state = {JobSql.Queued}, due_at = now() + interval '{interval}' WHERE id = '{task}'");

    private static async Task AssertBothDiffsShowAsync(TestLada lada)
    {
        Assert.Equal("9, Lindenweg, Ahorn", (await lada.Viewer.FindAsync("Lindenweg 9"))[0]);
        Assert.Equal("88, Lindenweg, Ahorn", (await lada.Viewer.FindAsync("Lindenweg 88"))[0]);
    }
}
