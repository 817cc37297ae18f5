using System.Net;
using System.Runtime.InteropServices;
using Lada.Grains.Features.Music;

namespace Lada.Tests.Features.Music;

[Collection(nameof(MusicAndPhotos))]
public class MusicLibraryTests(MusicAndPhotos home)
{
    private TestLada Lada => home.Lada;

    [Fact]
    public async Task A_cue_sheets_track_is_cut_to_the_sample()
    {
        var album = await AlbumAsync("tape");
        var addresses = (await Lada.Viewer.GetStringAsync($"/music/album/{album}.m3u"))
            .Split('\n')
            .Where(line => line is ['h', ..]);
        var second = (await Lada.Viewer.JsonAsync($"/api/albums/{album}/tracks")).Each("url")[1];
        Assert.EndsWith(second, addresses.ElementAt(1));

        await using var folder = new TempFolder();
        await File.WriteAllBytesAsync(folder["cut.flac"], await Lada.Viewer.GetByteArrayAsync(second));
        await Shell.RunAsync("ffmpeg", "-v", "error", "-i", folder["cut.flac"], "-f", "s16le", folder["samples"]);
        var samples = MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(folder["samples"])).ToArray();
        Assert.Equal(Enumerable.Repeat((short)8192, 8000), samples);
    }

    [Fact]
    public async Task A_cue_sheets_track_is_all_that_its_stream_holds()
    {
        var item = (await Lada.Viewer.JsonAsync($"/api/albums/{await AlbumAsync("tape")}/tracks")).Each("item")[1];
        await using var folder = new TempFolder();
        var stream = new Uri(Lada.Viewer.BaseAddress!, $"/play/{item}/master.m3u8").ToString();
        await Shell.RunAsync("ffmpeg", "-v", "error", "-i", stream, "-ac", "1", "-f", "s16le", folder["samples"]);

        // AAC comes in whole frames, and fades in and out. Spreading the level 8,192 over two channels makes it 5,793.
        var samples = MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(folder["samples"])).ToArray();
        Assert.InRange(samples.Length, 47_000, 50_100);
        Assert.InRange(samples[3_000..45_000].Min(), 5_200, 6_400);
        Assert.InRange(samples[3_000..45_000].Max(), 5_200, 6_400);
        Assert.Equal("1", (await Lada.Viewer.JsonAsync($"/api/items/{item}/playback")).Text("duration"));
    }

    [Fact]
    public async Task A_divided_file_plays_whole_from_its_folder()
    {
        using var answer = await Lada.Viewer.GetAsync("/play?path=audio/music/Elm/Tape/tape.flac");
        Assert.StartsWith("/play/~", $"{answer.Headers.Location}");
    }

    [Fact]
    public async Task A_broken_cue_sheet_is_a_problem_and_its_file_stays_whole()
    {
        Assert.Contains("Track 1 has no INDEX 01", (await Lada.ProblemsAsync())["audio/music/Elm/Torn/torn.cue"]);
        Assert.Equal(
            ["torn"], (await Lada.Viewer.JsonAsync($"/api/albums/{await AlbumAsync("torn")}/tracks")).Each("title"));
    }

    [Fact]
    public async Task The_less_usual_formats_are_tracks()
    {
        var tracks = await Lada.Viewer.JsonAsync($"/api/albums/{await AlbumAsync("formats")}/tracks");
        Assert.Equal(MusicAndPhotos.Formats.Order(), tracks.Each("title").Order());
    }

    [Fact]
    public async Task A_genre_leads_to_its_albums_and_tracks()
    {
        var genre = (await Lada.Viewer.GetStringAsync("/music/genres?q=jazz"))
            .Links()
            .Single(link => link.Class == "name");
        Assert.Equal("Secret Jazz", genre.Text);
        Assert.Equal(["Tape"], (await Lada.Viewer.GetStringAsync(genre.Href)).CardTitles());
        Assert.Equal(3, (await Lada.Viewer.GetStringAsync($"{genre.Href}.m3u")).Entries().Length);
        Assert.Equal(["Tape"], (await Lada.Viewer.JsonAsync("/api/albums?genre=secret-jazz")).Each("title"));
        Assert.Equal(3, await Lada.Viewer.TotalAsync("/api/tracks?genre=Secret+Jazz"));
    }

    [Fact]
    public async Task A_limited_account_lists_only_its_own_music()
    {
        var (child, _) = await home.ChildAsync();
        var artist = $"/music/artist/{Album.IdOfArtist("Elm")}";
        Assert.Equal(["Rhymes"], (await child.JsonAsync("/api/albums")).Each("title"));
        Assert.Equal(["Hop"], (await child.JsonAsync("/api/tracks")).Each("title"));
        Assert.Equal(["Nursery"], (await child.JsonAsync("/api/music/genres")).Each("name"));
        Assert.Equal(["Rhymes", "Hop"], (await child.GetStringAsync(artist)).CardTitles());
        Assert.Equal(["01 Hop"], (await child.GetStringAsync("/music/shuffle.m3u")).Entries());
        Assert.Contains("1 album<", await child.GetStringAsync("/music/artists"));
        Assert.Contains("Rhymes", (await Lada.Admin.GetStringAsync(artist)).CardTitles());
    }

    [Fact]
    public async Task A_limited_account_finds_no_other_music_by_its_address()
    {
        var (child, _) = await home.ChildAsync();
        var tape = await AlbumAsync("tape");
        var cut = (await Lada.Admin.JsonAsync($"/api/albums/{tape}/tracks")).Each("url")[0];
        string[] hidden =
            [$"/music/album/{tape}", $"/music/cover/{tape}", $"/music/genre/{Genre.IdOf("Secret Jazz")}", cut];
        foreach (var address in hidden)
        {
            Assert.Equal(HttpStatusCode.OK, await Lada.Admin.StatusAsync(address));
            Assert.Equal(HttpStatusCode.NotFound, await child.StatusAsync(address));
        }
    }

    private async Task<string> AlbumAsync(string word) =>
        (await Lada.Admin.JsonAsync($"/api/albums?q={word}")).Each("id").Single();
}
