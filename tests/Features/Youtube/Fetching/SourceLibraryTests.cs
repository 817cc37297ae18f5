using Lada.Tests.Jobs;

namespace Lada.Tests.Features.Youtube.Fetching;

/// <summary>Subscribing, with the real yt-dlp, to a channel of which another program's archive has videos.</summary>
public class SourceLibraryTests : VideoSiteTests
{
    private const string Show = "youtube/shows/My favourite/Season 2024";
    private const string Kept = $"{Show}/s2024e050600 - With an NFO";

    [Fact]
    public async Task Nothing_is_fetched_twice_and_a_chosen_library_gets_all_that_its_source_lists()
    {
        await Site.UploadAsync("withNfoFile");
        await Site.UploadAsync("withoutAnId", new { title = "No id?" }, new { duration = 2 });
        await Lada.Archive.AddDistinctAsync(
            $"{Kept}.mp4", $"{Show}/s2024e050601 - No id？.mp4", $"{Show}/Off the site [removedVid0].mp4");
        Lada.Archive.Write($"{Kept}.en.vtt", "WEBVTT\n\n00:01.000 --> 00:02.000\nHello\n");
        Lada.Archive.Write(
            $"{Kept}.nfo", "<episodedetails><uniqueid type='youtube'>withNfoFile</uniqueid></episodedetails>");
        await Lada.StartAsync();

        var source = await SubscribingFetchesNothingAndNamesTheChannelAsync();
        var library = await AChosenLibraryGetsWhatTheSourceListsAsync(source);
        await ARemovedLibraryIsAnErrorAsync(source, library);
    }

    private async Task<string> SubscribingFetchesNothingAndNamesTheChannelAsync()
    {
        var (source, sync) = await Site.SubscribeAsync(Admin);

        Assert.Contains("2 already here", await Admin.SuccessOfAsync(sync));
        Assert.Empty(FetchedVideos());
        await Admin.ScanAsync();
        var channels = await Admin.JsonAsync("/api/channels");
        Assert.Equal([VideoSite.Channel], channels.Each("id"));
        Assert.Equal(["3"], channels.Each("videoCount"));
        return source;
    }

    private async Task<string> AChosenLibraryGetsWhatTheSourceListsAsync(string source)
    {
        var folder = Directory.CreateDirectory(Lada.Folder["children"]).FullName;
        var added = await Admin.CallAsync(
            "POST", "/api/libraries", new { kind = "youtube", name = "Children", path = folder });
        var library = added.Text("id")!;
        var (status, refusal) = await Admin.TryAsync("PATCH", $"/api/sources/{source}", new { library = "movies" });
        Assert.Equal(400, status);
        Assert.Contains($"{library} (Children)", refusal.ToString());

        var changed = await Admin.CallAsync(
            "PATCH", $"/api/sources/{source}", new { library, rules = new { exclude = "No id" } });
        await Admin.SuccessOfAsync(changed.GetProperty("lastSync").Text("id")!);
        await Site.UploadAsync("pastedVideo");
        await Admin.SuccessOfAsync(
            await Admin.StartAsync("/api/downloads", new { url = Site.WatchUrl("pastedVideo"), library }));

        var files = Downloading.FilesIn(Path.Join(folder, VideoSite.Channel)).ToHashSet();
        string[] wanted =
        [
            "withNfoFile.mp4", "withNfoFile.en.vtt", "withNfoFile.info.json", "pastedVideo.mkv",
            $"{VideoSite.Channel}.info.json", $"{VideoSite.Channel}.avatar.png",
        ];
        Assert.Superset(wanted.ToHashSet(), files);
        Assert.Equal(["pastedVideo"], FetchedVideos());
        Assert.Equal(2, (await Lada.VideoAsync("withNfoFile")).Each("path", "files").Length);

        // What a parent takes out of the library stays out.
        File.Delete(Path.Join(folder, VideoSite.Channel, "withNfoFile.mp4"));
        await Admin.ScanAsync();
        Assert.Contains("2 already here", await VideoSite.SyncAsync(Admin, source, "?full=true"));
        return library;
    }

    private async Task ARemovedLibraryIsAnErrorAsync(string source, string library)
    {
        await Admin.TryAsync("DELETE", $"/api/libraries/{library}");

        var sync = await Admin.StartAsync($"/api/sources/{source}/sync");

        Assert.Contains(
            $"The library {library}, which this downloads into, no longer exists", await Admin.FailureOfAsync(sync));
        Assert.Contains($"{library} (no longer exists)", await Admin.GetStringAsync($"/admin/sources/{source}"));
    }

    private string[] FetchedVideos() => [.. Site.Hits("/media/").Select(hit => hit.Target.Split('/')[2]).Distinct()];
}
