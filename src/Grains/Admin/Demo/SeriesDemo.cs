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
            "Behind the Scenes/A Day on the Rock",
        ]),
        ("Outer Moons", "Outer\nMoons", Scene.Space,
            ["Outer Moons - 01 - Launch", "Outer Moons - 02 - Slingshot", "Outer Moons - 03 - Ice"]),
        ("Die Hütte", "Die\nHütte", Scene.Mountains, ["Staffel 1/1x01 Aufstieg", "Staffel 1/1x02 Schnee im Juni"]),
        ("City Desk", null, Scene.City, ["City.Desk.2024.03.11.The.New.Bridge", "City.Desk.2024.03.12.Night.Buses"]),
    ];

    private static readonly Dictionary<string, DemoNfo> Descriptions = new()
    {
        ["The Lighthouse Keepers (2021)"] = new(
            "Three keepers share a rock, a lamp and one good chair, in the last years before the light is automated.",
            ["Drama", "Comedy"],
            8.3)
        {
            Certificate = "TV-PG",
            Cast = [("The Principal", "The log"), ("The Assistant", "The lamp"), ("The New One", "The stove")],
        },
        ["Outer Moons"] = new(
            "A probe's twelve-year journey, told by the pictures that it sent home.", ["Documentary"], 8.7),
        ["Die Hütte"] = new("Ein Sommer auf 2.400 Metern, mit zu vielen Gästen und zu wenig Wasser.", ["Comedy"], 7.1),
    };

    // By the end of the file's name.
    private static readonly Dictionary<string, string> EpisodePlots = new()
    {
        ["First Light"] = "A new keeper arrives with the wrong boots, and learns that the lamp comes first.",
        ["The Supply Boat"] = "The boat is nine days late, and the last tin has no label.",
        ["Fog"] = "The horn sounds for sixty hours. Nobody can hear what anybody is apologising for.",
        ["The Long Night"] = "When the clockwork fails in a gale, the lens has to be turned by hand until dawn.",
        ["Spring Tide"] = "The lowest water in years uncovers a path to a wreck.",
        ["A Letter Ashore"] = "The board writes about modernisation, and the keepers draft a reply.",
    };

    public string Root => SeriesScanner.Root;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        foreach (var series in Series.Where(series => series.Poster is not null))
        {
            var poster = Path.Join(folder, series.Folder, "poster.jpg");
            DemoMedia.WritePicture(poster, series.Scene, series.Files.Length, Thumbnails.Tall, series.Poster);
            DemoMedia.WritePicture(
                Path.Join(folder, series.Folder, "fanart.jpg"),
                series.Scene,
                series.Files.Length,
                DemoNfo.BackdropSize);
            Descriptions[series.Folder].Write(Path.Join(folder, series.Folder, "tvshow.nfo"), "tvshow");
        }

        foreach (var season in new[] { 1, 2 })
        {
            var poster = Path.Join(folder, Series[0].Folder, $"season0{season}-poster.jpg");
            DemoMedia.WritePicture(poster, Series[0].Scene, season, Thumbnails.Tall, $"Season\n{season}");
        }

        var episodes = Series.SelectMany(series =>
            series.Files.Select((file, seed) => (Stem: Path.Join(folder, series.Folder, file), series.Scene, seed)));
        await Parallel.ForEachAsync(episodes, cancel, async (episode, token) =>
        {
            string[] languages = episode.Scene == Scene.Sea ? ["eng", "fre"] : [];
            await DemoMedia.WriteVideoAsync(
                episode.Stem + ".mkv", episode.Scene, episode.seed, new SKSizeI(640, 360), 30 + episode.seed, token, languages);
            if (EpisodePlots.GetValueOrDefault(episode.Stem.Split(" - ")[^1]) is { } plot)
            {
                new DemoNfo(plot, Genres: [], Rating: null).Write(episode.Stem + ".nfo", "episodedetails");
            }

            if (languages.Length > 0)
            {
                var subtitles = "1\n00:00:01,000 --> 00:00:08,000\nThis line comes from a file beside the video.\n";
                WholeFile.Write(episode.Stem + ".en.srt", Encoding.UTF8.GetBytes(subtitles));
            }
        });
    }
}
