using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lada.Grains.Features.Youtube.Cards;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Features.Youtube.Upstream;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>
/// Asks the site about an archived video again, and fetches the sidecar files that it lacks. The answer goes into a
/// file of its own, so the info.json that came with the video stays as it was.
/// </summary>
internal sealed class RefreshDownload(
    YtDlpProgram program,
    VideoInquiry inquiry,
    ArchivedVideos archived,
    SegmentDownload segments,
    ArchiveWriter writer,
    MadeSidecars sidecars,
    WorkFolders folders,
    TargetLibraries libraries,
    TimeProvider time) : IJobKind
{
    private const string Kind = "refresh";

    // With these the file also describes a video that has no other info.json.
    private static readonly string[] Identity = ["id", "extractor", "channel_id", "uploader_id", "upload_date", "timestamp", "webpage_url"];

    public string Name => Kind;

    public static JobRequest Request(
        VideoPlace video, JobCategory category = JobCategory.Lookup, Priority priority = Priority.Maintenance) =>
        JobRequest.For(Kind, $"{video.Folder}/{video.Stem}", $"{video.Title} (metadata)", video.Address(), video, category, priority);

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var video = attempt.Arguments<VideoPlace>();
        if (await archived.IsDeletedAsync(video.Id))
        {
            return Outcome.Deleted;
        }

        libraries.RequireScanned(video.Folder);
        var home = await writer.OpenFolderAsync(video.Folder);
        attempt.WatchRoomIn(home);
        var stem = Path.Join(home, video.Stem);
        using var ytDlp = await program.OpenAsync(attempt);
        JsonElement json;
        try
        {
            json = await inquiry.DescribeAsync(ytDlp, video);
        }
        catch (FetchException failure) when (YtDlpErrors.SaysRemoved(failure))
        {
            await MarkRemovedAsync(stem, video, attempt.FetchContext.Hide(failure.Message));
            attempt.ScanAfterwards(video.Folder);
            return new Outcome(OutcomeKind.Fetched, $"It is gone from the site, and stays here: {failure.Message}");
        }

        var info = JsonElement.Parse(VideoFiles.InfoJsonOf(json));
        var fields = Identity.Concat(InfoJson.Changeable).Where(name => info.Field(name).ValueKind != JsonValueKind.Undefined);
        await WriteAsync(stem, JsonSerializer.SerializeToNode(fields.ToDictionary(name => name, name => info.Field(name)))!.AsObject());

        var present = VideoFiles.Beside(home, video.Stem);
        await AddSidecarsAsync(attempt, ytDlp, json, stem, present);
        attempt.ScanAfterwards(video.Folder);
        JobRequest?[] next =
        [
            video.IsOnYoutube && !present.Exists(WatchPage.IsOne) ? PageDownload.Request(video) : null,
            video.IsOnYoutube ? segments.Request(video.Id, video.Title, repeats: false) : null,
        ];
        return new Outcome(OutcomeKind.Fetched, "Refreshed") { Next = [.. next.OfType<JobRequest>()] };
    }

    private async Task AddSidecarsAsync(Attempt attempt, YtDlp ytDlp, JsonElement json, string stem, List<string> present)
    {
        var lacksPicture = !present.Exists(MediaTypes.IsPicture) && json.Field("thumbnails").Items().Any();
        var subtitles = new VideoRules(attempt.Settings)
            .SubtitlesOf(json)
            .FindAll(language =>
                !present.Exists(name => Path.GetFileNameWithoutExtension(name).EndsWith($".{language}", StringComparison.Ordinal)));
        if (lacksPicture || subtitles.Count > 0)
        {
            var folder = await folders.ClaimAsync(attempt, VideoFiles.WorkRoot, $"{stem} sidecars");
            folder.Empty();
            await ytDlp.DownloadSidecarsAsync(json, folder, subtitles);
            await VideoFiles.PublishSidecarsAsync(sidecars, folder, stem, lacksPicture);
        }
    }

    private async Task MarkRemovedAsync(string stem, VideoPlace video, string reason)
    {
        var path = stem + VideoNames.RefreshedEnding;
        var info = File.Exists(path) && InfoJson.ParseWhole(File.ReadAllBytes(path)) is { ValueKind: JsonValueKind.Object } earlier
            ? JsonObject.Create(earlier)!
            : new JsonObject { ["id"] = video.Id, ["title"] = video.Title, ["webpage_url"] = Secrets.WithoutLogin(video.Url) };
        info[InfoJson.RemovedAt] ??= time.GetUtcNow().ToUnixTimeSeconds();
        info[InfoJson.RemovedBecause] = reason;
        await WriteAsync(stem, info);
    }

    private Task<bool> WriteAsync(string stem, JsonObject info) =>
        sidecars.PublishAsync(Encoding.UTF8.GetBytes(info.ToJsonString()), stem + VideoNames.RefreshedEnding, replace: true);
}
