using System.Net;

namespace Lada.Tests.Library.Playback;

public class PlayAllTests
{
    [Fact]
    public async Task Every_folder_plays_whole_in_natural_order_and_nothing_else_gets_out()
    {
        await using var lada = new TestLada();
        string[] files = ["10.mp3", "2 & #1.mkv", "big.mkv", "big.1080p.mkv", "inner/z.mkv", "half.mkv.part", ".hidden.mkv", "notes.txt"];
        Array.ForEach(files, file => lada.Archive.Write($"audio/mix tape/{file}", "bytes"));
        lada.Archive.Write("photos/a.jpg", "bytes");
        Directory.CreateSymbolicLink(lada.Archive["audio/mix tape/inner/up"], "..");
        await lada.StartAsync();

        foreach (var page in new[] { "/data/audio/mix%20tape/", "/data/", "/dlw.php", "/dlw.php?dir=audio" })
        {
            var link = (await lada.Viewer.GetStringAsync(page)).Links().Find(link => link.Text == ".m3u").Href;
            Assert.Equal(["z", "2 & #1", "10", "big.1080p"], (await lada.Viewer.GetStringAsync(link)).Entries());
        }

        foreach (var path in new[] { "photos", "..", "audio/../..", "audio/mix tape/.hidden.mkv", "audio/mix tape/notes.txt", "%00" })
        {
            Assert.Equal((path, HttpStatusCode.NotFound), (path, await lada.Viewer.StatusAsync($"/play.m3u?path={path}")));
        }
    }
}
