using System.Text;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.FileSystem;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>Invented series, each named in another of the usual ways.</summary>
internal sealed class SeriesDemo : IDemoPart
{
    private static readonly (string Folder, string? Poster, Scene Scene, string[] Files)[] Series =
    [
        ("The Lighthouse Keepers (2021)", "The\nLighthouse\nKeepers", Scene.Sea,
        [
            "Season 1/S01E01 - First Light", "Season 1/S01E02 - The Supply Boat", "Season 1/S01E03 - Fog",
            "Season 1/S01E04-E05 - The Long Night",
            "Season 2/S02E01 - Spring Tide", "Season 2/S02E02 - A Letter Ashore", "Specials/S00E01 - Building the Lamp",
        ]),
        ("Outer Moons", "Outer\nMoons", Scene.Space,
            ["Outer Moons - 01 - Launch", "Outer Moons - 02 - Slingshot", "Outer Moons - 03 - Ice"]),
        ("Die Hütte", "Die\nHütte", Scene.Mountains, ["Staffel 1/1x01 Aufstieg", "Staffel 1/1x02 Schnee im Juni"]),
        ("City Desk", null, Scene.City, ["City.Desk.2024.03.11.The.New.Bridge", "City.Desk.2024.03.12.Night.Buses"]),
    ];

    public string Root => SeriesScanner.Root;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        foreach (var series in Series.Where(series => series.Poster is not null))
        {
            var poster = Path.Join(folder, series.Folder, "poster.jpg");
            DemoMedia.WritePicture(poster, series.Scene, series.Files.Length, Thumbnails.Tall, series.Poster);
        }

        var episodes = Series.SelectMany(series =>
            series.Files.Select((file, seed) => (Stem: Path.Join(folder, series.Folder, file), series.Scene, seed)));
        await Parallel.ForEachAsync(episodes, cancel, async (episode, token) =>
        {
            string[] languages = episode.Scene == Scene.Sea ? ["eng", "fre"] : [];
            await DemoMedia.WriteVideoAsync(
                episode.Stem + ".mkv", episode.Scene, episode.seed, new SKSizeI(640, 360), 30 + episode.seed, token, languages);
            if (languages.Length > 0)
            {
                var subtitles = "1\n00:00:01,000 --> 00:00:08,000\nThis line comes from a file beside the video.\n";
                WholeFile.Write(episode.Stem + ".en.srt", Encoding.UTF8.GetBytes(subtitles));
            }
        });
    }
}
