using System.Globalization;
using CsCheck;
using Lada.Grains.Library.Media.Headers;
using Lada.Grains.Library.Playback.Discs;

namespace Lada.Tests.Library.Playback.Streaming;

/// <summary>The readers of the indexes that streams are cut by.</summary>
[Fast]
public class IndexTests
{
    [Theory]
    [InlineData(".mkv", "-c:v libx264 -g 37 -c:a ac3")]
    [InlineData(".mp4", "-c:v libx264 -g 37 -c:a aac")]
    [InlineData(".mp4", "-c:v libx264 -g 1 -an")]
    [InlineData(".mp4", "-c:v libx264 -g 20 -movflags negative_cts_offsets -an")]
    public async Task Keyframes_are_where_ffprobe_finds_them_and_damage_throws_nothing(string extension, string options)
    {
        await using var folder = new TempFolder();
        var film = await MarkedFilms.MakeAsync(extension, [.. MarkedFilms.Sources(5), .. options.Split(' ')]);
        await File.WriteAllBytesAsync(folder["film"], film);
        var report = await Shell.RunAsync(
            "ffprobe", "-v", "error", "-select_streams", "v", "-show_entries", "packet=pts_time,flags", "-of", "csv=p=0", folder["film"]);
        var times = report.Split('\n').Where(line => line.Contains(",K", StringComparison.Ordinal))
            .Select(line => double.Parse(line.Split(',')[0], CultureInfo.InvariantCulture))
            .ToList();
        Assert.Equal(times.Select(time => Math.Round(time - times[0], 3)), Read().Select(time => Math.Round(time, 3)));

        // Both formats have their index at the end here.
        Gen.Select(Gen.Int[1, 3_000], Gen.Byte).Array[1, 4].HoldsFor(
            damages =>
            {
                var damaged = film.ToArray();
                Array.ForEach(damages, damage => damaged[^damage.Item1] = damage.Item2);
                File.WriteAllBytes(folder["film"], damaged);
                var keyframes = Read();
                Assert.Equal(keyframes.Order(), keyframes);
            },
            count: 200);

        double[] Read()
        {
            using var file = File.OpenHandle(folder["film"]);
            return Keyframes.Read(file, times[0]);
        }
    }

    [Fact]
    public async Task A_discs_index_gives_its_cells_and_tracks_and_damage_throws_nothing()
    {
        await using var folder = new TempFolder();
        var archive = new TestArchive(folder.Path);
        await archive.AddDiscAsync("Disc");
        var index = await File.ReadAllBytesAsync(archive["video/dvd/Disc/VIDEO_TS/VTS_01_0.IFO"]);
        var info = TitleInfo.Parse(index)!;
        Assert.Equal([true, true], info.Cells.Select(cell => cell.BeginsChapter));
        Assert.Equal([("mpeg2video", null), ("ac3", "de")], info.Tracks.Select(track => (track.Codec, track.Language)));

        Gen.Select(Gen.Int[12, index.Length - 1], Gen.Byte).Array[1, 60].HoldsForAccepted(
            damages =>
            {
                var damaged = index.ToArray();
                Array.ForEach(damages, damage => damaged[damage.Item1] = damage.Item2);
                return TitleInfo.Parse(damaged)?.Cells ?? [];
            },
            cell => Assert.InRange(cell.LastUnit, cell.FirstSector, cell.LastSector),
            leastAccepted: 300);
    }
}
