using Lada.Grains.Features.Podcasts.Scanning;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Podcasts.Sponsors;

/// <summary>Writes an episode's copy without the sponsors, beside the original.</summary>
internal sealed class SponsorFreeCopy(ArchiveFiles archive, WorkFolders folders, MadeSidecars sidecars, EpisodeVideos videos)
{
    // Each cut may miss by a frame, and some formats only estimate their length.
    private const double Tolerance = 1.5;

    /// <summary>A copy is made once, as apps may be half-way through it; again only for another video.</summary>
    public static bool IsDue(PodcastEpisode episode) => episode is { Copy: null, Sponsors: [_, ..], Match: { } match }
        && MediaTypes.IsAudio(episode.Original.Path)
        && match.HasLengthOf(episode.Original);

    /// <returns>What came of it.</returns>
    public async Task<string> MakeAsync(Attempt attempt, PodcastEpisode episode)
    {
        var (original, extension) = (episode.Original, Path.GetExtension(episode.Original.Path));
        var source = archive.Locate(original.Path) ?? throw new UnmountedException($"{original.Path} is not there. Is its disk mounted?");
        var path = Path.ChangeExtension(original.Path, Recording.CopyMark + extension);
        var work = await folders.ClaimAsync(attempt, ArchivePath.Parent(path), path);
        var (made, folder) = (work["copy" + extension], Path.GetDirectoryName(work.Path)!);
        attempt.WatchRoomIn(folder);
        attempt.RequireRoom(original.Size);
        attempt.Step = "Cutting out the sponsors";
        var length = TimeRange.Between(episode.Sponsors).Sum(part => Math.Max(0, Math.Min(part.End, original.Duration) - part.Start));
        try
        {
            var chapters = ChapterMarks.AfterCutting(original.Chapters, episode.Sponsors);
            await Ffmpeg.CutAsync(source.RealPath, episode.Sponsors, chapters, length, made, attempt.Cancel);
            if (Math.Abs((await Ffmpeg.ProbeAsync(made, attempt.Cancel)).Duration - length) > Tolerance + (length / 200))
            {
                return "no copy, as it came out with a wrong length";
            }
        }
        catch (ProgramFailedException failure)
        {
            attempt.RequireRoom(0);
            return $"no copy, as ffmpeg says: {failure.Message}";
        }

        // Only a file that Lada has noted as its own is replaced.
        var isLadasCopy = episode.Match!.CutFor is not null;
        var target = Path.Join(folder, ArchivePath.Name(path));
        if (!await sidecars.PublishAsync(made, target, replace: isLadasCopy))
        {
            return "no copy, as a file has its name";
        }

        await videos.NoteCopyAsync(PodcastFolders.Of(ArchivePath.Parent(path)), episode.Id, episode.Match.Video);
        attempt.ScanAfterwards(ArchivePath.Parent(path));
        return "made a copy without them";
    }
}
