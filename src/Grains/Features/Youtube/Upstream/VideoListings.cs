using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Upstream;

/// <summary>Records which videos a source's list names, which of those its rules want, and which have left it.</summary>
internal sealed class VideoListings(ArchivedVideos archived, Sql sql)
{
    private const string NoteWanted =
        """
        DELETE FROM source_items WHERE source = @source AND item_id = ANY(@unwanted);
        INSERT INTO source_items SELECT DISTINCT @source, unnest(@wanted::text[]) ON CONFLICT DO NOTHING
        """;

    // A restricted video that is not here yet gets no row, so that it counts as still there once it is made public and downloaded.
    private const string NoteAvailability =
        $"""
        {UpstreamStore.NoteNamed};
        DELETE FROM upstream_items WHERE item_id = ANY(@closed) AND NOT is_gone AND NOT is_refused;
        {UpstreamStore.NoteRefused};
        {UpstreamStore.NoteGone}
        """;

    private const string NoteStates =
        """
        INSERT INTO listed_videos (source, item_id, state)
        SELECT @source, item, state FROM (
            SELECT unnest(@named::text[]), 'listed' UNION SELECT unnest(@closed::text[]), 'closed'
        ) AS said (item, state)
        WHERE NOT EXISTS (SELECT FROM listed_videos l WHERE (l.source, l.item_id, l.state) = (@source, item, said.state))
        ON CONFLICT (source, item_id) DO UPDATE SET state = excluded.state, asked_at = NULL
        """;

    // The channel's own videos count too, since an archive can be older than its subscription. A video stops counting as still
    // there at the moment that it leaves. What the site says about it afterwards holds, although the list goes on lacking it.
    private const string NoteAbsences =
        $"""
        WITH expected (item) AS (
            SELECT item_id FROM listed_videos WHERE @isWhole AND source = @source
            UNION SELECT item_id FROM source_items WHERE @isWhole AND source = @source
            UNION SELECT {VideoItems.OfV} FROM videos v WHERE @isWhole AND channel_id = @channel
            UNION SELECT unnest(@skipped::text[])
        ), lacking AS (
            SELECT item FROM expected
            EXCEPT SELECT unnest(@named::text[] || @closed::text[])
            EXCEPT SELECT item_id FROM listed_videos WHERE source = @source AND state = 'absent'
        ), departed AS (
            INSERT INTO listed_videos (source, item_id, state) SELECT @source, item, 'absent' FROM lacking
            ON CONFLICT (source, item_id) DO UPDATE SET state = excluded.state, asked_at = NULL
        )
        DELETE FROM upstream_items WHERE item_id IN (SELECT item FROM lacking) AND NOT is_gone AND NOT is_refused
        """;

    /// <param name="channel">The channel whose list it is, if any.</param>
    /// <param name="earlier">For a list of only the newest entries, what the last call has returned. Null for a whole list.</param>
    /// <returns>The newest items of each tab, in their order.</returns>
    public async Task<List<string[]>> NoteAsync(string source, VideoRules rules, Listing listing, string? channel, List<string[]>? earlier)
    {
        var withdrawn = listing.Tabs.SelectMany(tab => tab.Withdrawn).ToList();
        var (findings, ids) = await JudgeAsync(source, rules, listing.Videos, withdrawn);
        findings = findings with
        {
            Channel = channel,
            IsWhole = earlier is null && !listing.IsEmpty,
            Skipped = [.. earlier?.SelectMany(tab => SkippedIn(tab, findings.Named)) ?? []],
        };
        await sql.ExecuteAsync($"{UpstreamStore.Lock}; {NoteWanted}; {NoteAvailability}; {NoteStates}; {NoteAbsences}", findings);
        return [.. listing.Tabs.Where(tab => tab.IsNewestFirst).Select(tab => ItemsOf(tab.Videos.Take(YoutubeSource.NewestListed), ids))];
    }

    /// <summary>For a list that has passed for a video in the source's own list.</summary>
    public async Task NoteInnerAsync(string source, VideoRules rules, List<RemoteVideo> videos)
    {
        var (findings, _) = await JudgeAsync(source, rules, videos, withdrawn: []);
        await sql.ExecuteAsync($"{UpstreamStore.Lock}; {NoteWanted}; {NoteAvailability}", findings);
    }

