using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Podcasts.Sponsors;

/// <summary>Keeps which video each episode is, and which episodes are held back.</summary>
internal sealed class EpisodeVideos(Sql sql, IGrainFactory grains, TimeProvider time)
{
    /// <summary>For the episodes that have not been looked at, are held back, or may have got their video since.</summary>
    public async Task<IEnumerable<JobRequest>> RequestsAsync(string folder, PodcastRules rules, Check check)
    {
        if (rules.Channel is not { } channel)
        {
            return [];
        }

        var (episodes, looksAtAll) = (await grains.Get<IPodcastGrain>(folder).ListAllAsync(), check.IsFull || check.Memory is null);
        await sql.ExecuteAsync(
            $"""
            DELETE FROM channel_listings WHERE channel = @channel AND @IsByHand;
            UPDATE episode_videos SET video = NULL, channel = @channel
            WHERE episode = ANY(@ids) AND NOT is_corrected AND channel <> @channel;
            {(looksAtAll ? PodcastFolders.RaiseRevision : "")}
            """,
            new { folder, channel = channel.AbsoluteUri, check.IsByHand, ids = episodes.ConvertAll(episode => episode.Id) });
        return episodes
            .Where(episode => looksAtAll || episode.Match is null || episode.HeldSince is not null
                || (episode.Match is { Video: null, IsCorrected: false } && time.GetUtcNow() - episode.Date < Entry.Freshness))
            .Select(episode => SponsorsDownload.Request(folder, episode.Id, episode.Title, channel) with { IsWorthAnotherTry = true });
    }

    /// <summary>What an admin has said is not replaced by what Lada finds.</summary>
    public Task KeepAsync(string folder, string episode, Uri? channel, Show? video, bool isCorrected) => sql.ExecuteAsync(
        $"""
        INSERT INTO episode_videos AS known VALUES (@episode, @channel, @Id, @Title, @duration, @isCorrected)
        ON CONFLICT (episode) DO UPDATE SET (channel, video, title, duration, is_corrected) =
            (excluded.channel, excluded.video, excluded.title, excluded.duration, excluded.is_corrected)
        WHERE @isCorrected OR NOT known.is_corrected;
        {PodcastFolders.RaiseRevision}
        """,
        new { folder, episode, channel = channel?.AbsoluteUri, video?.Id, video?.Title, duration = video?.Duration ?? 0, isCorrected });

    /// <summary>For a video that an admin has named by its id alone.</summary>
    public Task DescribeAsync(string folder, string episode, Show video) => sql.ExecuteAsync(
        $"""
        UPDATE episode_videos SET title = @Title, duration = @Duration WHERE episode = @episode AND video = @Id;
        {PodcastFolders.RaiseRevision}
        """,
        new { folder, episode, video.Id, video.Title, video.Duration });

    public Task NoteCopyAsync(string folder, string episode, string? video) => sql.ExecuteAsync(
        $"UPDATE episode_videos SET cut_for = @video WHERE episode = @episode; {PodcastFolders.RaiseRevision}",
        new { folder, episode, video });

    public Task ReleaseAsync(string folder, string? entry) => sql.ExecuteAsync(
        $"UPDATE entry_files SET held_since = NULL WHERE entry = @entry; {PodcastFolders.RaiseRevision}", new { folder, entry });
}
