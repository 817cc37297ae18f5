using Lada.Grains.Platform.Database;
using Lada.Silo;
using Lada.Silo.Database;

namespace Lada.Tests.Platform.Database;

[Fast]
public class MigrationTests
{
    [Fact]
    public async Task Silos_that_start_at_once_apply_each_script_once()
    {
        var database = await SharedPostgres.CreateDatabaseAsync();
        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => ApplyAsync(database))));
        Assert.Equal(
            Migrations.Names,
            (string[])
                (
                    await SharedPostgres.ExecuteAsync(
                        database,
                        "SELECT array_agg(scriptname::text ORDER BY schemaversionsid) FROM migrations"))!);
    }

    [Fact]
    public async Task An_upgrade_names_its_steps_and_moves_released_tracks_and_photos_into_the_library()
    {
        var database = await SharedPostgres.CreateDatabaseAsOfAsync(migrations: 22);
        await SharedPostgres.ExecuteAsync(
            database,
            """
            INSERT INTO music_tracks VALUES
                ('track', 'album', '', '{"path":"audio/music/a\\u0000/b.mp3","title":"Zither\u0000\u0000","tags":{"duration":2}}');
            INSERT INTO photos VALUES ('photo', 'photos', 'c.jpg', '', 5, now(), true, NULL, NULL, 1, 4, 3, NULL, NULL, NULL, '')
            """);
        using var progress = new StringWriter();

        await Migrations.ApplyAsync(new DatabaseAddress(ConnectionStrings.Tune(database)), progress, CancellationToken.None);

        var steps = Migrations.Names.Count() - 22;
        Assert.Contains($"Upgrading the database, step 9 of {steps}: video files\n", progress.ToString());
        Assert.EndsWith("The database is up to date.\n", progress.ToString());
        const string Library =
            "SELECT ARRAY(SELECT concat_ws(' ', kind, f.id, i.title, path) FROM items i JOIN files f ON f.item_id = i.id ORDER BY 1)";
        Assert.Equal(
            ["photo photo c.jpg photos/c.jpg", @"track track Zither audio/music/a\u0000/b.mp3"],
            (string[])(await SharedPostgres.ExecuteAsync(database, Library))!);
    }

    [Fact]
    public void Scripts_are_numbered_with_no_gap_or_twin() =>
        Assert.Equal(
            Enumerable.Range(1, Migrations.Names.Count()).Select(number => $"{number:0000}_"),
            Migrations.Names.Select(name => name[..5]));

    [Fact]
    public async Task A_released_queue_keeps_its_pauses_and_its_failed_videos_get_another_try()
    {
        var database = await SharedPostgres.CreateDatabaseAsOfAsync(migrations: 22);
        await SharedPostgres.ExecuteAsync(
            database,
            """
            INSERT INTO downloads (id, kind, title, host, arguments, source, priority, weight, state, is_held, due_at) VALUES
                ('a', 'video', '', '', '', 'paused', 0, 0, 3, true, now()), ('b', 'file', '', '', '', NULL, 0, 0, 3, false, now());
            INSERT INTO source_notes VALUES ('paused', '', NULL), ('full', '', '{"newest":["1"]}'), ('empty', '', '{"newest":[]}')
            """);
        await ApplyAsync(database);

        Assert.Equal(["paused"], await ListAsync("source FROM paused_sources"));
        Assert.Equal(["a"], await ListAsync("id FROM downloads WHERE program_version IS NOT NULL"));
        Assert.Equal(["full", "paused"], await ListAsync("source FROM source_notes WHERE had_entries"));

        async Task<string[]> ListAsync(string rows) =>
            (string[])(await SharedPostgres.ExecuteAsync(database, $"SELECT ARRAY(SELECT {rows} ORDER BY 1)"))!;
    }

    [Fact]
    public async Task A_released_installation_keeps_its_host_names_and_its_guard_against_unmounted_disks()
    {
        var database = await SharedPostgres.CreateDatabaseAsOfAsync(migrations: 22);
        await SharedPostgres.ExecuteAsync(
            database,
            """
            INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload)
            VALUES ('lada', 'account', 0, 0, 'k:admin', 1, '{}');
            INSERT INTO scanned_items VALUES ('youtube', 'youtube/channel', 'video', 1)
            """);
        await ApplyAsync(database);

        Assert.Equal("answers-any-host", await SharedPostgres.ExecuteAsync(database, "SELECT name FROM upgrade_notes"));
        Assert.Equal("youtube/channel", await SharedPostgres.ExecuteAsync(database, "SELECT path FROM filled_folders"));
    }

    [Fact]
    public async Task A_newer_ladas_database_is_refused()
    {
        var database = await SharedPostgres.CreateDatabaseAsync();
        await ApplyAsync(database);
        await SharedPostgres.ExecuteAsync(
            database,
            "INSERT INTO migrations (scriptname, applied) VALUES ('9999_future.sql', now())");
        Assert.Contains("newer Lada", (await Assert.ThrowsAsync<OperatorException>(() => ApplyAsync(database))).Message);
    }

    [Fact]
    public async Task A_database_that_is_not_utf_8_is_refused()
    {
        var database = await SharedPostgres.CreateDatabaseAsync("ENCODING 'LATIN1' TEMPLATE template0");
        Assert.Contains("encoding is LATIN1", (await Assert.ThrowsAsync<OperatorException>(() => ApplyAsync(database))).Message);
    }

    private static Task ApplyAsync(string database) =>
        Migrations.ApplyAsync(new DatabaseAddress(ConnectionStrings.Tune(database)), TextWriter.Null, CancellationToken.None);
}
