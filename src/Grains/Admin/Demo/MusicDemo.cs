using Lada.Grains.Features.Music;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>Invented albums of one chord each, known by their folders' names. Cue sheets give their genres.</summary>
internal sealed class MusicDemo : IDemoPart
{
    private static readonly (string Artist, string Album, string Genre, Scene Scene, string[] Tracks)[] Albums =
    [
        ("Harbour Lights", "Low Water", "Folk", Scene.Sea,
            ["Slack Tide", "The Last Ferry", "Fog Signal", "Moorings", "Neap"]),
        ("Harbour Lights", "Night Lines", "Electronic", Scene.City, ["Depot", "Number Nine", "All Change"]),
        ("Col & Saddle", "Above the Trees", "Folk", Scene.Mountains, ["First Light", "Scree", "The Hut", "Descent"]),
        ("Apogee Trio", "Slow Orbits", "Jazz", Scene.Space, ["Transfer", "Far Side"]),
    ];

    public string Root => Track.Root;

    public Task WriteAsync(string folder, CancellationToken cancel) => Parallel.ForAsync(0, Albums.Length, cancel, async (i, token) =>
    {
        var (artist, album, genre, scene, tracks) = Albums[i];
        var files = tracks.Select((title, index) => Path.Join(folder, artist, album, $"{index + 1:00} {title}.ogg")).ToList();
        DemoMedia.WritePicture(
            Path.Join(folder, artist, album, "cover.jpg"), scene, 90 + i, new SKSizeI(600, 600), album.Replace(' ', '\n'));
        await DemoMedia.WriteSoundAsync(files[0], i, 24, token);
        files.Skip(1).ToList().ForEach(file => File.Copy(files[0], file));
        var entries = files.Select(
            (file, index) => $"FILE \"{Path.GetFileName(file)}\" WAVE\nTRACK {index + 1} AUDIO\nINDEX 01 00:00:00");
        await File.WriteAllLinesAsync(
            Path.Join(folder, artist, album, "album.cue"), [$"REM GENRE {genre}", .. entries], token);
    });
}
