using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube;

/// <param name="Videos">Changes when videos come, go or are read again; in a long scan only every few seconds.</param>
/// <param name="Cards">Changes with anything that a list shows to all alike, such as a channel's name.</param>
internal readonly record struct Revision(long Videos, long Cards, bool HasSpeech, Dictionary<string, long> Profiles)
{
    /// <summary>Changes with that profile's own state.</summary>
    public long OfProfile(string profile) => Profiles.GetValueOrDefault(profile);
}

/// <summary>
/// Tells whether what this silo remembers of the videos still holds. Those who ask during a query share the next one, so each
/// sees the changes that were made before it asked, and a busy silo sends few queries.
/// </summary>
internal sealed class Revisions(Sql sql, TimeProvider time)
{
    private const string Query =
        $"""
        SELECT revision, revision - in_bulk, (SELECT coalesce(sum(revision), 0)::bigint FROM card_revisions), EXISTS (TABLE transcripts),
            ({WatchedItems.Revisions})
        FROM video_revision
        """;

    // Following each of a long scan's batches would make nearly every search read the order of all videos anew.
    private static readonly TimeSpan BulkLag = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private Task latest = Task.CompletedTask;
    private Task<Revision>? waiting;
    private (long Videos, long Urgent, long Since) followed = (-1, -1, 0);

    public Task<Revision> ReadAsync()
    {
        lock (gate)
        {
            if (waiting is null)
            {
                latest = waiting = ReadAfterAsync(latest);
            }

            return waiting;
        }
    }

    private async Task<Revision> ReadAfterAsync(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (gate)
        {
            waiting = null;
        }

        var (videos, urgent, cards, hasSpeech, profiles) = await sql.FirstAsync<(long, long, long, bool, string)>(Query);
        if (videos != followed.Videos && (urgent != followed.Urgent || time.GetElapsedTime(followed.Since) > BulkLag))
        {
            followed = (videos, urgent, time.GetTimestamp());
        }

        return new Revision(followed.Videos, cards, hasSpeech, Sql.FromJson<Dictionary<string, long>>(profiles));
    }
}
