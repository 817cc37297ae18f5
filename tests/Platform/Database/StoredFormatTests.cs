using Lada.Grains.Admin.Accounts;
using Lada.Grains.Features.Series;
using Lada.Grains.Features.Youtube.Playlists;
using Lada.Grains.Jobs;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Lada.Tests.Features.Podcasts;

namespace Lada.Tests.Platform.Database;

/// <summary>What a release has stored must always open. Add samples here; never change one.</summary>
public class StoredFormatTests
{
    [Fact]
    public async Task Grain_state_of_the_first_format_loads()
    {
        var database = await SharedPostgres.CreateDatabaseAsOfAsync(migrations: 22);
        await using var lada = new TestLada { Settings = { ["LADA_DATABASE"] = database } };
        await SharedPostgres.ExecuteAsync(
            lada.Database,
            """
            INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload) VALUES
            ('lada', 'task', 0, 0, 'k:old', 1, '{"Id":"old","Kind":"scan","State":3,"Progress":0.5,"Summary":"Half","Error":"Why","CreatedAt":"2026-01-02T03:04:05+00:00","EndedAt":"2026-01-02T03:04:06+00:00"}'),
            ('lada', 'task', 0, 0, 'k:import', 1, '{"Id":"import","Kind":"import","Arguments":["osm","/a.pbf"],"State":3,"Progress":0.5,"Summary":"Half","Error":"Why","CreatedAt":"2026-01-03T03:04:05+00:00","EndedAt":"2026-01-03T03:04:06+00:00"}'),
            ('lada', 'task-list', 0, 0, 'k:old', 1, '{"Ids":["old"]}'),
            ('lada', 'scan', 0, 0, 'k:old', 1, '{"LatestTask":"old"}'),
            ('lada', 'account', 0, 0, 'k:old', 1, '{"PasswordHash":"pbkdf2-sha512:1000:c2FsdA==:929yOBt18N6xwzkzSoyJdDZsrbxr9GRg+Xg2PejSENs=","Stamp":"S"}')
            """);
        await lada.StartAsync();

        var created = new DateTimeOffset(2026, 1, 2, 3, 4, 5, TimeSpan.Zero);
        var task = new TaskInfo
        {
            Id = "old",
            Kind = "scan",
            State = TaskState.Failed,
            Progress = 0.5,
            Summary = "Half",
            Error = "Why",
            CreatedAt = created,
            EndedAt = created.AddSeconds(1),
        };
        Assert.Equal(task, (await lada.Grains.Get<IJobListGrain>().ListLocalAsync(Window.Everything)).Items[^1]);
        Assert.Equal("""["osm","/a.pbf"]""", (await lada.Admin.JsonAsync("/api/tasks/import")).Text("arguments"));
        Assert.Equal(task, await lada.Grains.Get<IScanGrain>("old").GetLatestAsync());
        Assert.Equal("S", await lada.Grains.Get<IAccountGrain>("old").VerifyAsync("secret"));
    }

    [Fact]
    public async Task Progress_tags_and_playlists_of_the_first_format_load()
    {
        var database = await SharedPostgres.CreateDatabaseAsOfAsync(migrations: 22);
        await using var lada = new TestLada { Settings = { ["LADA_DATABASE"] = database } };
        await lada.Archive.AddDistinctAsync("video/series/Show/S01E01.mkv", "video/series/Show/S02E01.mkv", "video/movies/Film (2000).mkv");
        await lada.Archive.AddVideoAsync("kept");
        await SharedPostgres.ExecuteAsync(
            lada.Database,
            """
            INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload) VALUES
            ('lada', 'series', 0, 0, 'k:show', 1, '{"Ordering":1,"UnorderedSeasons":["s2"],"Profiles":{"default":{"Marks":{"e818538797b0d9ec":{"Watched":true,"Turn":1,"IsRepeat":false}},"AudioLanguage":"fre","Playing":"e818538797b0d9ec","Served":{"":"e818538797b0d9ec"}}}}'),
            ('lada', 'recent-series', 0, 0, 'k:default', 1, '{"Ids":["show"]}'),
            ('lada', 'movie-tags', 0, 0, 'k:', 1, '{"MoviesByTag":{"Old":["e6ec358fdb93915d"]}}'),
            ('lada', 'playlist-index', 0, 0, 'k:', 1, '{"Ids":["PL-1","PL-2","PL-3"]}'),
            ('lada', 'playlist', 0, 0, 'k:PL-1', 1, '{"Kind":0,"Title":"A","Description":null,"Videos":["kept"],"Children":[],"Filter":{}}'),
            ('lada', 'playlist', 0, 0, 'k:PL-2', 1, '{"Kind":1,"Title":"B","Description":"Both","Videos":[],"Children":["PL-1"],"Filter":{}}'),
            ('lada', 'playlist', 0, 0, 'k:PL-3', 1, '{"Kind":2,"Title":"C","Filter":{"Channels":["UCaaaaaaaaaaaaaaaaaaaaaa"],"Site":"vimeo","ExcludesSite":true,"Text":"title","From":"2020-01-01","Until":"2020-01-02","LeastSeconds":60,"MostSeconds":600,"LeastLines":720,"MostLines":1080,"Watched":false}}')
            """);
        await lada.StartAsync();

        var series = await lada.Admin.JsonAsync("/api/series/show");
        Assert.Equal(["True", "False"], series.Each("watched", "episodes"));
        Assert.Equal(["True", "False"], series.Each("ordered", "seasons"));
        Assert.Equal(("fre", false), (series.Text("audioLanguage"), series.Flag("ordered")));
        Assert.Equal(["show"], await lada.Grains.Get<ISeriesListGrain>().ListRecentAsync("default"));
        Assert.Equal(["Film"], (await lada.Admin.JsonAsync("/api/movies?tag=old")).Each("title"));
        Assert.Equal(["1", "1", "1"], (await lada.Admin.JsonAsync("/api/playlists")).Each("videoCount"));
        Assert.Equal(
            new VideoFilter
            {
                Channels = null!,
                Site = "vimeo",
                ExcludesSite = true,
                Text = "title",
                From = new(2020, 1, 1),
                Until = new(2020, 1, 2),
                LeastSeconds = 60,
                MostSeconds = 600,
                LeastLines = 720,
                MostLines = 1080,
                Watched = false,
            },
            (await lada.Grains.Get<IPlaylistGrain>("PL-3").GetDefinitionAsync())!.Filter with { Channels = null! });
    }

