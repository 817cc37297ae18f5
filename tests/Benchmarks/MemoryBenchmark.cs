using Lada.Grains.Platform.Text;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Lada's peak memory with the largest inputs that it takes, as it is and with its heap capped.</summary>
internal sealed class MemoryBenchmark(TempFolder inputs, LoopbackSite site, Subject lada, string archive)
{
    private const long HeapLimit = 384 << 20;
    private const string Handled = "handled";
    private const string Refused = "refused with its reason";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private static readonly Dictionary<string, Func<MemoryBenchmark, Task<string>>> Cases = new()
    {
        ["An empty archive"] = _ => Task.FromResult(Handled),
        ["A feed of 49 MB with 5,000 items, checked twice"] = run => run.FeedAsync("Long", 49, 5_000),
        ["A damaged feed of 49 MB with 49,000 items, checked twice"] = run =>
            run.FeedAsync("Many", 49, 49_000, isDamaged: true),
        ["A damaged feed of 10 MB, checked twice"] = run => run.FeedAsync("Damaged", 10, 10_000, isDamaged: true),
        ["Three feeds of 15 MB at once, checked twice"] = run =>
            AllAsync([.. "ABC".Select(name => run.FeedAsync($"{name}", 15, 1_500))]),
        ["Lada's own feed with 50 MB of notes, for two apps at once"] = run => run.OwnFeedAsync(50),
        ["The same with 20 MB"] = run => run.OwnFeedAsync(20),
        ["A scan of two `feed.info.json` of 60 MB"] = run => run.LedgersAsync(),
        ["Both copies of two progressive JPEGs of 200 megapixels"] = run => run.PhotosAsync(),
        ["A scan of two info.json files of 250 MB"] = run => run.InfoJsonAsync(),
        ["Two subtitles of 15 MB: scanned, searched, and served four times at once"] = run => run.SubtitlesAsync(),
        ["A feed of 15 MB and the last four together"] = run => AllAsync(
            run.FeedAsync("Beside", 15, 1_500),
            run.LedgersAsync(), run.PhotosAsync(), run.InfoJsonAsync(), run.SubtitlesAsync()),
    };

    public static async Task RunAsync(Report report)
    {
        await using var inputs = new TempFolder();
        await using var site = new LoopbackSite();
        await Shell.RunAsync("ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine", "-t", "1", inputs["sound.mp3"]);
        site.Serve("/sound.mp3", await File.ReadAllBytesAsync(inputs["sound.mp3"]));
        await LargeInputs.WriteProgressiveJpegAsync(inputs["photo.jpg"]);
        LargeInputs.WriteInfoJson(inputs["info.json"], 250);
        LargeInputs.WriteSubtitles(inputs["subtitles.srt"], 15);
        LargeInputs.WriteLedger(inputs.Path, 60, episodes: 6_000);
        foreach (var (name, work) in Cases)
        {
            var free = await MeasureAsync(inputs, site, work, heapLimit: null);
            var capped = await MeasureAsync(inputs, site, work, HeapLimit);
            report.Add(
                name,
                $"{free.Megabytes:N0} MB, {free.Outcome}; capped: {capped.Megabytes:N0} MB, {capped.Outcome}",
                "handled; capped: or refused",
                free.Outcome == Handled && capped.Outcome is Handled or Refused);
        }
    }

    private static async Task<(double Megabytes, string Outcome)> MeasureAsync(
        TempFolder inputs, LoopbackSite site, Func<MemoryBenchmark, Task<string>> work, long? heapLimit)
    {
        await using var folder = new TempFolder();
        var archive = Directory.CreateDirectory(folder["archive"]).FullName;
        await using var lada = await Subject.StartAsync(folder["data"], archive, heapLimit);
        await lada.Admin.ScanAsync();
        var outcome = await work(new MemoryBenchmark(inputs, site, lada, archive));
        var ranOut = lada.Log.Contains("OutOfMemory", StringComparison.Ordinal);
        return (lada.PeakMegabytes, ranOut ? "out of memory" : outcome);
    }

    // The worst of the outcomes.
    private static async Task<string> AllAsync(params Task<string>[] works)
    {
        var outcomes = await Task.WhenAll(works);
        return outcomes.FirstOrDefault(outcome => outcome is not (Handled or Refused))
            ?? (outcomes.Contains(Refused) ? Refused : Handled);
    }

    private static string OutcomeOf(string failure) =>
        failure.Contains("It needs about", StringComparison.Ordinal) ? Refused : failure;

