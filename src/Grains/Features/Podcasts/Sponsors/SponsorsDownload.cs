using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.SponsorBlock;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts.Sponsors;

/// <summary>Finds an episode's video and fetches its segments. Once the episode's wait is over, it cuts the copy and publishes.</summary>
internal sealed class SponsorsDownload(
    ChannelVideos channels,
    EpisodeVideos videos,
    SegmentDownload segments,
    SponsorFreeCopy copies,
    IGrainFactory grains,
    TimeProvider time) : IJobKind
{
    private const string Kind = "podcast-sponsors";

    public string Name => Kind;

    public static JobRequest Request(string folder, string episode, string title, Uri? channel, DateTimeOffset? due = null) =>
        JobRequest.For(
            Kind,
            $"{episode} {due?.ToUnixTimeSeconds()}",
            $"{title} (sponsors)",
            channel ?? SponsorOptions.PublicApi,
            new Wanted(folder, episode),
            JobCategory.Extra,
            Priority.FollowUp);

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var (folder, id) = attempt.Arguments<Wanted>();
        var podcast = grains.Get<IPodcastGrain>(folder);
        var (rules, episodes) = (new PodcastRules(await podcast.GetSettingsAsync()), await podcast.ListAllAsync());
        if (episodes.Find(other => other.Id == id) is not { } episode)
        {
            return new Outcome(OutcomeKind.Nothing, "The episode is no longer there");
        }

        var video = episode.Match is { Video: not null } or { IsCorrected: true }
            ? episode.Match.Video
            : await FindAsync(attempt, episode, episodes, rules.Channel, folder);
        if (video is not null)
        {
            await FetchSegmentsAsync(attempt, folder, episode, video, rules.Channel);
        }

        episode = await podcast.GetEpisodeAsync(id) ?? episode;
        var summary = video is null
            ? "No video is sure to be this episode"
            : $"{Prose.Count(episode.Sponsors.Count, "sponsor")} in {video}";
        if (episode.HeldSince + rules.Hold is { } due && due - time.GetUtcNow() is { Ticks: > 0 } wait)
        {
            var last = Request(folder, id, episode.Title, rules.Channel, due) with { Delay = wait + TimeSpan.FromSeconds(1) };
            return new Outcome(OutcomeKind.Nothing, summary) { Next = [last] };
        }

        summary += rules.MakesCopies && SponsorFreeCopy.IsDue(episode) ? $"; {await copies.MakeAsync(attempt, episode)}" : "";
        await (episode.HeldSince is null ? Task.CompletedTask : videos.ReleaseAsync(folder, episode.EntryId));
        return new Outcome(OutcomeKind.Nothing, summary);
    }

    private static Show ShowOf(PodcastEpisode episode) =>
        new(episode.Id, episode.Title, DateOnly.FromDateTime(episode.Date.UtcDateTime), episode.Original.Duration);

    private async Task<string?> FindAsync(
        Attempt attempt, PodcastEpisode episode, List<PodcastEpisode> episodes, Uri? channel, string folder)
    {
        if (channel is null)
        {
            return null;
        }

        attempt.Step = "Looking for its video";
        var title = (await grains.Get<IPodcastListGrain>().FindAsync(PodcastFolders.IdOf(folder)))?.Title ?? "";
        var taken = episodes.Select(other => other.Match?.Video).ToHashSet();
        var free = (await channels.ListAsync(attempt, channel)).Where(video => !taken.Contains(video.Id));
        var found = VideoMatching.Find(ShowOf(episode), episodes.Where(other => other.Match?.Video is null).Select(ShowOf), free, title);
        await videos.KeepAsync(folder, episode.Id, channel, found, isCorrected: false);
        return found?.Id;
    }

    private async Task FetchSegmentsAsync(Attempt attempt, string folder, PodcastEpisode episode, string video, Uri? channel)
    {
        var claims = await segments.FetchAsync(attempt, video) ?? [];
        if (episode.Match is { Video: not null, Duration: 0 })
        {
            var known = await channels.ArchivedAsync([video], channelId: null) is [_, ..] archived ? archived
                : channel is null ? []
                : await channels.ListAsync(attempt, channel);
            var claimed = claims.Select(claim => claim.VideoDuration).DefaultIfEmpty().Max();
            var show = known.Find(other => other.Id == video) ?? new Show(video, video, null, claimed);
            await videos.DescribeAsync(folder, episode.Id, show);
        }
    }

    private sealed record Wanted(string Folder, string Episode);
}
