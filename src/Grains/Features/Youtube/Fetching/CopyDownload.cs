using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>The {id}.1080p.mkv beside a larger video, for screens and networks that cannot manage that.</summary>
internal sealed class CopyDownload(
    YtDlpProgram program, ArchiveWriter writer, WorkFolders folders, MadeFiles madeFiles,
    ArchivedVideos archived, TargetLibraries libraries) : IJobKind
{
    private const string Kind = "copy";
    private const int LongSide = 1920;
    private const int ShortSide = 1080;

    public string Name => Kind;

    public static bool IsLarge(int width, int height) => Math.Max(width, height) > LongSide || Math.Min(width, height) > ShortSide;

    public static Quality QualityFor(bool isUpright) =>
        new(Frame: isUpright ? (ShortSide, LongSide) : (LongSide, ShortSide), IsCompatible: true);

    public static JobRequest? RequestIfLarge(VideoPlace video, int width, int height, Priority priority)
    {
        var (target, title) = ($"{video.Folder}/{video.Stem}", $"{video.Title} (1080p copy)");
        return IsLarge(width, height)
            ? JobRequest.For(
                Kind,
                target,
                title,
                video.Address(),
                new Wanted(video, IsUpright: height > width),
                JobCategory.Transfer,
                priority)
            : null;
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var (video, isUpright) = attempt.Arguments<Wanted>();
        if (await archived.IsDeletedAsync(video.Id))
        {
            return Outcome.Deleted;
        }

        libraries.RequireScanned(video.Folder);
        var home = await writer.OpenFolderAsync(video.Folder);
        var target = Path.Join(home, $"{video.Stem}.1080p.mkv");
        var folder = await folders.ClaimAsync(attempt, VideoFiles.WorkRoot, $"{video.Folder}/{video.Stem}.1080p");
        if (!Path.Exists(target))
        {
            attempt.WatchRoomIn(home);
            attempt.WatchRoomIn(folder.Path);
            var quality = QualityFor(isUpright);
            using var ytDlp = await program.OpenAsync(attempt);
            try
            {
                var json = await ytDlp.DescribeAsync(video.Address(), item: null, quality);
                var made = await VideoFiles.FetchAsync(attempt, ytDlp, json, quality, subtitles: null);
                if (!await madeFiles.PublishAsync(attempt, made, video.Folder, target))
                {
                    return Outcome.NameTaken;
                }
            }
            catch (FetchException failure) when (YtDlpErrors.SaysNoSuchFormat(failure))
            {
                return new Outcome(OutcomeKind.Nothing, "The site has no smaller version");
            }
        }

        attempt.ScanAfterwards(video.Folder);
        return VideoFiles.WereBegunIn(folder)
            ? new Outcome(OutcomeKind.Fetched, $"Saved in {video.Folder}")
            : new Outcome(OutcomeKind.Nothing, "It is already in the archive");
    }

    private sealed record Wanted(VideoPlace Video, bool IsUpright);
}