    [Fact]
    public async Task Sources_the_queue_and_its_downloads_of_the_first_format_load_and_run()
    {
        await using var site = new LoopbackSite();
        await using var lada = new TestLada { Settings = { ["LADA_ROLES"] = "web" } };
        await lada.StartAsync();
        await SharedPostgres.ExecuteAsync(
            lada.Database,
            """
            INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload) VALUES
            ('lada', 'download-queue', 0, 0, 'k:', 1, '{"Paused":true,"AtOnce":5,"PerHost":4,"Bandwidth":2000000,"QuietHours":null}'),
            ('lada', 'source-list', 0, 0, 'k:', 1, '{"Entries":{"old":{"Kind":"youtube","Url":"SITE/list"}}}'),
            ('lada', 'source', 0, 0, 'k:old', 1, '{"Id":"old","Kind":"youtube","Order":{"Url":"SITE/list","Directory":null,"Rules":{"shorts":"false"}},"Schedule":"30 3 * * *","IsPaused":false,"LastRun":"2026-01-02T03:04:05+00:00","NextRun":"2026-01-03T03:30:00+00:00","LastSync":null}');
            INSERT INTO downloads (id, kind, title, host, arguments, single_order, priority, weight, due_at) VALUES
            ('0123456789abcdef01234567', 'file', 'a', 'h', '{"url":"SITE/a","path":"old/a"}', '{"url":"SITE/a","directory":"old","rules":{}}', 30, 0, now())
            """.Replace("SITE", site.Address, StringComparison.Ordinal));
        site.Serve("/a", [1, 2, 3]);
        lada.Settings.Remove("LADA_ROLES");
        await lada.StartAsync();

        var source = (await lada.Admin.JsonAsync("/api/sources")).GetProperty("items")[0];
        Assert.Equal(
            ("old", $"{site.Address}/list", """{"shorts":"false"}""", "30 3 * * *", "2026-01-03T03:30:00+00:00"),
            (source.Text("id"), source.Text("url"), source.Text("rules"), source.Text("schedule"), source.Text("nextRun")));
        Assert.Equal(
            """{"paused":true,"atOnce":5,"perHost":4,"bandwidth":2000000,"quietHours":null}""",
            (await lada.Admin.JsonAsync("/api/queue")).Text("settings"));
        await lada.Admin.CallAsync("PATCH", "/api/queue", new { paused = false });
        await lada.Admin.WaitForTaskAsync("0123456789abcdef01234567");
        Assert.Equal([1, 2, 3], await File.ReadAllBytesAsync(lada.Archive["old/a"]));
    }

    [Fact]
    public async Task A_ledger_of_the_first_format_is_served()
    {
        await using var lada = new TestLada();
        await lada.Archive.AddMediaAsync("audio/podcasts/Old/one.mp3");
        lada.Archive.Write("audio/podcasts/Old/pictures/7156d7f177e929f9.png", "");
        lada.Archive.Write(
            "audio/podcasts/Old/feed.info.json",
            """
            {"format":1,"sources":["0123456789ab"],"addresses":["7e67d7f386655001"],
            "head":{"title":"Old","description":"D","author":"A","link":"http://pod.example/","language":"de","cover":"http://pod.example/a.png","category":"C","isExplicit":true,"isSerial":true},
            "entries":[{"id":"408267265f260bb3","stem":"one","formerId":"69d1301e63e0adcd","source":"0123456789ab","hasLeftFeed":true,"guid":"g","url":"http://pod.example/1.mp3",
            "type":"audio/mpeg","length":5,"title":"One","published":"2011-04-09T01:30:00+02:00","firstSeen":"2026-01-02T03:04:05+00:00",
            "facts":{"link":"http://pod.example/1","duration":8,"picture":"http://pod.example/a.png","season":2,"number":3,"kind":"bonus","chapters":[{"title":"In"},{"start":1,"title":"Out","link":"http://pod.example/c"}],"chaptersUrl":"http://pod.example/c.json"},
            "notes":{"html":"<img src=\"$SERVER/pictures/7156d7f177e929f9\" alt=\"\">","pictures":["http://pod.example/a.png"],"original":"5179a0eca8de8aa3"}}]}
            """);
        await lada.StartAsync();

        var item = Assert.Single(await lada.Viewer.FeedAsync("0123456789ab"));
        Assert.Equal(("lada-69d1301e63e0adcd", "One", "Fri, 08 Apr 2011 23:30:00 GMT"), (item.Guid, item.Title, item.Date));
        Assert.Equal(["00:00.000 In", "00:01.000 Out"], item.Chapters);
        Assert.Contains("/Old/pictures/7156d7f177e929f9.png", item.Notes);
        Assert.Single(await lada.Viewer.FeedAsync("podcasts-old~50de417d"));
    }

    [Fact, Fast]
    public void Ids_that_stand_in_addresses_do_not_change() =>
        Assert.Equal("cafe-del-mar~2abcf412", Ids.From("Café del Mar"));
}
