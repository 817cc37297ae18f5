using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Lada.Tests.Library.Checksums;

/// <summary>Harms and edits the files of a whole library at random. TEST_MODEL_SEEDS asks for more seeds.</summary>
public class DamageModelTests
{
    private const int FilesOfEachKind = 5;

    private static readonly string[] Damages = ["flip", "flip and move", "cut", "cut and keep the time"];
    private static readonly string[] Edits = ["leave", "touch", "move", "edit in place", "tag", "tag and keep the time", "replace"];

    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.TryParse(Environment.GetEnvironmentVariable("TEST_MODEL_SEEDS"), out var count) ? count : 1)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task All_damage_is_found_and_no_edit_is_called_damage(int seed)
    {
        await using var hook = new LoopbackSite();
        var messages = new ConcurrentQueue<JsonElement>();
        await using var lada = new TestLada();
        lada.Settings["LADA_WEBHOOK_URL"] = hook.Serve("/hook", async http =>
            messages.Enqueue(await http.Request.ReadFromJsonAsync<JsonElement>()));
        var paths = await FillAsync(lada.Archive);
        await lada.StartAsync();
        await Wait.UntilAsync(
            async () => (await lada.Admin.JsonAsync("/api/verify")) is var totals
                && totals.GetProperty("files").GetInt32() == paths.Count && totals.GetProperty("waiting").GetInt32() == 0,
            "the adopted files have their checksums");

        var random = new Random(seed);
        var done = new Dictionary<string, string>();
        foreach (var path in paths)
        {
            string[] choices = [.. Damages, .. Edits];
            var action = choices[random.Next(choices.Length)];
            done[await ApplyAsync(lada.Archive, path, action, random)] = action;
        }

        await lada.Admin.ScanAsync();
        Assert.StartsWith($"Read {paths.Count} files", await lada.Admin.VerifyAsync());
        var expected = done.Where(file => Damages.Contains(file.Value)).Select(file => $"{file.Key}: {file.Value}").Order().ToList();
        Assert.Equal(expected, (await lada.Admin.DamageAsync()).Keys.Select(path => $"{path}: {done[path]}").Order());

        // The manifest has the new checksum of each edit, and the old one of each damaged file.
        await File.WriteAllTextAsync(lada.Folder["SHA256SUMS"], await lada.Admin.GetStringAsync("/api/verify/manifest"));
        const string Check = """cd "$0"; sha256sum -c "$1" 2>/dev/null; true""";
        var checks = await Shell.RunAsync("sh", "-c", Check, lada.Archive.Root, lada.Folder["SHA256SUMS"]);
        Assert.Equal(
            done.Select(file => $"{file.Key}: {(Damages.Contains(file.Value) ? "FAILED" : "OK")}").Order(),
            checks.Split('\n', StringSplitOptions.RemoveEmptyEntries).Order());

        Assert.Contains($"Lada has found {expected.Count} damaged files.", await lada.Admin.GetStringAsync("/"));
        Assert.DoesNotContain("damaged", await lada.Viewer.GetStringAsync("/"));
        Assert.Matches($@"lada_files_damaged\S* {expected.Count}\b", await lada.Admin.GetStringAsync("/metrics"));
        await Wait.UntilAsync(() => messages.Sum(one => one.GetProperty("total").GetInt32()) == expected.Count, "the webhook knows");
        Assert.Contains(messages.First().Each("path", "damage")[0], messages.First().Text("text"));

        // Neither a touch nor a second reading takes anything off the list.
        done.Keys.ToList().ForEach(path => File.SetLastWriteTimeUtc(lada.Archive[path], DateTime.UtcNow.AddDays(-3)));
        await lada.Admin.VerifyAsync();
        Assert.Equal(expected.Count, (await lada.Admin.DamageAsync()).Count);
    }

    private static async Task<List<string>> FillAsync(TestArchive archive)
    {
        var paths = new List<string>();
        foreach (var extension in SampleFiles.Videos.Concat(SampleFiles.Sounds).Concat(SampleFiles.Pictures))
        {
            for (var number = 0; number < FilesOfEachKind; number++)
            {
                var path = PathOf(paths.Count, extension);
                archive.Write(path, await SampleFiles.OfAsync(extension));
                File.SetLastWriteTimeUtc(archive[path], new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddHours(paths.Count));
                paths.Add(path);
            }
        }

        return paths;
    }

    private static string PathOf(int number, string extension)
    {
        if (SampleFiles.Pictures.Contains(extension))
        {
            return $"photos/Trip/{number}{extension}";
        }

        if (SampleFiles.Sounds.Contains(extension))
        {
            return number % 2 == 0 ? $"audio/music/Band/Album/{number} Song{extension}" : $"audio/podcasts/Talk/{number}{extension}";
        }

        return (number % 3) switch
        {
            0 => $"video/movies/Film {(char)('A' + (number / 3))} (2000){extension}",
            1 => $"video/series/Moor/Moor S01E{number:00}{extension}",
            _ => $"youtube/Channel/Clip [abcdEFGH{number:000}]{extension}",
        };
    }

    /// <returns>Its path afterwards.</returns>
    private static async Task<string> ApplyAsync(TestArchive archive, string path, string action, Random random)
    {
        var file = archive[path];
        var bytes = await File.ReadAllBytesAsync(file);
        switch (action)
        {
            case "flip":
                Keeping.FlipBit(file, random.NextInt64(bytes.Length * 8L));
                break;

            // A file that a scan cannot read in its new place is only a scan problem, so the header is spared.
            case "flip and move":
                Keeping.FlipBit(file, random.NextInt64(bytes.Length * 4L, bytes.Length * 5L));
                break;
            case "cut" or "cut and keep the time":
                Keeping.Cut(file, share: random.NextDouble() * 0.95, keepsTime: action != "cut");
                break;
            case "touch":
                Keeping.Rewrite(file, bytes);
                break;
            case "edit in place":
                bytes[bytes.Length * 2 / 5] ^= 1;
                Keeping.Rewrite(file, bytes);
                break;
            case "tag" or "tag and keep the time":
                Keeping.Rewrite(file, [.. bytes, .. "TAG"u8, .. new byte[125]], keepsTime: action != "tag");
                break;
            case "replace":
                Keeping.Rewrite(file, await ShortenAsync(file));
                break;
        }

        if (!action.EndsWith("move", StringComparison.Ordinal))
        {
            return path;
        }

        var moved = $"{Path.GetDirectoryName(path)}/Moved/{Path.GetFileName(path)}";
        archive.Move(path, moved);
        return moved;
    }

    // An honest edit can make a file much shorter too.
    private static async Task<byte[]> ShortenAsync(string file)
    {
        await using var folder = new TempFolder();
        var shorter = folder["shorter" + Path.GetExtension(file)];
        string[] options = SampleFiles.Pictures.Contains(Path.GetExtension(file)) ? ["-vf", "scale=40:-1"] : ["-t", "0.5", "-c", "copy"];
        await Shell.RunAsync(["ffmpeg", "-v", "error", "-i", file, .. options, shorter]);
        return await File.ReadAllBytesAsync(shorter);
    }
}
