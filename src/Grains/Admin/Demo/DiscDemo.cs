using Lada.Grains.Features.Dvd;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Media;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>A VIDEO_TS folder with two titles. It has no menu, which ffmpeg cannot make.</summary>
internal sealed class DiscDemo : IDemoPart
{
    public string Root => DiscScanner.Root;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        var disc = Path.Join(folder, "Harbour Days (2003)");
        var (video, titles) = (Path.Join(disc, "source.mkv"), Directory.CreateDirectory(Path.Join(disc, "VIDEO_TS")).FullName);
        DemoMedia.WritePicture(Path.Join(disc, "cover.jpg"), Scene.Sea, 4, Thumbnails.Tall, "Harbour\nDays");
        await DemoMedia.WriteVideoAsync(video, Scene.Sea, 4, new SKSizeI(640, 360), 8, cancel);
        foreach (var (name, seconds) in new[] { ("VTS_01_1.VOB", "8"), ("VTS_02_1.VOB", "3") })
        {
            await Ffmpeg.RunAsync(["-i", video, "-t", seconds, "-target", "pal-dvd", "-b:v", "1M", Path.Join(titles, name)], cancel);
        }

        File.Delete(video);
    }
}
