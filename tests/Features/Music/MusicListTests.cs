using Lada.Grains.Features.Music;
using Lada.Silo.Database;
using Lada.Tests.Features.Podcasts;

namespace Lada.Tests.Features.Music;

[Collection(nameof(SharedLada))]
public class MusicListTests(SharedLada shared)
{
    private TestLada Lada => shared.Lada;

    [Fact]
    public async Task Tracks_are_listed_by_title()
    {
        string[] titles = ["apple", "Berry 2", "Berry 10", "Éclair", "Fig", "grape"];
        await AddAsync(titles.Select((title, i) => $"Orchard/Basket {i % 2}/{titles.Length - i} {title}"));
        Assert.Equal(titles, (await Lada.Viewer.GetStringAsync("/music/tracks?q=orchard")).CardTitles());
    }

    [Fact]
    public async Task A_renamed_albums_address_leads_to_its_tracks_which_keep_their_ids()
    {
        await AddAsync(["Wanderer/First name/1 Roaming"]);
        var before = await Lada.Viewer.JsonAsync("/api/tracks?q=roaming");
        Lada.Archive.Move("audio/music/Wanderer/First name", "audio/music/Wanderer/Second name");
        await Lada.Admin.ScanAsync();

        var after = await Lada.Viewer.JsonAsync($"/api/albums/{before.Each("albumId")[0]}/tracks");
        Assert.Equal(["Second name"], after.Each("album"));
        Assert.Equal([before.Each("id"), before.Each("item")], [after.Each("id"), after.Each("item")]);
    }

    [Fact]
    public async Task Find_under_artists_searches_their_names()
    {
        await AddAsync(["Émile Tide/Sea/Wave", "Ann/Émile's Songs/Tune"]);
        Assert.Contains("action=\"/music/artists\"", await Lada.Viewer.GetStringAsync("/music/artists"));
        var found = (await Lada.Viewer.GetStringAsync("/music/artists?q=emil")).Links()
            .Where(link => link.Href.StartsWith("/music/artist/", StringComparison.Ordinal));
        Assert.Equal($"/music/artist/{Album.IdOfArtist("Émile Tide")}", Assert.Single(found).Href);
        Assert.Contains("Nothing matches", await Lada.Viewer.GetStringAsync("/music/artists?q=%3F"));
    }

    [Fact]
    public async Task A_long_album_and_its_artist_have_pages_and_a_whole_playlist()
    {
        var titles = Enumerable.Range(1, 205).Select(number => $"Part {number}").ToArray();
        await AddAsync(titles.Select(title => $"Reader/Long Book/{title}"));
        var album = (await Lada.Viewer.JsonAsync("/api/albums?q=long+book")).Each("id").Single();
        foreach (var address in new[] { $"/music/album/{album}", $"/music/artist/{Album.IdOfArtist("Reader")}" })
        {
            Assert.Equal(titles[..200], (await Lada.Viewer.GetStringAsync(address)).CardTitles().Except(["Long Book"]));
            Assert.Equal(titles[200..], (await Lada.Viewer.GetStringAsync($"{address}?page=2")).CardTitles());
            Assert.Equal(titles, (await Lada.Viewer.GetStringAsync($"{address}.m3u")).Entries());
            var songs = await Lada.Viewer.JsonAsync($"{address}/songs");
            Assert.Equal(titles, songs.EnumerateArray().Select(song => song.Text("title")));
        }
    }

    [Fact]
    public async Task Released_tracks_are_in_order_before_the_next_scan()
    {
        var database = await SharedPostgres.CreateDatabaseAsync();
        string[] statements =
        [
            Migrations.Read("0018_photos.sql"),
            Migrations.Read("0019_music.sql"),
            """INSERT INTO music_tracks VALUES ('1', '', '', '{"title":"Zither \u0000"}')""",
            """INSERT INTO music_tracks VALUES ('2', '', '', '{"title":"alto"}')""",
            Migrations.Read(Migrations.Names.Single(name => name.Contains("music_and_photo_order"))),
        ];
        await SharedPostgres.ExecuteAsync(database, string.Join(";\n", statements));
        const string IdsInOrder = "SELECT string_agg(id, '' ORDER BY title_rank) FROM music_tracks";
        Assert.Equal("21", await SharedPostgres.ExecuteAsync(database, IdsInOrder));
    }

    private async Task AddAsync(IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            await Lada.Archive.AddMediaAsync($"audio/music/{path}.mp3");
        }

        await Lada.Admin.ScanAsync();
    }
}
