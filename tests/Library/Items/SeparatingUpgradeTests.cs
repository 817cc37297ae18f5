using Lada.Grains.Library.Media;
using Lada.Tests.Features.Series;

namespace Lada.Tests.Library.Items;

/// <summary>The rows are those that the first release made of these files, in each case one work of two. One movie is missing.</summary>
public class SeparatingUpgradeTests
{
    private static readonly string[] Episodes = ["video/series/The Office [US]/S01E01.mkv", "video/series/The Office [UK]/S01E01.mkv"];
    private static readonly string[] Movies = ["video/movies/Hamlet [Olivier].mkv", "video/movies/Hamlet [Branagh].mkv"];
    private static readonly string[] Videos = ["youtube/a/Whales [Documentary].mkv", "youtube/a/Bees [Documentary].mkv"];

    [Fact]
    public async Task An_upgrade_separates_what_was_wrongly_merged_and_loses_no_tick()
    {
        var database = await SharedPostgres.CreateDatabaseAsOfAsync(migrations: 22);
        await using var lada = new TestLada { Settings = { ["LADA_DATABASE"] = database } };
        await lada.Archive.AddDistinctAsync([.. Episodes, .. Movies, .. Videos, "video/movies/Macbeth.mkv"]);
        await SharedPostgres.ExecuteAsync(database, ReleasedRows(lada.Archive));

        await lada.StartAsync();

        var series = await lada.Admin.JsonAsync("/api/series");
        Assert.Equal(["The Office [UK]", "The Office [US]"], series.Each("title").Order());
        Assert.Contains("the-office", series.Each("id"));
        Assert.Equal(["1", "1"], series.Each("watchedCount"));
        Assert.Equal(["fre", "fre"], series.Each("audioLanguage"));
        var movies = await lada.Admin.JsonAsync("/api/movies?tag=Plays");
        Assert.Equal(["Hamlet [Branagh]", "Hamlet [Olivier]", "Macbeth"], movies.Each("title"));
        Assert.Equal(["movie1", "movie0", "lost"], movies.Each("id"));
        var videos = await lada.Admin.JsonAsync("/api/videos?sort=title");
        Assert.Equal(["Bees", "Whales"], videos.Each("title"));
        Assert.Equal(["True", "True"], videos.Each("watched"));
        Assert.Equal("Documentary", videos.Each("id")[1]);

        await lada.Admin.DeleteAsync("/api/episodes/episode1/watched");
        var ticked = await Task.WhenAll(series.Each("id").Select(id => lada.Admin.EpisodesAsync(id)));
        Assert.Equal(["episode0"], ticked.SelectMany(all => all).Where(one => one.Flag("watched")).Select(one => one.Text("id")));
    }

    private static string ReleasedRows(TestArchive archive)
    {
        const string EpisodeReading = """{"series":{"title":"The Office","year":null},"name":{"season":1,"episode":1}}""";
        string[] catalogue =
        [
            .. Episodes.Select((path, i) => Row($"'episode{i}', 'series', 'the-office', 'episode0', '1  1  '", path, EpisodeReading)),
            .. Movies.Select((path, i) => Row($"'movie{i}', 'movies', '', 'movie0', 'hamlet '", path, """{"title":"Hamlet"}""")),
        ];
        var files = Videos.Select(path =>
            $"('youtube/a', '{Path.GetFileNameWithoutExtension(path)}', '{path}', 'Documentary', {Size(path)}, "
            + "160, 90, false, 0, false, NULL, '')");
        return $$$$"""
            INSERT INTO catalogue VALUES {{{{string.Join(", ", catalogue)}}}};
            INSERT INTO series VALUES ('the-office', 'theoffice ', 'The Office', NULL, 'the office', 'office the', 'series');
            INSERT INTO channels (id, title, title_key, words, video_count) VALUES ('a', 'a', 'a', '', 1);
            INSERT INTO videos VALUES ('Documentary', DEFAULT, NULL, false, 'a', 'Whales', 'whales', NULL, now(), now(), 2, 0,
                {{{{Fingerprint(Videos[0])}}}}, false, '{{{{Videos[0]}}}}', 160, 90, false, '');
            INSERT INTO video_files VALUES {{{{string.Join(", ", files)}}}};
            INSERT INTO scanned_items SELECT 'youtube', folder, item, 1 FROM video_files;
            INSERT INTO scanned_folders VALUES ('youtube', 'youtube/a', 1);
            INSERT INTO catalogue VALUES ('lost', 'movies', '', 'lost', 'macbeth ', 'video/movies', 'Macbeth.avi',
                'video/movies/Macbeth.avi', NULL, 1, 1, 2, true, '{"size":1,"width":0,"height":0}', '{"title":"Macbeth"}');
            INSERT INTO watched_videos VALUES ('default', 'Documentary');
            INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload) VALUES
            ('lada', 'series', 0, 0, 'k:the-office', 1,
                '{"Profiles":{"default":{"Marks":{"episode0":{"Watched":true,"Turn":1,"IsRepeat":false}},"AudioLanguage":"fre"}}}'),
            ('lada', 'movie-tags', 0, 0, 'k:', 1, '{"MoviesByTag":{"Plays":["movie0","lost"]}}')
            """;

        string Row(string names, string path, string reading) =>
            $$"""
            ({{names}}, '{{Path.GetDirectoryName(path)}}', '{{Path.GetFileName(path)}}', '{{path}}', NULL, {{Fingerprint(path)}},
            {{File.GetLastWriteTimeUtc(archive[path]).Ticks}}, 2.128, false,
            '{"size":{{Size(path)}},"width":160,"height":90,"audio_languages":[],"subtitles":[]}', '{{reading}}')
            """;

        long Size(string path) => new FileInfo(archive[path]).Length;

        long Fingerprint(string path) => MediaStart.Read(archive[path], Size(path)).Fingerprint;
    }
}
