using Lada.Grains.Features.Photos;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>Three albums of painted pictures, dated by their names, and a short video.</summary>
internal sealed class PhotoDemo : IDemoPart
{
    private static readonly (string Folder, string Day, Scene Scene, int Count)[] Albums =
    [
        ("Holidays/2023 By the sea", "20230714", Scene.Sea, 5),
        ("Holidays/2024 Été à la montagne", "20240802", Scene.Mountains, 7),
        ("Evenings in town", "20240921", Scene.City, 4),
    ];

    public string Root => Photo.Root;

    public Task WriteAsync(string folder, CancellationToken cancel)
    {
        foreach (var (album, day, scene, count) in Albums)
        {
            for (var i = 0; i < count; i++)
            {
                var size = i % 4 == 1 ? new SKSizeI(720, 960) : new SKSizeI(1_200, 800);
                DemoMedia.WritePicture(Path.Join(folder, album, $"IMG_{day}_{10 + i}1500.jpg"), scene, (count * 20) + i, size);
            }
        }

        var video = Path.Join(folder, Albums[0].Folder, "VID_20230714_183000.mkv");
        return DemoMedia.WriteVideoAsync(video, Scene.Sea, 3, new SKSizeI(640, 360), 8, cancel);
    }
}