    /// <summary>The list is empty or no longer there. That marks no video as gone, but none counts as still there either.</summary>
    public Task NoteLostAsync(string source) =>
        sql.ExecuteAsync($"{UpstreamStore.Lock}; {NoteAbsences}", new Findings(source) { IsWhole = true });

    /// <summary>True while all of a source's videos are absent, so that only a full check can bring them back.</summary>
    public Task<bool> IsLostAsync(string source) => sql.FirstAsync<bool>(
        """
        SELECT EXISTS (SELECT FROM listed_videos WHERE source = @source)
            AND NOT EXISTS (SELECT FROM listed_videos WHERE source = @source AND state <> 'absent')
        """,
        new { source });

    // New uploads push the oldest entries out of a short list. One that is lacking although an older one is listed has left.
    private static IEnumerable<string> SkippedIn(string[] earlierTab, string[] named) =>
        earlierTab.Take(Array.FindLastIndex(earlierTab, named.Contains)).Except(named);

    private async Task<(Findings Findings, Dictionary<RemoteVideo, string> Ids)> JudgeAsync(
        string source, VideoRules rules, List<RemoteVideo> videos, List<RemoteVideo> withdrawn)
    {
        List<RemoteVideo> all = [.. videos, .. withdrawn];
        var here = await archived.FindAsync(all);
        var ids = await WithFutureIdsAsync(all, here);
        var restricted = videos.FindAll(video => video.IsRestricted);
        var closed = ItemsOf([.. restricted, .. withdrawn], ids);
        var wanted = ItemsOf(videos.Where(video => rules.Objection(video, isListed: true) is null), ids);
        var listed = ItemsOf(videos, ids);
        var findings = new Findings(source)
        {
            Named = [.. listed.Except(closed)],
            Closed = closed,
            Refused = ItemsOf(restricted, here),
            Gone = ItemsOf(withdrawn, here),
            Wanted = wanted,
            Unwanted = [.. listed.Except(wanted)],
        };
        return (findings, ids);
    }

    // A video that is not here yet will get the site's id, unless a video of another site has that already.
    private async Task<Dictionary<RemoteVideo, string>> WithFutureIdsAsync(List<RemoteVideo> videos, Dictionary<RemoteVideo, string> here)
    {
        var coming = videos.FindAll(video => video.Id is not null && !here.ContainsKey(video));
        var taken = await sql.ListAsync<string>(
            "SELECT id FROM videos WHERE id = ANY(@ids)", new { ids = coming.ConvertAll(video => Ids.From(video.Id!)) });
        var ids = new Dictionary<RemoteVideo, string>(here);
        foreach (var video in coming)
        {
            var id = Ids.From(video.Id!);
            ids[video] = taken.Contains(id) ? Ids.Distinguish(id, video.Site ?? "") : id;
        }

        return ids;
    }

    private static string[] ItemsOf(IEnumerable<RemoteVideo> videos, Dictionary<RemoteVideo, string> ids) =>
        [.. videos.Where(ids.ContainsKey).Select(video => VideoItems.ItemOf(ids[video]))];

    /// <summary>The arguments of the statements above. Each array holds the ids of items.</summary>
    private sealed record Findings(string Source)
    {
        public string? Channel { get; init; }

        /// <summary>Whatever the list does not name is absent.</summary>
        public bool IsWhole { get; init; }

        /// <summary>Absent from a list that is not whole.</summary>
        public string[] Skipped { get; init; } = [];

        /// <summary>Listed for anyone to download.</summary>
        public string[] Named { get; init; } = [];

        /// <summary>Listed as restricted, private or deleted.</summary>
        public string[] Closed { get; init; } = [];

        /// <summary>The restricted ones that the archive has.</summary>
        public string[] Refused { get; init; } = [];

        /// <summary>The private and deleted ones that the archive has.</summary>
        public string[] Gone { get; init; } = [];

        public string[] Wanted { get; init; } = [];

        public string[] Unwanted { get; init; } = [];
    }
}
