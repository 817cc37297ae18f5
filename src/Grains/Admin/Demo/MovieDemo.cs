using Lada.Grains.Features.Movies;
using Lada.Grains.Library.Artwork;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>Invented movies, in folders and loose.</summary>
internal sealed class MovieDemo : IDemoPart
{
    private static readonly (string File, string? Poster, string Caption, Scene Scene)[] Movies =
    [
        ("Above the Clouds (2018)/Above the Clouds (2018)", "Above the Clouds (2018)/poster", "Above the\nClouds", Scene.Mountains),
        ("City 1984 (2020)/City 1984 (2020) WEBDL-720p", "City 1984 (2020)/folder", "City\n1984", Scene.City),
        ("The Ninth Ring (2011)/movie", "The Ninth Ring (2011)/cover", "The Ninth\nRing", Scene.Space),
        ("Salt.and.Sail.1997.720p.BluRay.x264", "Salt.and.Sail.1997.720p.BluRay.x264-poster", "Salt\nand Sail", Scene.Sea),
        ("Spirals (2023)", "Spirals (2023)", "Spirals", Scene.Curves),
        ("Le Dernier Métro du soir (2005)", "Le Dernier Métro du soir (2005)", "Le Dernier\nMétro\ndu soir", Scene.City),
        ("A Summer on the Ridge (2014)", null, "", Scene.Mountains),
    ];

    // By the movie's place in the list above.
    private static readonly DemoNfo[] Descriptions =
    [
        new(
            "A weather observer stays on at a mountain station after it has been closed, and sends her readings to "
            + "no one. Then, in the first storm of winter, someone answers.",
            ["Adventure", "Drama"], 7.8)
        {
            Tagline = "The higher you climb, the less there is to hold on to.",
            Certificate = "PG",
            Collection = "The High Country",
            Cast = [("The Observer", "Herself"), ("The Pilot", "A voice on the radio"), ("The Dog", "Company")],
        },
        new(
            "In a city where every clock shows another year, a tram driver tries to get home on time.",
            ["Science Fiction", "Comedy"],
            6.9)
        {
            Certificate = "PG-13",
        },
        new("A survey ship counts one ring too many around a well-charted planet.", ["Science Fiction", "Mystery"], 8.1)
        {
            Tagline = "Count again.",
            Certificate = "PG-13",
        },
        new("The last sailing freighter on the coast takes on one more cargo, and a stowaway.", ["Adventure"], 7.2),
        new(
            "From snail shells to galaxies: why nature keeps drawing the same curve.",
            ["Documentary"],
            7.5) { Certificate = "G" },
        new("Five strangers miss their stop, and find that the line goes on.", ["Drama", "Mystery"], 7.0),
        new("Four years before the station closes, a new observer spends her first season there.", ["Drama"], 7.4)
        {
            Collection = "The High Country",
        },
    ];

    private static readonly string[] Extras =
        ["Above the Clouds (2018)/Above the Clouds (2018)-trailer", "Above the Clouds (2018)/Featurettes/In the Snow"];

    public string Root => MovieScanner.Root;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        var size = new SKSizeI(640, 360);
        await Parallel.ForAsync(0, Movies.Length, cancel, async (i, token) =>
        {
            var (file, poster, caption, scene) = Movies[i];
            await DemoMedia.WriteVideoAsync(Path.Join(folder, file + ".mkv"), scene, i, size, 60 + (i * 25), token);
            Descriptions[i].Write(Path.Join(folder, file + ".nfo"), "movie");
            if (poster is not null)
            {
                DemoMedia.WritePicture(Path.Join(folder, poster + ".jpg"), scene, i, Thumbnails.Tall, caption);
                DemoMedia.WritePicture(Path.Join(folder, file + "-fanart.jpg"), scene, i, DemoNfo.BackdropSize);
            }
        });
        await Parallel.ForAsync(0, Extras.Length, cancel, async (i, token) =>
            await DemoMedia.WriteVideoAsync(
                Path.Join(folder, Extras[i] + ".mkv"), Scene.Mountains, Movies.Length + i, size, 16, token));
    }
}
