using Lada.Grains.Features.Music;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;
using Lada.Tests.Library.Items;

namespace Lada.Tests.Features.Music;

[Fast]
public sealed class CueScanTests : IAsyncLifetime
{
    private const string Folder = "audio/music/Elm/Tape";

    private ScannedLibrary library = null!;

    public async ValueTask InitializeAsync()
    {
        library = await ScannedLibrary.CreateAsync();
        await library.Archive.AddMediaAsync($"{Folder}/tape.mp3", seconds: 4);
    }

    public ValueTask DisposeAsync() => library.DisposeAsync();

    [Fact]
    public async Task The_first_track_keeps_the_id_and_the_marks_of_the_whole_file()
    {
        await library.ScanAsync();
        await library.MarkAsync($"{Folder}/tape.mp3");
        var whole = Assert.Single(await TracksAsync());

        WriteSheet();
        await library.ScanAsync();
        var tracks = await TracksAsync();
        Assert.Equal(["Part 0", "Part 1", "Part 2"], tracks.Select(track => track.Title));
        Assert.Equal((whole.Id, whole.Item), (tracks[0].Id, tracks[0].Item));
        Assert.Equal(["Part 0"], await MarkedAsync());
    }

    [Theory]
    [InlineData("tagged")]
    [InlineData("moved")]
    [InlineData("copied")]
    [InlineData("corrected")]
    [InlineData("restored from a copy")]
    [InlineData("without its sheet for a while")]
    public async Task Each_track_keeps_its_item_when_the_file_is(string change)
    {
        WriteSheet();
        await library.ScanAsync();
        var before = await TracksAsync();
        await new TagsGrain(library.Database.Sql).ChangeAsync("mark", [before[1].Item], []);

        await ChangeAsync(change);
        await library.ScanAsync();
        var after = (await TracksAsync()).FindAll(track => !track.Path.Contains("Copy"));
        Assert.Equal(before.Select(track => track.Item), after.Select(track => track.Item));
        Assert.Equal(["Part 1"], await MarkedAsync());
        Assert.Empty(await library.MissingAsync());
    }

    [Fact]
    public async Task A_sheet_with_several_files_divides_each()
    {
        await library.Archive.AddMediaAsync($"{Folder}/Second.MP3", seconds: 3);
        WriteSheet("FILE \"second.wav\" WAVE\nTRACK 4 AUDIO\nINDEX 01 0:0:0\nTRACK 5 AUDIO\nINDEX 01 0:2:0");
        await library.ScanAsync();

        var tracks = await TracksAsync();
        Assert.Equal([0, 1, 2, 0, 2], tracks.Select(track => track.Tags.Excerpt!.Value.Start));
        Assert.Equal("Track 5", tracks[^1].Title);
        Assert.Single(tracks.DistinctBy(track => track.AlbumId));
    }

    private async Task ChangeAsync(string change)
    {
        switch (change)
        {
            case "tagged":
                using (var file = TagLib.File.Create(library.Archive[$"{Folder}/tape.mp3"]))
                {
                    file.Tag.Genres = ["Folk"];
                    file.Save();
                }

                break;
            case "moved":
                library.Archive.Move(Folder, "audio/music/Elm/Elsewhere");
                break;
            case "copied":
                library.Copy($"{Folder}/tape.mp3", "audio/music/Copy/tape.mp3");
                library.Copy($"{Folder}/disc.cue", "audio/music/Copy/disc.cue");
                break;
            case "restored from a copy":
                await ChangeAsync("copied");
                await library.ScanAsync();
                Directory.Delete(library.Archive[Folder], recursive: true);
                await library.ScanAsync();
                library.Copy("audio/music/Copy/tape.mp3", $"{Folder}/tape.mp3");
                WriteSheet();
                library.Delete("audio/music/Copy/tape.mp3");
                library.Delete("audio/music/Copy/disc.cue");
                break;
            case "corrected":
                WriteSheet(frames: "10");
                break;
            default:
                library.Delete($"{Folder}/disc.cue");
                await library.ScanAsync();
                Assert.Single(await TracksAsync());
                Assert.Empty(await library.MissingAsync());
                WriteSheet();
                break;
        }
    }

    private void WriteSheet(string more = "", string frames = "0")
    {
        var tracks = Enumerable.Range(0, 3)
            .Select(i => $"TRACK {i + 1} AUDIO\nTITLE \"Part {i}\"\nINDEX 01 0:{i}:{frames}\n");
        library.Archive.Write($"{Folder}/disc.cue", $"FILE \"tape.wav\" WAVE\n{string.Concat(tracks)}{more}");
    }

    private async Task<List<Track>> TracksAsync() =>
        Track.InOrder(
            (await new MusicGrain(library.Database.Sql).ListTracksAsync(new MusicFilter(), Window.Everything)).Items);

    private Task<List<string>> MarkedAsync() => library.Database.Sql.ListAsync<string>(
        "SELECT title FROM files JOIN item_tags USING (item_id) WHERE state = 'present'");
}
