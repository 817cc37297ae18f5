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

    public string Root => MovieScanner.Root;

    public Task WriteAsync(string folder, CancellationToken cancel) => Parallel.ForAsync(0, Movies.Length, cancel, async (i, token) =>
    {
        var (file, poster, caption, scene) = Movies[i];
        await DemoMedia.WriteVideoAsync(Path.Join(folder, file + ".mkv"), scene, i, new SKSizeI(640, 360), 60 + (i * 25), token);
        if (poster is not null)
        {
            DemoMedia.WritePicture(Path.Join(folder, poster + ".jpg"), scene, i, Thumbnails.Tall, caption);
        }
    });
}
