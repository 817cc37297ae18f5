using Dapper;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.UserState;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Writes the items of videos, and their files.</summary>
internal sealed class VideoFileStore(NpgsqlConnection database, ArchiveFiles archive)
{
    /// <summary>Makes or updates the items of the videos with the ids @ids.</summary>
    public const string SumUpItems =
        $"""
        INSERT INTO items (id, kind, library, parent, title, duration)
        SELECT {VideoItems.OfV}, '{ItemKinds.Video}', '{VideoItems.Library}', channel_id, title, duration FROM videos v WHERE id = ANY(@ids)
        ON CONFLICT (id) DO UPDATE SET parent = excluded.parent, title = excluded.title, duration = excluded.duration, merged_into = NULL
        """;

    // VideoSuccession needs to know that a new video lies where another has lain. A copy of a third one does not count.
    private const string NoteOrigins =
        """
        UPDATE items i SET origin = former.item_id
        FROM unnest(@items, @paths) AS arrived (item, path) JOIN files former USING (path)
        WHERE i.id = arrived.item AND former.id = ANY(@lost) AND (i.id = ANY(@described) OR NOT EXISTS (
            SELECT FROM files own JOIN files copy USING (fingerprint) WHERE own.item_id = i.id AND copy.item_id <> i.id))
        """;

    // These were merged into the video that took their place. Now their own bytes are back, and are not that video's.
    private const string WronglyMerged =
        """
        SELECT id, merged_into FROM items i WHERE id = ANY(@items) AND merged_into IS NOT NULL AND NOT EXISTS (
            SELECT FROM files own JOIN files heir USING (fingerprint) WHERE own.item_id = i.id AND heir.item_id = i.merged_into)
        """;

    /// <param name="videos">They have their rows in the table videos.</param>
    /// <param name="lost">The ids of the files that have just been marked as missing.</param>
    public async Task WriteAsync(List<FoundVideo> videos, List<string> lost)
    {
        var ids = videos.Select(video => video.Id).Distinct().ToList();
        var rows = await database.QueryAsync<KnownFile>(
            $"{KnownFile.Select} WHERE item_id = ANY(@items)", new { items = ids.ConvertAll(VideoItems.ItemOf) });
        var known = KnownFile.LatestFirst(rows).ToLookup(file => file.ItemId);
        var files = videos.GroupBy(video => VideoItems.ItemOf(video.Id), video => video.Files)
            .SelectMany(item => Place(item.Key, [.. item.SelectMany(some => some)], [.. known[item.Key]]))
            .ToList();
        await FileTable.WriteAsync(database, VideoItems.Library, files);
        var returned = known.Select(item => item.Key).ToList();
        foreach (var (item, heir) in await database.QueryAsync<(string, string)>(WronglyMerged, new { items = returned }))
        {
            await ItemMarks.TakeBackAsync(database, item, heir);
        }

        await database.ExecuteAsync(SumUpItems, new { ids });

        var arrived = files.ConvertAll(file => file.Placed.File).FindAll(file => !known.Contains(file.ItemId));
        if (lost.Count > 0 && arrived.Count > 0)
        {
            await database.ExecuteAsync(NoteOrigins, new
            {
                items = arrived.ConvertAll(file => file.ItemId),
                paths = arrived.ConvertAll(file => file.Path),
                described = videos.Where(video => video.Facts.Described).Select(video => VideoItems.ItemOf(video.Id)).ToArray(),
                lost,
            });
        }

        foreach (var video in videos.Where(video => video.SeparatedFrom is not null))
        {
            await ItemMarks.CopyAsync(database, VideoItems.ItemOf(video.SeparatedFrom!), VideoItems.ItemOf(video.Id), DateTime.UnixEpoch);
        }
    }

    // A file takes the row that its video has at its path, or else that of the same bytes if they have left their place.
    private List<(FoundFile Found, Placement Placed)> Place(string item, List<FoundFile> files, List<KnownFile> known)
    {
        var formers = files.ConvertAll(file => Take(known, other => other.Path == file.Traits.Path && other.State != FileState.Replaced));
        var now = DateTime.UtcNow;
        var placed = new List<(FoundFile, Placement)>();
        foreach (var (file, atItsPath) in files.Zip(formers))
        {
            var former = atItsPath ?? Take(known, other => other.HasBytesOf(file.Traits) && !other.IsInPlace(archive));
            var row = former?.Following(file.Traits, now)
                ?? new KnownFile(file.Traits) { Id = FileTable.RandomId(), ItemId = item, JoinedAt = now };
            placed.Add((file, new Placement(row, former)));
        }

        return placed;
    }

    private static KnownFile? Take(List<KnownFile> known, Predicate<KnownFile> fits)
    {
        var first = known.Find(fits);
        if (first is not null)
        {
            known.Remove(first);
        }

        return first;
    }
}
