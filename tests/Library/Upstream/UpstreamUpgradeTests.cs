using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Tests.Library.Upstream;

public class UpstreamUpgradeTests
{
    private const string EarlierRows =
        """
        INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload)
        SELECT 'lada', 'source', 0, 0, 'k:' || id, 1,
            convert_to(format('{"Id":"%s","Kind":"%s","Order":{"Url":"%s"},"IsPaused":true}', id, kind, url), 'UTF8')
        FROM (VALUES ('seen', 'youtube', 'http://site.example/c/name'), ('handle', 'youtube', 'http://site.example/@Loops'),
            ('list', 'youtube', 'http://site.example/playlist?list=PLone'), ('pod', 'podcast', 'http://site.example/feed'),
            ('course', 'lecture', 'http://site.example/course')) AS sources (id, kind, url);
        INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload)
        VALUES ('lada', 'channel', 0, 0, 'k:UCone', 1, '{"Sources":{"seen":"0","removed":"0"},"LastSeenAt":null}');
        INSERT INTO channels (id, title, title_key, words, handle) VALUES ('UCtwo', '', '', '', '@loops');
        INSERT INTO items VALUES ('v-a', 'video', 'youtube', 'UCone', '', 0), ('v-b', 'video', 'youtube', 'UCtwo', '', 0);
        INSERT INTO video_details VALUES
            ('a', '{"description":"\u0000","removal":{"noticed_at":"2026-01-02T03:04:05Z","reason":"Private video"}}'),
            ('b', '{"description":"\"removal\":{\"noticed_at\":\"never\"}","removal":null}');
        INSERT INTO playlists (id, title, title_key, words) VALUES ('PLone', '', '', ''), ('PLtwo', '', '', '');
        INSERT INTO playlist_entries VALUES ('PLone', 'b', 1, true), ('PLtwo', 'a', 1, true);
        INSERT INTO podcasts VALUES ('audio/podcasts/Shed', '{removed,pod}', '{}', '{}');
        INSERT INTO podcast_entries VALUES ('audio/podcasts/Shed', 'entry', '{"id":"entry","has_left_feed":true}', NULL, '');
        INSERT INTO entry_files VALUES ('entry', 'episode');
        INSERT INTO source_notes (source, memory) VALUES ('course', 'video/lectures/Levers');
        INSERT INTO files (id, item_id, library, state, path, folder, parent, scan_item, size, modified_ticks, fingerprint, duration)
        SELECT id, id, library, 'present', folder || '/file', folder, folder, '', 1, 0, 0, 0
        FROM (VALUES ('episode', 'podcasts', 'audio/podcasts/Shed'), ('lecture', 'lectures', 'video/lectures/Levers'),
            ('other', 'lectures', 'video/lectures/Wheels')) AS made (id, library, folder)
        """;

    [Fact, Fast]
    public async Task Paused_sources_are_covered_and_what_was_known_to_be_gone_stays_so()
    {
        var database = await SharedPostgres.CreateDatabaseAsOfAsync(migrations: 44);
        await SharedPostgres.ExecuteAsync(database, EarlierRows);

        var script = Path.Join(Checkout.Root, "src/Grains/Migrations/0045_upstream.sql");
        await SharedPostgres.ExecuteAsync(database, await File.ReadAllTextAsync(script));

        await using var source = NpgsqlDataSource.Create(database);
        var sql = new Sql(source);
        Assert.Equal(
            ["course lecture", "handle v-b", "list v-b", "pod episode", "seen v-a"],
            await sql.ListAsync<string>("SELECT source || ' ' || item_id FROM source_items ORDER BY 1"));
        Assert.Equal(
            ["episode true", "v-a true"], await sql.ListAsync<string>("SELECT item_id || ' ' || is_gone FROM upstream_items ORDER BY 1"));
    }
}
