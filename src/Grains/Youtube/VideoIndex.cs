using Lada.Grains.Storage;
using Lada.Grains.Words;

namespace Lada.Grains.Youtube;

/// <summary>
/// Finds videos by their words, newest first. Each silo keeps the order of the videos, and the postings that it has
/// read, in memory for as long as the table video_revision says that nothing has changed.
/// </summary>
internal sealed class VideoIndex(Sql sql)
{
    /// <summary>The title and the channel's name.</summary>
    public static readonly WordIndex Headlines = new("video-headline");

    /// <summary>The headline, tags, chapters and description.</summary>
    public static readonly WordIndex Texts = new("video-text");

    /// <summary>All that its subtitles say.</summary>
    public static readonly WordIndex Speech = new("video-speech");

    private readonly Lock gate = new();
    private (long Revision, Task<Snapshot> Snapshot)? latest;

    /// <returns>The numbers of the first matches, and how many there are in all.</returns>
    public async Task<(int[] Numbers, int Total)> FindAsync(long revision, WordIndex field, Term[] terms, int wanted)
    {
        var snapshot = await SnapshotAt(revision);
        var places = (await field.FindAsync(sql, snapshot.Postings, terms)).Map(snapshot.PlaceByNumber);
        return ([.. places.Ascending().Take(wanted).Select(place => snapshot.NewestFirst[place])], places.Count);
    }

    private Task<Snapshot> SnapshotAt(long revision)
    {
        lock (gate)
        {
            if (latest is not { } known || known.Revision != revision || known.Snapshot.IsFaulted)
            {
                latest = (revision, Task.Run(LoadAsync));
            }

            return latest.Value.Snapshot;
        }
    }

    private async Task<Snapshot> LoadAsync()
    {
        var newestFirst = await sql.FirstAsync<int[]>(
            "SELECT ARRAY(SELECT number FROM videos ORDER BY sort_at DESC, number DESC)") ?? [];
        var placeByNumber = new int[newestFirst.DefaultIfEmpty().Max() + 1];
        Array.Fill(placeByNumber, -1);
        for (var place = 0; place < newestFirst.Length; place++)
        {
            placeByNumber[newestFirst[place]] = place;
        }

        return new Snapshot(newestFirst, placeByNumber, new PostingsCache());
    }

    private sealed record Snapshot(int[] NewestFirst, int[] PlaceByNumber, PostingsCache Postings);
}
