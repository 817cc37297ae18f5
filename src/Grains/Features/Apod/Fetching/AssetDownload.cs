using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Transfers;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Apod.Fetching;

/// <summary>One picture or video of a day.</summary>
internal sealed class AssetDownload(HttpTransfer transfer, YtDlpProgram program, WorkFolders folders) : IJobKind
{
    private const string Kind = "apod-file";
    private const int MostFailures = 5;

    public string Name => Kind;

    public static JobRequest Request(DateOnly day, Asset asset, Uri url, Priority priority) => JobRequest.For(
        Kind,
        asset.Path,
        $"APOD of {day.Iso()}: {ArchivePath.Name(asset.Path)}",
        url,
        new Wanted(url.AbsoluteUri, asset.Path, asset.IsEmbedded),
        JobCategory.Transfer,
        priority);

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var wanted = attempt.Arguments<Wanted>();
        var (url, work) = (new Uri(wanted.Url), await folders.ClaimAsync(attempt, ArchivePath.Parent(wanted.Path), wanted.Path));
        var target = Path.Join(Path.GetDirectoryName(work.Path), ArchivePath.Name(wanted.Path));
        if (Path.Exists(target))
        {
            return new Outcome(OutcomeKind.Nothing, "It is already in the archive");
        }

        // Old days point to servers that are gone. Trying for ever within the sync would keep it from ending.
        try
        {
            ArchiveWriter.Publish(await (wanted.IsEmbedded ? FromPlayerAsync(attempt, url) : FetchAsync(attempt, url, work)), target);
        }
        catch (FetchException failure) when (failure.Kind == FailureKind.Unreachable || (failure.Kind == FailureKind.Transient
            && attempt.Job.Failures + 1 >= MostFailures && attempt.Progress.Done <= attempt.Job.DoneBytes))
        {
            throw new FetchException(FailureKind.NotYet, failure.Message) { RetryAfter = TimeSpan.FromDays(1) };
        }

        return new Outcome(OutcomeKind.Fetched, $"Saved as {wanted.Path}");
    }

    private async Task<string> FetchAsync(Attempt attempt, Uri url, WorkFolder work)
    {
        attempt.WatchRoomIn(work.Path);
        work.KeepOnlyFor(url.AbsoluteUri);
        var path = await transfer.FetchAsync(attempt, url, work);
        using var file = Disk.OpenRead(path);
        if (Disk.Read(file, stackalloc byte[512]) is [_, ..] start && !ContentSigns.IsText(start))
        {
            return path;
        }

        work.Empty();
        attempt.Progress = default;
        throw new FetchException(FailureKind.Permanent, "The server has sent a web page, or nothing, in place of the file.");
    }

    private async Task<string> FromPlayerAsync(Attempt attempt, Uri url)
    {
        using var ytDlp = await program.OpenAsync(attempt);
        var video = await ytDlp.DescribeAsync(url, item: 1, new Quality());
        video = video.Field("entries").Items().FirstOrDefault(video);
        return await VideoFiles.FetchAsync(attempt, ytDlp, video, new Quality(), subtitles: null);
    }

    private sealed record Wanted(string Url, string Path, bool IsEmbedded);
}
