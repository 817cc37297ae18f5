using System.Globalization;
using Dapper;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Decides which video each find is. Files with one id are one video, unless it may be only a word in their names.</summary>
internal sealed class VideoIdentities(NpgsqlConnection database, ArchiveFiles archive)
{
    private const double SameLength = 1;

    // A forgotten video has no row in videos, but its item and its marks are still there.
    private const string Holders =
        $"""
        SELECT asked.id, v.origin, v.described IS TRUE AS described, i.duration, coalesce(v.play_path, f.path) AS path, f.fingerprint,
            v.id IS NULL AS is_forgotten
        FROM unnest(@ids, @items) AS asked (id, item) JOIN items i ON i.id = asked.item LEFT JOIN videos v ON v.id = asked.id,
            LATERAL (SELECT path, fingerprint FROM files WHERE item_id = i.id ORDER BY path <> v.play_path, state LIMIT 1) f
        """;

    private const string Lookalikes =
        $"""
        {KnownFile.Select} WHERE {FileTable.IsInLibrary} AND id = ANY(ARRAY(
            SELECT id FROM files WHERE fingerprint = ANY(@fingerprints) UNION SELECT id FROM files WHERE path = ANY(@paths)))
        """;

    private readonly HashSet<string> followed = [];
    private Dictionary<string, Holder> holders = [];
    private List<KnownFile> lookalikes = [];

    public async Task<List<FoundVideo>> SettleAsync(List<FoundVideo> videos)
    {
        await LoadAsync(videos);
        return videos.ConvertAll(video =>
        {
            var settled = Settle(video);
            var holder = holders.GetValueOrDefault(settled.Id);
            if (holder is null or { IsForgotten: true } || (video.Facts.Described && !holder.Described))
            {
                var file = video.Files[0].Traits;
                holders[settled.Id] = new Holder(
                    settled.Id, video.Facts.Origin, video.Facts.Described, video.Facts.Duration, file.Path, file.Fingerprint, false);
            }

            return settled;
        });
    }

    private static string FallbackId(FoundVideo video) =>
        Ids.Distinguish(video.Id, video.Facts.Origin ?? video.Facts.Duration.ToString("0", CultureInfo.InvariantCulture));

    // Two sites can use the same id.
    private static bool IsFromElsewhere(Holder holder, FoundVideo video)
    {
        if (holder.IsForgotten || video.Files.Exists(file => file.Traits.Path == holder.Path))
        {
            return false;
        }

        var facts = video.Facts;
        return holder.Described || facts.Described
            ? holder.Origin is not null && facts.Origin is not null && holder.Origin != facts.Origin
            : holder.Duration > 0 && facts.Duration > 0 && Math.Abs(holder.Duration - facts.Duration) > SameLength;
    }

    // "Whales [Documentary]" and "Bees [Documentary]" share only a word.
    private bool IsSameWork(Holder holder, FoundVideo video)
    {
        var key = video.Files[0].Key;
        var stem = VideoNames.Split(ArchivePath.Name(holder.Path)).Stem;
        var isBeside = ArchivePath.Parent(holder.Path) == key.Folder && stem == key.Item;
        var hasItsBytes = holder.Fingerprint != 0 && video.Files.Exists(file => file.Traits.Fingerprint == holder.Fingerprint);
        return holder.Described || hasItsBytes || (isBeside && CopiesOf(video) is []);
    }

    private async Task LoadAsync(List<FoundVideo> videos)
    {
        var files = videos.Where(video => video.Facts.IdSource != IdSource.Certain).SelectMany(video => video.Files).ToList();
        if (files.Count > 0)
        {
            var rows = await database.QueryAsync<KnownFile>(Lookalikes, new
            {
                library = VideoItems.Library,
                fingerprints = files.Select(file => file.Traits.Fingerprint).Where(fingerprint => fingerprint != 0).ToArray(),
                paths = files.ConvertAll(file => file.Traits.Path),
            });
            lookalikes = KnownFile.LatestFirst(rows);
        }

        var ids = videos.SelectMany(video => new[] { video.Id, FallbackId(video) })
            .Union(lookalikes.Where(file => file.Variant is null || file.State == FileState.Replaced)
                .Select(file => VideoItems.VideoOf(file.ItemId)))
            .ToList();
        var found = await database.QueryAsync<Holder>(Holders, new { ids, items = ids.ConvertAll(VideoItems.ItemOf) });
        holders = found.ToDictionary(holder => holder.Id);
    }

    private FoundVideo Settle(FoundVideo video)
    {
        if (video.Facts.IdSource == IdSource.Certain)
        {
            var fallback = FallbackId(video);
            var clashes = holders.ContainsKey(fallback)
                || (holders.TryGetValue(video.Id, out var holder) && IsFromElsewhere(holder, video));
            return clashes ? video with { Id = fallback } : video;
        }

        var own = lookalikes.Find(known => known.State != FileState.Replaced && video.Files.Exists(file => LiesAt(known, file.Traits)));
        if (own is not null)
        {
            return InItsPlace(video, own);
        }

        if (FindMoved(video) is { } moved)
        {
            return video with { Id = VideoItems.VideoOf(moved.ItemId) };
        }

        var isTaken = video.Facts.IdSource == IdSource.Doubtful
            && holders.TryGetValue(video.Id, out var other) && !IsSameWork(other, video);
        return isTaken ? Apart(video) : video;
    }

    private static bool LiesAt(KnownFile known, FileTraits file) =>
        known.Path == file.Path && (known.HasBytesOf(file) || known.Fingerprint == 0);

    // An earlier release has taken all files with one word in their names for one video. The one that it played keeps the id.
    private FoundVideo InItsPlace(FoundVideo video, KnownFile own)
    {
        var id = VideoItems.VideoOf(own.ItemId);
        var wasWronglyMerged = own.Variant is null && video.Facts.IdSource == IdSource.Doubtful && !IsSameWork(holders[id], video);
        return wasWronglyMerged ? Apart(video) with { SeparatedFrom = id } : video with { Id = id };
    }

    private static FoundVideo Apart(FoundVideo video) =>
        video with { Id = Ids.Distinguish(video.Id, $"{video.Files[0].Traits.Fingerprint} {video.Files[0].Key.Item}") };

    // A known video's bytes have left their place. Where several have, the one that the name hints at is meant.
    private KnownFile? FindMoved(FoundVideo video)
    {
        var copies = CopiesOf(video).FindAll(known => !followed.Contains(known.Id));
        var named = VideoItems.ItemOf(video.Id);
        var moved = copies.Find(known => known.ItemId == named)
            ?? copies.Find(known => known.State != FileState.Replaced && !known.IsInPlace(archive))
            ?? (copies.TrueForAll(known => known.State == FileState.Replaced) ? copies.Find(WasDropped) : null);
        if (moved is not null)
        {
            followed.Add(moved.Id);
        }

        return moved;
    }

    private List<KnownFile> CopiesOf(FoundVideo video) =>
        lookalikes.FindAll(known => video.Files.Exists(file => known.HasBytesOf(file.Traits)));

    // Its video was taken for a wrong guess, because other bytes came to lie in its place.
    private bool WasDropped(KnownFile file) => holders[VideoItems.VideoOf(file.ItemId)].IsForgotten;

    /// <summary>The video that has an id, and its main file.</summary>
    private sealed record Holder(
        string Id, string? Origin, bool Described, double Duration, string Path, long Fingerprint, bool IsForgotten);
}
