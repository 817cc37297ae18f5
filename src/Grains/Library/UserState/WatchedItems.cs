using System.Collections.Concurrent;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.UserState;

/// <summary>
/// Keeps each profile's ticks and positions in this silo's memory, apart from what all profiles see alike. After a change it reads only the
/// rows that have changed, so a tick drops nothing from any cache.
/// </summary>
internal sealed class WatchedItems(Sql sql)
{
    /// <summary>A JSON object with each profile's revision. A profile that has no state is not in it.</summary>
    public const string Revisions = "SELECT coalesce(json_object_agg(profile, revision), '{}')::text FROM profile_revisions";

    private readonly ConcurrentDictionary<string, Ticks> byProfile = [];

    /// <summary>Tells whether the profile has watched an item, and where it has stopped in it.</summary>
    /// <param name="revision">The profile's, read before this call.</param>
    public async ValueTask<Func<string, (bool Watched, double Position)>> GetAsync(string profile, long revision)
    {
        var ticks = byProfile.GetOrAdd(profile, _ => new Ticks());
        if (ticks.Revision < revision)
        {
            await CatchUpAsync(profile, ticks, revision);
        }

        return item => (ticks.Items.ContainsKey(item), ticks.Positions.GetValueOrDefault(item));
    }

    private async Task CatchUpAsync(string profile, Ticks ticks, long revision)
    {
        await ticks.Turn.WaitAsync();
        try
        {
            if (ticks.Revision >= revision)
            {
                return;
            }

            var changes = await sql.ListAsync<(string Item, bool Watched, double Position)>(
                "SELECT item_id, watched, position FROM user_state WHERE profile = @profile AND revision > @Revision",
                new { profile, ticks.Revision });
            foreach (var change in changes)
            {
                ticks.Set(change.Item, change.Watched);
                ticks.SetPosition(change.Item, change.Position);
            }

            ticks.Revision = revision;
        }
        finally
        {
            ticks.Turn.Release();
        }
    }

    private sealed class Ticks
    {
        public SemaphoreSlim Turn { get; } = new(1);

        /// <summary>A set that may be read while it changes. The values mean nothing.</summary>
        public ConcurrentDictionary<string, bool> Items { get; } = [];

        /// <summary>Only of the items that are under way.</summary>
        public ConcurrentDictionary<string, double> Positions { get; } = [];

        public long Revision { get; set; } = -1;

        public void SetPosition(string item, double position)
        {
            if (position > 0)
            {
                Positions[item] = position;
            }
            else
            {
                Positions.TryRemove(item, out _);
            }
        }

        public void Set(string item, bool watched)
        {
            if (watched)
            {
                Items[item] = true;
            }
            else
            {
                Items.TryRemove(item, out _);
            }
        }
    }
}
