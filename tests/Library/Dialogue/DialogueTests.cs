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
        await MuxAsync(lada.Archive, "mov_text", "video/movies/Tube.mp4");
        await lada.StartAsync();
        Assert.Equal(["done"], (await ReadingsAsync(lada)).Select(task => task.Text("state")).Distinct());

        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "lighthouse KEEPER"));
        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "hafen"));
        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "fyrmesteren"));
        Assert.Equal(["Tube at 1"], await FindAsync(lada, "the gap"));
        Assert.Equal(["Epic (1950) at 8"], await FindAsync(lada, "second reel"));
        Assert.Empty(await FindAsync(lada, "lighthouse reel"));
        Assert.Contains("<mark>gap</mark>", await lada.Viewer.GetStringAsync("/dialogue?q=gap"));
        Assert.Equal(HttpStatusCode.BadRequest, await lada.Viewer.StatusAsync("/dialogue?q=gap&from=x"));

        byte[] wide = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes($"{Line}Café")];
        lada.Archive.Write("video/movies/Epic (1950) cd2.en.srt", wide);
        File.Delete(lada.Archive["video/movies/Linguist/Linguist.da.srt"]);
        await lada.Admin.ScanAsync();
        await ReadingsAsync(lada);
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
        await ReadingsAsync(lada);
        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "fyrmesteren"));
        Assert.Empty(await FindAsync(lada, "lighthouse"));

        // Matroska allows only UTF-8.
        lada.Archive.Write("words.srt", Encoding.Latin1.GetBytes($"{Line}Café\n"));
        await MuxAsync(lada.Archive, "copy", "video/movies/Garbled.mkv");
        lada.Settings.Remove("LADA_SEARCH_TRACKS");
        await lada.StartAsync();
        var task = Assert.Single(await ReadingsAsync(lada), reading => reading.Text("state") != "done");
        Assert.Equal("failed", task.Text("state"));
        Assert.Contains("Garbled.mkv", task.Text("error"));
        Assert.Equal(["Linguist at 5"], await FindAsync(lada, "lighthouse"));
    }

    private static Task<string> MuxAsync(TestArchive archive, string codec, string path) => Shell.RunAsync(
        "ffmpeg", "-v", "error", "-f", "lavfi", "-i", "color=d=3:s=64x36", "-i", archive["words.srt"], "-c:s", codec, archive[path]);

    /// <summary>Waits for the tasks that read subtitles. Each scan may have queued one.</summary>
    private static async Task<JsonElement[]> ReadingsAsync(TestLada lada)
    {
        var all = (await lada.Admin.JsonAsync("/api/tasks")).GetProperty("items").EnumerateArray();
        var ids = all.Where(task => task.Text("kind") == "subtitles").Select(task => task.Text("id")!);
        return await Task.WhenAll(ids.Select(id => lada.Admin.WaitForTaskAsync(id)));
    }

    private static async Task<string[]> FindAsync(TestLada lada, string words)
    {
        var hits = (await lada.Viewer.JsonAsync($"/api/search?q={words}")).GetProperty("items").EnumerateArray();
        return [.. hits.Where(hit => hit.Text("kind") == "moment")
            .Select(hit => $"{hit.Text("title")} at {hit.Text("url")!.Split("t=")[1]}")];
    }
}
