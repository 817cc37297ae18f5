using Lada.Grains.Features.Youtube;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Podcasts.Sponsors;

/// <summary>The videos of a podcast's channel: those that its site lists, and those in the archive, whose dates are exact.</summary>
internal sealed class ChannelVideos(YtDlpProgram program, Sql sql)
{
    private static readonly TimeSpan Freshness = TimeSpan.FromMinutes(30);

    public async Task<List<Show>> ListAsync(Attempt attempt, Uri url)
    {
        var channel = url.AbsoluteUri;
        if (
            await sql.FirstAsync<string>(
                "SELECT videos FROM channel_listings WHERE channel = @channel AND listed_at > now() - @Freshness",
                new { channel, Freshness }) is
            { } kept)
        {
            return Sql.FromJson<List<Show>>(kept);
        }

        try
        {
            return await KeepAsync(channel, await FetchAsync(attempt, url));
        }
        catch (FetchException failure) when (failure.Kind is FailureKind.Permanent or FailureKind.Gone)
        {
            // Kept too, so that a wrong address is reported for one episode and not for each.
            var archived = await KeepAsync(channel, await ArchivedAsync([], YoutubeLink.Parse(channel)?.Id));
            return archived is [] ? throw new FetchException(failure.Kind, $"{channel} cannot be listed. {failure.Message}") : archived;
        }
    }

    public async Task<List<Show>> ArchivedAsync(List<string> ids, string? channelId)
    {
        var rows = await sql.ListAsync<(string Id, string Title, DateTime? Published, double Duration)>(
            "SELECT id, title, published, duration FROM videos WHERE (id = ANY(@ids) OR channel_id = @channelId) AND described",
            new { ids, channelId });
        return rows.ConvertAll(row => new Show(
            row.Id, row.Title, row.Published is { } day ? DateOnly.FromDateTime(day) : null, row.Duration));
    }

    private async Task<List<Show>> FetchAsync(Attempt attempt, Uri url)
    {
        // An admin has named the channel, and the feed's logins are not meant for it.
        attempt.FetchContext = new FetchContext(url, attempt.FetchContext.Cookies);
        using var ytDlp = await program.OpenAsync(attempt);
        var listing = await Listing.FetchAsync(ytDlp, url, newest: null);
        var listed = listing.Videos.Where(video => video is { Id: not null, Title: not null, IsShort: false, IsUnfinished: false })
            .Select(video => new Show(video.Id!, video.Title!, video.Published, video.Duration ?? 0, IsDateRough: true))
            .ToList();
        var archived = await ArchivedAsync(listed.ConvertAll(video => video.Id), ListFiles.ChannelOf(listing.Head)?.Id);
        return [.. archived.UnionBy(listed, video => video.Id)];
    }

    private async Task<List<Show>> KeepAsync(string channel, List<Show> videos)
    {
        await sql.ExecuteAsync(
            """
            DELETE FROM channel_listings WHERE listed_at < now() - @Freshness;
            INSERT INTO channel_listings VALUES (@channel, @videos, now()) ON CONFLICT DO NOTHING
            """,
            new { channel, Freshness, videos = Sql.ToJson(videos) });
        return videos;
    }
}
