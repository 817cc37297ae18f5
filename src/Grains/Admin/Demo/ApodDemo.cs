using Lada.Grains.Features.Apod;

namespace Lada.Grains.Admin.Demo;

/// <summary>Invented days in the classic form, one with a second picture under the mouse.</summary>
internal sealed class ApodDemo : IDemoPart
{
    private static readonly (string Title, Scene Scene)[] Pictures =
    [
        ("A Ringed World at Dawn", Scene.Space), ("Sunrise over the Ridge", Scene.Mountains), ("The Path of the Moon on Water", Scene.Sea),
        ("A Planet among the Stars", Scene.Space), ("Twilight above the Towers", Scene.City), ("Orbits, Drawn Out", Scene.Curves),
        ("The Far Giant", Scene.Space), ("The Belt of Venus", Scene.Mountains), ("A Last Look at the Rings", Scene.Space),
    ];

    public string Root => Days.Root;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        var (first, size) = (new DateOnly(2024, 6, 1), new SkiaSharp.SKSizeI(1280, 720));
        Directory.CreateDirectory(Path.Join(folder, "image"));
        foreach (var (i, (title, scene)) in Pictures.Index())
        {
            var (day, isLast) = (first.AddDays(i), i == Pictures.Length - 1);
            DemoMedia.WritePicture(Path.Join(folder, $"image/{i}.jpg"), scene, 60 + i, size);
            if (isLast)
            {
                DemoMedia.WritePicture(Path.Join(folder, "image/named.jpg"), scene, 60 + i, size, "The rings");
            }

            var date = day.InWords();
            await File.WriteAllTextAsync(
                Path.Join(folder, day.PageName()),
                $"""
                <title>APOD: {date} - {title}</title><center><p>{date}<br>
                <a href="image/{i}.jpg" {(isLast ? "onmouseover=\"sky.src='image/named.jpg'\"" : "")}><img src="image/{i}.jpg"></a></center>
                <center><b>{title}</b><br><b>Image Credit:</b> Lada's demo</center>
                <p><b>Explanation:</b> No telescope took this picture: the demo has painted it. A real day has a paragraph by an
                astronomer here, with links to <a href="{first.AddDays((i + 3) % Pictures.Length).PageName()}">other days</a>, which are
                mirrored too.
                """,
                cancel);
        }
    }
}
