using Lada.Grains.Features.Youtube.Cards;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>The watch page, for its cards. It is kept even if it cannot be read, as a later Lada may know how.</summary>
internal sealed class PageDownload(
    OutboundHttp http, ArchiveWriter writer, MadeSidecars sidecars, ArchivedVideos archived, TargetLibraries libraries) : IJobKind
{
    private const string Kind = "page";

    // Without it, visitors from Europe are sent to a page that asks for consent.
    private static readonly CookieFile Consent = CookieFile.Parse(".youtube.com TRUE / TRUE 0 SOCS CAI")!;

    public string Name => Kind;

    public static JobRequest Request(VideoPlace video) => JobRequest.For(
        Kind, $"{video.Folder}/{video.Stem}", $"{video.Title} (watch page)", video.Address(), video, JobCategory.Extra, Priority.FollowUp);

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var video = attempt.Arguments<VideoPlace>();
        if (await archived.IsDeletedAsync(video.Id))
        {
            return Outcome.Deleted;
        }

        libraries.RequireScanned(video.Folder);
        var folder = await writer.OpenFolderAsync(video.Folder);
        var target = Path.Join(folder, $"{video.Stem}.html");
        if (!Path.Exists(target))
        {
            attempt.WatchRoomIn(folder);
            var context = attempt.FetchContext with { Cookies = attempt.FetchContext.Cookies ?? Consent };
            var page = await http.ReadAsync(video.Address(), context, WatchPage.LargestFile, attempt.MeterAsync, attempt.Cancel);
            await sidecars.PublishAsync(page, target);
        }

        attempt.ScanAfterwards(video.Folder);
        return new Outcome(OutcomeKind.Fetched, "Saved");
    }
}
