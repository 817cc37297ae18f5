using Lada.Grains.Features.Youtube.Scanning;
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
    // A site rounds a length to seconds, and the file's sound can run a little longer.
    private const double SameLength = 2;

    // A deleted video counts as a missing one, until an admin allows it to be fetched again.
    private const string KnownVideos =
        $"""
        (SELECT id, origin, channel_id, folder_channel, title, duration, published, missing FROM videos
            UNION ALL SELECT *, true FROM deleted_videos v WHERE {IsDeletedV})
        """;

    private const string IsDeletedV =
        $"""
        NOT EXISTS (SELECT FROM videos WHERE id = v.id)
            AND EXISTS (SELECT FROM files WHERE item_id = {VideoItems.OfV} AND state = 'deleted')
        """;

    /// <summary>True if an admin or a retention rule has deleted it. What was queued for it must then add nothing.</summary>
    public Task<bool> IsDeletedAsync(string id) =>
        sql.FirstAsync<bool>($"SELECT true FROM deleted_videos v WHERE id = @id AND {IsDeletedV}", new { id });

    public Task<int> CountDeletedAsync(string[] ids) =>
        sql.FirstAsync<int>($"SELECT count(*)::int FROM deleted_videos v WHERE id = ANY(@ids) AND {IsDeletedV}", new { ids });

    /// <summary>Those of the videos that the archive has.</summary>
    /// <param name="countsMissing">A video that someone has deleted does not come back by itself.</param>
    /// <param name="root">The one library that counts; null for the whole archive.</param>
    public async Task<HashSet<RemoteVideo>> AmongAsync(List<RemoteVideo> videos, bool countsMissing, string? root = null) =>
        await AmongAsync(await FindAsync(videos), countsMissing, root);

    /// <summary>The same for what <see cref="FindAsync"/> has found.</summary>
    public async Task<HashSet<RemoteVideo>> AmongAsync(Dictionary<RemoteVideo, string> found, bool countsMissing, string? root)
    {
        // A file that was deleted from one library counts as replaced while another library has the video.
        var present = await sql.ListAsync<string>(
            $"""
            SELECT id FROM {KnownVideos} v WHERE id = ANY(@ids)
                AND CASE WHEN @root::text IS NULL THEN @countsMissing OR NOT missing
                ELSE EXISTS (SELECT FROM files WHERE item_id = {VideoItems.OfV} AND starts_with(path, @root || '/')
                    AND (state = 'present' OR (@countsMissing AND state <> 'hidden'))) END
            """,
            new { ids = found.Values.ToArray(), countsMissing, root });
        var counted = present.ToHashSet();
        return [.. found.Where(video => counted.Contains(video.Value)).Select(video => video.Key)];
    }

    /// <summary>The ids under which the archive knows these videos, missing and deleted ones too.</summary>
    public async Task<Dictionary<RemoteVideo, string>> FindAsync(List<RemoteVideo> videos)
    {
        var identified = videos.Where(video => video.Id is not null).Distinct().ToList();
        var rows = await sql.ListAsync<Known>(
            $"SELECT id, origin, channel_id FROM {KnownVideos} v WHERE id = ANY(@ids)",
            new { ids = identified.SelectMany(IdsOf).ToArray() });
        var byId = rows.ToDictionary(row => row.Id);
        var found = new Dictionary<RemoteVideo, string>();
        ILookup<string, Nameless>? nameless = null;
        foreach (var video in identified)
        {
            var id = IdsOf(video).FirstOrDefault(one => byId.TryGetValue(one, out var row) && IsSame(row, video));
            if (id is null && video.Title is not null)
            {
                nameless ??= await ListNamelessAsync();
                id = nameless[Folding.Letters(video.Title)].FirstOrDefault(row => IsSame(row, video))?.Id;
            }

            if (id is not null)
            {
                found[video] = id;
            }
        }

        return found;
    }

    /// <param name="root">The one library that counts; null for the whole archive.</param>
    public Task<bool> HasChannelInfoAsync(string id, string? root) => sql.FirstAsync<bool>(
        """
        SELECT true FROM channel_folders
        WHERE channel_id = @id AND NOT is_show AND (@root::text IS NULL OR starts_with(folder || '/', @root || '/'))
        """,
        new { id, root });

    /// <summary>The folders that hold the videos or the info.json of each channel, or of one.</summary>
    public async Task<ILookup<string, string>> FoldersOfChannelsAsync(string? channel)
    {
        var rows = await sql.ListAsync<(string Channel, string Folder)>(
            $"""
            SELECT channel_id, f.folder FROM videos v JOIN files f ON f.item_id = {VideoItems.OfV}
                AND f.state = 'present'
            WHERE channel_id = coalesce(@channel, channel_id)
            UNION SELECT channel_id, folder FROM channel_folders WHERE channel_id = coalesce(@channel, channel_id)
            ORDER BY 2
            """,
            new { channel });
        return rows.ToLookup(row => row.Channel, row => row.Folder);
    }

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

    private async Task<ILookup<string, Nameless>> ListNamelessAsync()
    {
        var rows = await sql.ListAsync<Nameless>(
            $"""
            SELECT id, title, duration, published, channel_id,
                coalesce(folder_channel = channel_id, false) AS is_channel_guessed
            FROM {KnownVideos} v WHERE id LIKE '{UndescribedVideo.MadeUpPrefix}%' AND published IS NOT NULL
            """);
        return rows.ToLookup(row => Folding.Letters(row.Title));
    }

    // A list's date is that of the upload, or later.
    private static bool IsSame(Nameless row, RemoteVideo video) =>
        Folding.Letters(row.Title).Length > 0
        && video.Duration is { } duration && Math.Abs(row.Duration - duration) <= SameLength
        && !(DateOnly.FromDateTime(row.Published) > video.Published?.AddDays(1))
        && (row.IsChannelGuessed || row.ChannelId == Ids.From(video.ChannelId ?? ""));

    // A video whose id another site has too is known under a second one.
    private static string[] IdsOf(RemoteVideo video) => [Ids.From(video.Id!), Ids.Distinguish(Ids.From(video.Id!), video.Site ?? "")];

    // YouTube's ids are too random to be met by chance, whichever mirror or extractor they came through.
    private static bool IsSame(Known row, RemoteVideo video) =>
        video.Site?.StartsWith("page:", StringComparison.Ordinal) == true
            ? row.Origin == video.Site
            : YoutubeLink.IsVideoId(row.Id)
                || row.Origin == video.Site
                || (video.ChannelId is { } channel && row.ChannelId == Ids.From(channel));

    private sealed record Known(string Id, string? Origin, string ChannelId);

    /// <summary>A video whose files give its title and date, but no id.</summary>
    private sealed record Nameless(
        string Id, string Title, double Duration, DateTime Published, string ChannelId, bool IsChannelGuessed);
}
