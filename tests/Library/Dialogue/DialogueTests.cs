using System.Net;
using System.Text;
using System.Text.Json;
using Lada.Tests.Library.Playback.Streaming;

namespace Lada.Tests.Library.Dialogue;

public sealed class DialogueTests
{
    private const string Line = "1\n00:00:01,000 --> 00:00:02,000\n";

    [Fact]
    public async Task Tracks_and_files_are_searched_and_follow_what_happens_to_them()
    {
        await using var lada = new TestLada();
        await OddFilms.AddLinguistAsync(lada.Archive);
        await OddFilms.AddPartsAsync(lada.Archive);
        lada.Archive.Write("words.srt", $"{Line}Mind the <i>gap</i>\n");
        await Shell.RunAsync(
            "ffmpeg", "-v", "error", "-f", "lavfi", "-i", "color=d=3:s=64x36", "-i", lada.Archive["words.srt"], "-c:s", "mov_text",
            lada.Archive["video/movies/Tube.mp4"]);
        await lada.StartAsync();
        Assert.Equal("done", (await ReadingAsync(lada)).Text("state"));

        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "lighthouse KEEPER"));
        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "hafen"));
        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "fyrmesteren"));
        Assert.Equal(["Tube at 1"], await FindAsync(lada, "the gap"));
        Assert.Equal(["Epic (1950) at 8"], await FindAsync(lada, "second reel"));
        Assert.Empty(await FindAsync(lada, "lighthouse reel"));
        Assert.Contains("<mark>gap</mark>", await lada.Viewer.GetStringAsync("/dialogue?q=gap"));
        Assert.Equal(HttpStatusCode.BadRequest, await lada.Viewer.StatusAsync("/dialogue?q=gap&from=x"));

        lada.Archive.Write("video/movies/Epic (1950) cd2.en.srt", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes($"{Line}Café")]);
        File.Delete(lada.Archive["video/movies/Linguist/Linguist.da.srt"]);
        await lada.Admin.ScanAsync();
        await ReadingAsync(lada);
        Assert.Equal(["Epic (1950) at 8"], await FindAsync(lada, "cafe"));
        Assert.Empty(await FindAsync(lada, "second reel"));
        Assert.Empty(await FindAsync(lada, "fyrmesteren"));
        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "lighthouse"));
    }

    [Fact]
    public async Task A_setting_keeps_films_from_being_read_and_a_file_that_cannot_be_read_is_named()
    {
        await using var lada = new TestLada { Settings = { ["LADA_SEARCH_TRACKS"] = "off" } };
        await OddFilms.AddLinguistAsync(lada.Archive);
        await lada.StartAsync();
        await ReadingAsync(lada);
        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "fyrmesteren"));
        Assert.Empty(await FindAsync(lada, "lighthouse"));

        // A scan does not notice damage that leaves the size and the time as they were.
        var film = new FileInfo(lada.Archive["video/movies/Linguist/Linguist.mkv"]);
        await Shell.RunAsync("sh", "-c", """touch -r "$0" "$1" && head -c "$2" /dev/zero >"$0" && touch -r "$1" "$0" """,
            film.FullName, lada.Folder["time"], $"{film.Length}");
        lada.Settings.Remove("LADA_SEARCH_TRACKS");
        await lada.StartAsync();
        var task = await ReadingAsync(lada);
        Assert.Equal("failed", task.Text("state"));
        Assert.Contains("Linguist.mkv", task.Text("error"));
    }

    private static async Task<JsonElement> ReadingAsync(TestLada lada)
    {
        var tasks = (await lada.Admin.JsonAsync("/api/tasks")).GetProperty("items").EnumerateArray();
        return await lada.Admin.WaitForTaskAsync(tasks.First(task => task.Text("kind") == "subtitles").Text("id")!);
    }

    private static async Task<string[]> FindAsync(TestLada lada, string words)
    {
        var hits = (await lada.Viewer.JsonAsync($"/api/search?q={words}")).GetProperty("items").EnumerateArray();
        return [.. hits.Where(hit => hit.Text("kind") == "moment").Select(hit => $"{hit.Text("title")} at {hit.Text("url")!.Split("t=")[1]}")];
    }
}
