using System.Text.Json;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Features.Youtube.Upstream;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Lada.Tests.Library.Upstream;

namespace Lada.Tests.Features.Youtube.Upstream;

/// <summary>The archive has the videos "a" to "h" of the channel "UC".</summary>
public sealed class VideoListingTests : IAsyncLifetime
{
    private TestDatabase database = null!;

    private Sql Sql => database.Sql;

    private VideoListings Listings => new(new ArchivedVideos(Sql), Sql);

    private DoubtedVideos Doubted => new(new ArchivedVideos(Sql), Sql);

    public async ValueTask InitializeAsync()
    {
        database = await TestDatabase.CreateAsync();
        await Sql.ExecuteAsync(
            """
            INSERT INTO videos (id, origin, described, channel_id, title, title_key, sort_at, added_at, duration, views, missing,
                play_path, width, height, audio_only, picture_stamp)
            SELECT id, 'youtube', true, 'UC', id, id, now(), now(), 1, 0, false, id, 0, 0, false, ''
            FROM string_to_table('abcdefgh', NULL) AS id;
            INSERT INTO video_details SELECT id, '{}' FROM videos;
            INSERT INTO files (id, item_id, library, state, path, folder, scan_item, size, modified_ticks, fingerprint, duration)
            SELECT id, 'v-' || id, 'youtube', 'present', id, '', id, 1, 0, 0, 1 FROM videos
            """);
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();

    [Fact, Fast]
    public async Task Only_a_whole_list_shows_that_a_video_has_left_and_an_unchanged_one_writes_nothing()
    {
        await NoteAsync([Entry("a"), Entry("b"), Entry("new")]);
        Assert.Equal("there there there", await Sql.StatesOfAsync("a", "b", "new"));

        var versions = await Sql.RowVersionsAsync();
        await NoteAsync([Entry("a"), Entry("b"), Entry("new")]);
        await NoteAsync([Entry("a")], earlier: [["v-a", "v-b", "v-new"]]);
        await NoteAsync([]);
        Assert.Equal(versions, await Sql.RowVersionsAsync());

        await NoteAsync([Entry("a")]);
        Assert.Equal("there unknown unknown", await Sql.StatesOfAsync("a", "b", "new"));
        Assert.Equal(["v-a", "v-b", "v-new"], await Sql.ItemsOfSourceAsync("source"));
    }

    [Fact, Fast]
    public async Task The_newest_entries_show_that_a_video_between_them_has_left()
    {
        await NoteAsync([Entry("a"), Entry("b"), Entry("c"), Entry("d")]);
        await NoteAsync([Entry("new"), Entry("a"), Entry("c")], earlier: [["v-a", "v-b", "v-c", "v-d"]]);

        Assert.Equal("there unknown there there", await Sql.StatesOfAsync("a", "b", "c", "d"));
        Assert.Equal(["b"], await AskedAsync());
    }

    [Fact, Fast]
    public async Task Private_entries_are_gone_and_restricted_ones_do_not_count_even_if_another_list_names_them()
    {
        await NoteAsync([Entry("a"), Entry("b"), Entry("c")]);
        await NoteAsync([Entry("a", "[Private video]"), Entry("b", "[Deleted video]"), Entry("c", availability: "subscriber_only")]);
        Assert.Equal("gone gone unknown", await Sql.StatesOfAsync("a", "b", "c"));
        Assert.Empty(await AskedAsync());

        await NoteAsync([Entry("a"), Entry("c")], earlier: [], source: "other");
        Assert.Equal("gone unknown", await Sql.StatesOfAsync("a", "c"));
        Assert.Equal(["a", "c"], await AskedAsync("other"));
    }

    [Fact, Fast]
    public async Task A_source_holds_what_its_rules_want_and_vouches_for_the_rest_too()
    {
        object[] entries = [Entry("a"), Entry("b", "A trailer")];
        await NoteAsync(entries);
        await NoteAsync(entries, exclude: "trailer");

        Assert.Equal(["v-a"], await Sql.ItemsOfSourceAsync("source"));
        Assert.Equal("there there", await Sql.StatesOfAsync("a", "b"));
    }

    [Fact, Fast]
    public async Task Another_sites_video_with_the_same_id_says_nothing_about_this_one()
    {
        await NoteAsync([Entry("a", site: "Vimeo")]);

        Assert.Equal("unknown there", await Sql.StatesOfAsync("a", Ids.Distinguish("a", "vimeo")));
    }

    [Fact, Fast]
    public async Task A_channels_unlisted_videos_are_asked_about_a_few_at_a_time_and_again_after_a_month()
    {
        await NoteAsync([Entry("a")], channel: "UC");
        Assert.Equal(["b", "c", "d", "e", "f"], await AskedAsync());

        var upstream = new UpstreamStore(Sql);
        await upstream.NoteAvailableAsync("v-b");
        await upstream.NoteGoneAsync("v-c");
        await Doubted.NoteAskedAsync("d");
        await NoteAsync([Entry("a")], channel: "UC");
        Assert.Equal("there gone unknown", await Sql.StatesOfAsync("b", "c", "d"));
        Assert.Equal(["e", "f", "g", "h"], await AskedAsync());

        await Sql.ExecuteAsync(
            """
            UPDATE upstream_items SET checked_at = now() - interval '31 days';
            UPDATE listed_videos SET asked_at = CASE WHEN item_id < 'v-e' THEN now() - interval '31 days' ELSE now() END
            """);
        Assert.Equal(["b", "d"], await AskedAsync());
    }

    [Fact, Fast]
    public async Task A_removal_that_a_scan_finds_counts_unless_the_site_has_shown_the_video_since()
    {
        await NoteAsync([Entry("b")]);
        await Sql.ExecuteAsync(
            """UPDATE video_details SET details = '{"removal":{"noticed_at":"2020-01-02T03:04:05Z"}}' WHERE id IN ('a', 'b')""");

        Assert.Equal("gone there", await Sql.StatesOfAsync("a", "b"));
    }

    private static object Entry(string id, string? title = null, string? availability = null, string site = "Youtube") =>
        new { _type = "url", ie_key = site, id, url = $"http://site.example/watch?v={id}", title = title ?? id, availability };

    private Task<List<string[]>> NoteAsync(
        object[] entries, List<string[]>? earlier = null, string source = "source", string? channel = null, string? exclude = null)
    {
        var url = new Uri("http://site.example/list");
        var listing = Listing.Read(JsonSerializer.SerializeToElement(new { _type = "playlist", entries }), url);
        var settings = new SourceSettings(url.AbsoluteUri, null, exclude is null ? [] : new() { ["exclude"] = exclude });
        return Listings.NoteAsync(source, new VideoRules(settings), listing, channel, earlier);
    }

    private async Task<List<string>> AskedAsync(string source = "source") =>
        (await Doubted.RequestsAsync(source)).ConvertAll(request => Sql.FromJson<VideoPlace>(request.Arguments).Id);
}
