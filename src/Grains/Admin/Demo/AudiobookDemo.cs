using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>Invented books of one chord each, known by their folders' names.</summary>
internal sealed class AudiobookDemo : IDemoPart
{
    private static readonly (string Folder, Scene Scene, string[] Chapters)[] Books =
    [
        ("Anonymous/The Salt Road", Scene.Sea, ["The Causeway", "Spring Tide", "The Pans", "Market Day"]),
        ("Anonymous/A Winter Crossing", Scene.Mountains, ["The Last Village", "The Pass", "Thaw"]),
    ];

    public string Root => "audio/audiobooks";

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        foreach (var (number, book) in Books.Index())
        {
            var home = Path.Join(folder, book.Folder);
            var caption = Path.GetFileName(home).Replace(' ', '\n');
            DemoMedia.WritePicture(Path.Join(home, "cover.jpg"), book.Scene, 120 + number, new SKSizeI(600, 600), caption);
            var files = book.Chapters.Select((title, i) => Path.Join(home, $"{i + 1:00} {title}.mp3")).ToList();
            await DemoMedia.WriteSoundAsync(files[0], 10 + number, 48, cancel);
            foreach (var file in files.Skip(1))
            {
                File.Copy(files[0], file);
            }
        }
    }
}
