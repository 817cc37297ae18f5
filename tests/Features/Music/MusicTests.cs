using Lada.Grains.Features.Music;

namespace Lada.Tests.Features.Music;

public class MusicTests
{
    [Fact, Fast]
    public async Task Real_files_match_their_expected_tags()
    {
        var real = Checkout.SharedData("music");
        foreach (var row in File.ReadLines(Path.Join(real, "expected.tsv")).Skip(1).Select(line => line.Split('\t')))
        {
            var tags = (await TagReader.ReadAsync(Path.Join(real, row[0]), CancellationToken.None)).Tags;
            Assert.Equal(
                [.. row[..4], row[4].Split('/')[0].TrimStart('0')],
                (string[])[row[0], tags.Title ?? "", string.Join(';', tags.Artists), tags.Album ?? "", $"{tags.Number:#}"]);
        }
    }

    [Fact]
    public async Task Tags_and_folders_make_albums_with_discs_compilations_and_untagged_files()
    {
        await using var lada = new TestLada();
        await AddAsync("Live/CD 2/x.mp3", "title=Encore", "artist=AC/DC", "album=Live (Disc 2)", "track=1");
        await AddAsync("Live/CD 1/y.flac", "title=Opener", "artist=AC/DC", "album=Live", "track=9");
        await AddAsync("Ann/Hits/a.opus", "title=One", "artist=Ann", "album=Hits", "album_artist=Various Artists", "track=1");
        await AddAsync("Bob/Hits/b.m4a", "title=Two", "artist=Bob", "album=Hits", "compilation=1", "album_artist=VA", "track=2");
        await AddAsync("Ann/Tapes #1/07 - Old_song.OGG");
        lada.Archive.Write("audio/music/broken.mp3", "No sound");
        await lada.StartAsync();

        var albums = await lada.Viewer.JsonAsync("/api/albums");
        Assert.Equal(["AC/DC: Live", "Ann: Tapes #1", "Various Artists: Hits"], albums.Each("artist")
            .Zip(albums.Each("title"), (by, title) => $"{by}: {title}"));
        var tracks = await Task.WhenAll(albums.Each("id").Select(id => lada.Viewer.JsonAsync($"/api/albums/{id}/tracks")));
        Assert.Equal(["Opener", "Encore", "Old song", "One", "Two"], tracks.SelectMany(list => list.Each("title")));
        Assert.Equal(["y", "x"], (await lada.Viewer.GetStringAsync($"/music/album/{albums.Each("id")[0]}.m3u")).Entries());
        Assert.Equal(["07 - Old_song", "a"], (await lada.Viewer.GetStringAsync($"/music/artist/{Album.IdOfArtist("ann")}.m3u")).Entries());
        Assert.Equal(["audio/music/broken.mp3"], (await lada.ProblemsAsync()).Keys);
        Assert.Equal(
            "image/jpeg", (await lada.Viewer.GetAsync($"/music/cover/{albums.Each("id")[1]}")).Content.Headers.ContentType?.MediaType);

        Directory.Delete(lada.Archive["audio/music/Live"], recursive: true);
        await lada.Admin.ScanAsync();
        Assert.Equal(["Tapes #1", "Hits"], (await lada.Viewer.JsonAsync("/api/albums")).Each("title"));

        Task<string> AddAsync(string path, params string[] tags)
        {
            var file = lada.Archive[$"audio/music/{path}"];
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            return Shell.RunAsync(
                ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine=d=1", "-id3v2_version", "3", .. tags.SelectMany(
                    tag => new[] { "-metadata", tag }), file]);
        }
    }
}
