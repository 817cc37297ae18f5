using System.Text.Json;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Comments;

/// <summary>Fetches a video's comments into a file of their own, unless more of them are archived already.</summary>
internal sealed class CommentDownload(
    YtDlpProgram program,
    ArchiveFiles archive,
    ArchiveWriter writer,
    MountGuard mounts,
    MadeSidecars sidecars,
    TargetLibraries libraries,
    CommentCache cache) : IJobKind
{
    /// <summary>YouTube gives 20 comments for a request, so this many take a quarter of an hour or more.</summary>
    public const int Most = 10_000;

    /// <summary>For upkeep that names no number.</summary>
    public const int Usual = 500;

    private const string Kind = "comments";

    public string Name => Kind;

    private static Outcome VideoIsGone => new(OutcomeKind.Nothing, "The video's files are no longer there, so no comments were saved");

    /// <summary>For the rule. It waits for all other downloads, and its failure is neither the video's nor the source's.</summary>
    public static JobRequest RequestByRule(VideoPlace video) =>
        Request(new Wanted(video, IsByRule: true, Limit: null), JobCategory.Extra, Priority.Maintenance) with { IsWorthAnotherTry = true };

    /// <summary>For upkeep. It is no extra, because the task of whoever has asked must wait for it and show its failure.</summary>
    /// <param name="limit">Null for the usual number, or for as many as are archived if those are more.</param>
    public static JobRequest RequestByHand(VideoPlace video, int? limit, Priority priority) =>
        Request(new Wanted(video, IsByRule: false, limit), JobCategory.Lookup, priority);

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var wanted = attempt.Arguments<Wanted>();
        var video = wanted.Video;
        var limit = wanted.IsByRule ? new VideoRules(attempt.Settings).MostComments : wanted.Limit;
        if (limit == 0)
        {
            return new Outcome(OutcomeKind.Nothing, "The rules no longer ask for comments");
        }

        libraries.RequireScanned(video.Folder);
        if (await FindFilesAsync(video) is not { } files)
        {
            return VideoIsGone;
        }

        var archived = await CountArchivedAsync(files);
        var most = limit ?? Math.Clamp(archived, Usual, Most);
        if (archived > most)
        {
            return new Outcome(OutcomeKind.Nothing, $"It has {Prose.Count(archived, "comment")} already, which stay");
        }

        // A folder that cannot be written fails the job here, before the long wait for the site.
        attempt.WatchRoomIn(await writer.OpenFolderAsync(video.Folder));
        var comments = await FetchAsync(attempt, video, most);
        if (comments.Count < archived)
        {
            var given = Prose.Count(comments.Count, "comment");
            return new Outcome(OutcomeKind.Nothing, $"The site now gives {given}, so the {archived:N0} in the archive stay");
        }

        return comments.Count == 0
            ? new Outcome(OutcomeKind.Nothing, "The site gives no comments for it")
            : await SaveAsync(attempt, video, comments);
    }

    // A job keeps its category when it is queued again, so each category has jobs of its own.
    private static JobRequest Request(Wanted wanted, JobCategory category, Priority priority)
    {
        var video = wanted.Video;
        var target = $"{video.Folder}/{video.Stem} {category}";
        return JobRequest.For(Kind, target, $"{video.Title} (comments)", video.Address(), wanted, category, priority);
    }

    private async Task<List<Comment>> FetchAsync(Attempt attempt, VideoPlace video, int most)
    {
        attempt.Step = "Fetching the comments";
        using var ytDlp = await program.OpenAsync(attempt);
        var answer = await ytDlp.DescribeWithCommentsAsync(video.Address(), most);

        // A page that has a video in it can come as a list.
        List<JsonElement> described = Listing.IsList(answer) ? [.. answer.Field("entries").Items()] : [answer];
        var same = described.Find(json => Listing.HasIdOf(json, video.Id));
        return same.ValueKind == JsonValueKind.Object
            ? CommentJson.ReadFirst(same, most)
            : throw new FetchException(FailureKind.Permanent, "Its address now leads to something else, so no comments were saved.");
    }

    private async Task<Outcome> SaveAsync(Attempt attempt, VideoPlace video, List<Comment> comments)
    {
        // Fetching can take long enough for someone to delete the video meanwhile.
        if (await FindFilesAsync(video) is not { } item)
        {
            return VideoIsGone;
        }

        var earlier = item.Files.FindAll(file => CommentFiles.IsLadasName(file.Name));
        var isLadas = (await sidecars.AmongAsync(earlier)).Count > 0;
        var target = Path.Join(item.Folder.RealPath, video.Stem + CommentFiles.Ending);
        if (!await sidecars.PublishAsync(CommentJson.Write(video.Id, comments), target, replace: isLadas))
        {
            throw new FetchException(
                FailureKind.Permanent,
                $"{video.Stem}{CommentFiles.Ending} was written or changed by another program, and stays. Move it away to fetch anew.");
        }

        attempt.ScanAfterwards(video.Folder);
        return new Outcome(OutcomeKind.Fetched, $"Saved {Prose.Count(comments.Count, "comment")}");
    }

    /// <summary>The video's files as they are on disk now; null if none of them can be played.</summary>
    private async Task<ScanItem?> FindFilesAsync(VideoPlace video)
    {
        // On a disk that is not mounted the files only seem to be gone, and the job waits.
        var root = archive.Layout.RootOf(video.Folder).Path;
        await mounts.RequireMountedAsync(root);
        if (archive.Locate(video.Folder) is not { Status.IsFolder: true } folder)
        {
            return null;
        }

        var entries = await folder.Disk.RunAsync(() => archive.List(video.Folder) ?? []);
        var files = entries.FindAll(entry => entry.Kind == EntryKind.File && entry.Name.StartsWith(video.Stem, StringComparison.Ordinal));
        return VideoGrouping.Group(new ScannedFolder(video.Folder, folder.RealPath, files, root))
            .Find(item => item.Name == video.Stem && item.Files.Exists(file => MediaTypes.IsPlayable(file.Name)));
    }

    private async Task<int> CountArchivedAsync(ScanItem item)
    {
        var files = item.Files.Where(file => CommentFiles.IsLadasName(file.Name) || VideoNames.IsInfoJson(file.Name));
        return (await cache.FullestOfAsync(files.Select(file => CommentFile.Of(item, file)))).Count;
    }

    /// <summary>Stored as JSON.</summary>
    /// <param name="IsByRule">The number is then that of the rules as they are when the job runs.</param>
    private sealed record Wanted(VideoPlace Video, bool IsByRule, int? Limit);
}
