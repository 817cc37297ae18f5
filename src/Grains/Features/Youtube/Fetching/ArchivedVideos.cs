using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>Where a video's files are, and where it came from. Stored as JSON with the downloads that add to it.</summary>
/// <param name="Stem">What the names of its files begin with.</param>
internal sealed record VideoPlace(string Id, string Title, string Url, string Folder, string Stem, bool IsOnYoutube)
{
    public Uri Address() => new(Url);
}

/// <summary>What the archive has, as far as fetching needs to know.</summary>
internal sealed class ArchivedVideos(Sql sql)
{
    /// <param name="countsMissing">A video that someone has deleted does not come back by itself.</param>
    public async Task<HashSet<RemoteVideo>> AmongAsync(List<RemoteVideo> videos, bool countsMissing)
    {
        // A video whose id another site has too is known under a second one.
        var ids = videos.Where(video => video.Id is not null).SelectMany(video => IdsOf(video)).ToArray();
        var rows = (await sql.ListAsync<Known>(
            "SELECT id, origin, channel_id FROM videos WHERE id = ANY(@ids) AND (@countsMissing OR NOT missing)",
            new { ids, countsMissing })).ToDictionary(row => row.Id);
        return
        [
            .. videos.Where(video =>
                video.Id is not null && IdsOf(video).Any(id => rows.TryGetValue(id, out var row) && IsSame(row, video))),
        ];
    }

    public Task<bool> HasChannelInfoAsync(string id) =>
        sql.FirstAsync<bool>("SELECT folder IS NOT NULL FROM channels WHERE id = @id", new { id });

    /// <summary>Those that can be asked about again: all, or those of a channel, or one.</summary>
    public async Task<List<(VideoPlace Place, int Width, int Height, bool HasCopy)>> ListAsync(string? channel, string? video)
    {
        var rows = await sql.ListAsync<(
            string Id,
            string Title,
            string Site,
            string? Url,
            string Folder,
            string Item,
            int Width,
            int Height,
            bool HasCopy)>(
            $"""
            SELECT v.id, v.title, {YoutubeSql.Site}, d.details::json ->> 'source_url', f.folder, f.scan_item, v.width, v.height,
                EXISTS (SELECT FROM {VideoItems.FilesOfV} AND copy_height = 1080)
            FROM videos v JOIN video_details d USING (id),
                LATERAL (SELECT folder, scan_item FROM {VideoItems.FilesOfV} ORDER BY {YoutubeSql.FullestFileFirst} LIMIT 1) f
            WHERE v.channel_id = coalesce(@channel, v.channel_id) AND v.id = coalesce(@video, v.id) ORDER BY v.sort_at DESC
            """,
            new { channel, video });
        return
        [
            .. from row in rows
            let url = row.Url ?? (row.Site == "youtube" ? YoutubeLink.WatchAddress(row.Id).AbsoluteUri : null)
            where url is not null
            let place = new VideoPlace(row.Id, row.Title, url, row.Folder, row.Item, row.Site == "youtube" || YoutubeLink.IsVideoId(row.Id))
            select (place, row.Width, row.Height, row.HasCopy),
        ];
    }

    /// <summary>All channels or one, with the place of their own info.json if they have one.</summary>
    public Task<List<(string Id, string Title, string? Folder, string? Item)>> ChannelsAsync(string? channel) =>
        sql.ListAsync<(string, string, string?, string?)>(
            "SELECT id, title, folder, item FROM channels WHERE id = coalesce(@channel, id) ORDER BY title_key", new { channel });

    private static string[] IdsOf(RemoteVideo video) => [Ids.From(video.Id!), Ids.Distinguish(Ids.From(video.Id!), video.Site ?? "")];

    // YouTube's ids are too random to be met by chance, whichever mirror or extractor they came through.
    private static bool IsSame(Known row, RemoteVideo video) =>
        video.Site?.StartsWith("page:", StringComparison.Ordinal) == true
            ? row.Origin == video.Site
            : YoutubeLink.IsVideoId(row.Id)
                || row.Origin == video.Site
                || (video.ChannelId is { } channel && row.ChannelId == Ids.From(channel));

    private sealed record Known(string Id, string? Origin, string ChannelId);
}