    private async Task<string> FeedAsync(string title, int megabytes, int items, bool isDamaged = false)
    {
        var url = site.Serve(
            $"/{title}", LoopbackSite.File(LargeInputs.Feed(title, megabytes, items, isDamaged), hasValidator: false));
        var source = await lada.Admin.CallAsync(
            "POST", "/api/sources", new { kind = "podcast", url, rules = new { newest = "1" } });
        var task = await lada.Admin.WaitForTaskAsync(source.Field("lastSync").Field("id").Text()!, Patience);
        if (task.Field("state").Text() == "done")
        {
            var again = await lada.Admin.StartAsync($"/api/sources/{source.Field("id").Text()}/sync");
            task = await lada.Admin.WaitForTaskAsync(again, Patience);
        }

        return task.Field("state").Text() == "done" ? Handled : OutcomeOf($"{task.Field("error").Text()}");
    }

    private async Task<string> LedgersAsync()
    {
        await LinkAsync("feed.info.json", "audio/podcasts/One/feed.info.json", "audio/podcasts/Two/feed.info.json");
        if (await ScanAsync("audio/") is { } problem)
        {
            return problem;
        }

        var stored = await lada.PsqlAsync(
            "SELECT count(*) FROM podcast_entries WHERE id LIKE 'e%' AND length(id) < 16");
        return stored.Contains("12000", StringComparison.Ordinal) ? Handled : "entries are missing";
    }

    private async Task<string> OwnFeedAsync(int megabytes)
    {
        var folder = Path.Join(archive, "audio/podcasts/Grown");
        var ledger = LargeInputs.WriteLedger(folder, megabytes, episodes: 250);
        foreach (var entry in ledger.Entries)
        {
            File.Copy(inputs["sound.mp3"], Path.Join(folder, $"{entry.Stem}.mp3"));
        }

        if (await ScanAsync("audio/") is { } problem)
        {
            return problem;
        }

        var listed = await lada.Admin.JsonAsync("/api/podcasts");
        var podcast = listed.Field("items").Items().Single();
        var feed = podcast.Field("feed").Text()!;
        return await AllAsync(FetchAsync(feed), FetchAsync(feed));
    }

    private async Task<string> PhotosAsync()
    {
        await LinkAsync("photo.jpg", "photos/one.jpg", "photos/two.jpg");
        if (await ScanAsync("photos/") is { } problem)
        {
            return problem;
        }

        var photos = (await lada.Admin.JsonAsync("/api/photos")).Field("items").Items().ToList();
        var copies = photos.SelectMany(
            photo => new[] { photo.Field("thumbnail").Text()!, photo.Field("screen").Text()! });
        return photos.Count == 2 ? await AllAsync([.. copies.Select(FetchAsync)]) : "photos are missing";
    }

    private async Task<string> InfoJsonAsync()
    {
        await LinkAsync("info.json", "youtube/large/one.info.json", "youtube/large/two.info.json");
        await LinkAsync("sound.mp3", "youtube/large/one.mp3", "youtube/large/two.mp3");
        return await ScanAsync("youtube/large/") ?? await FetchAsync("/api/videos/large");
    }

    private async Task<string> SubtitlesAsync()
    {
        await LinkAsync(
            "subtitles.srt", "youtube/talks/a [aaaaaaaaaaa].en.srt", "youtube/talks/b [bbbbbbbbbbb].en.srt");
        await LinkAsync("sound.mp3", "youtube/talks/a [aaaaaaaaaaa].mp3", "youtube/talks/b [bbbbbbbbbbb].mp3");
        if (await ScanAsync("youtube/talks/") is { } problem)
        {
            return problem;
        }

        return await lada.Admin.TotalAsync("/api/moments?q=pier+4999") == 0
            ? "nothing is found"
            : await AllAsync(
                [.. Enumerable.Repeat("/subtitles/youtube/talks/a [aaaaaaaaaaa].en.srt", 4).Select(FetchAsync)]);
    }

    private async Task<string> FetchAsync(string path)
    {
        using var answer = await lada.Admin.GetAsync(path);
        return answer.IsSuccessStatusCode
            ? Handled
            : OutcomeOf($"{answer.StatusCode} {await answer.Content.ReadAsStringAsync()}");
    }

    // Null if the scan has no problem with the folder.
    private async Task<string?> ScanAsync(string folder)
    {
        await lada.Admin.ScanAsync(Patience);
        var problems = (await lada.Admin.JsonAsync("/api/scan/problems")).GetProperty("items").EnumerateArray();
        return problems
            .Where(problem => problem.Field("path").Text()!.StartsWith(folder, StringComparison.Ordinal))
            .Select(problem => OutcomeOf(problem.Field("reason").Text()!))
            .FirstOrDefault();
    }

    private async Task LinkAsync(string input, params string[] paths)
    {
        foreach (var path in paths.Select(path => Path.Join(archive, path)))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            await Shell.RunAsync("ln", inputs[input], path);
        }
    }
}
