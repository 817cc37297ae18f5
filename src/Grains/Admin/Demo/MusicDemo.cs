using Lada.Grains.Features.Music;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>Invented albums of one chord each, known by their folders' names.</summary>
internal sealed class MusicDemo : IDemoPart
{
    private static readonly (string Artist, string Album, Scene Scene, string[] Tracks)[] Albums =
    [
        ("Harbour Lights", "Low Water", Scene.Sea, ["Slack Tide", "The Last Ferry", "Fog Signal", "Moorings", "Neap"]),
        ("Harbour Lights", "Night Lines", Scene.City, ["Depot", "Number Nine", "All Change"]),
        ("Col & Saddle", "Above the Trees", Scene.Mountains, ["First Light", "Scree", "The Hut", "Descent"]),
        ("Apogee Trio", "Slow Orbits", Scene.Space, ["Transfer", "Far Side"]),
    ];

    public string Root => Track.Root;

    public Task WriteAsync(string folder, CancellationToken cancel) => Parallel.ForAsync(0, Albums.Length, cancel, async (i, token) =>
    {
        var (artist, album, scene, tracks) = Albums[i];
        var files = tracks.Select((title, index) => Path.Join(folder, artist, album, $"{index + 1:00} {title}.ogg")).ToList();
        DemoMedia.WritePicture(
            Path.Join(folder, artist, album, "cover.jpg"), scene, 90 + i, new SKSizeI(600, 600), album.Replace(' ', '\n'));
        await DemoMedia.WriteSoundAsync(files[0], i, 24, token);
        files.Skip(1).ToList().ForEach(file => File.Copy(files[0], file));
    });
}
