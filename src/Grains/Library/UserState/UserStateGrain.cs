using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.UserState;

internal enum StateChange
{
    Stored,
    NoSuchItem,

    /// <summary>The position lies far beyond the item's end.</summary>
    BeyondEnd,
}

/// <summary>Changes a profile's state of any item. Each change is stored before its answer.</summary>
[Alias("user-state")]
internal interface IUserStateGrain : IGrainWithStringKey
{
    /// <param name="position">In seconds.</param>
    [Alias("progress"), Repeatable]
    Task<StateChange> ReportProgressAsync(string profile, string item, double position);

    [Alias("watched"), Repeatable]
    Task<StateChange> SetWatchedAsync(string profile, string item, bool watched);

    [Alias("favorite"), Repeatable]
    Task<StateChange> SetFavoriteAsync(string profile, string item, bool favorite);

    /// <summary>
    /// A player has fetched a file of that library from its start. Nobody waits for this, so a file plays even with the database away.
    /// </summary>
    [Alias("started"), OneWay]
    Task NoteStartedAsync(string profile, string library, string path);
}

/// <summary>A profile's changes take turns in the database, so any silo can make them with no call to another.</summary>
[GrainType("user-state"), StatelessWorker(4)]
internal sealed class UserStateGrain(Sql sql, UserStateStore states) : Grain, IUserStateGrain
{
    // A length can be a poor estimate, so only a position that is beyond all doubt is refused.
    private const double SlackSeconds = 60;

    public async Task<StateChange> ReportProgressAsync(string profile, string item, double position)
    {
        if (await FindDurationAsync(item) is not { } duration)
        {
            return StateChange.NoSuchItem;
        }

        var farthest = duration > 0 ? (2 * duration) + SlackSeconds : Chapter.LongestDuration;
        if (position > farthest)
        {
            return StateChange.BeyondEnd;
        }

        await states.ChangeAsync(profile, [item], (state, now) => state.AfterProgress(position, duration, now));
        return StateChange.Stored;
    }

    public Task<StateChange> SetWatchedAsync(string profile, string item, bool watched) =>
        ChangeAsync(profile, item, (state, now) => state.WithWatched(watched, now));

    public Task<StateChange> SetFavoriteAsync(string profile, string item, bool favorite) =>
        ChangeAsync(profile, item, (state, now) => state.WithFavorite(favorite, now));

    public async Task NoteStartedAsync(string profile, string library, string path)
    {
        var item = await sql.FirstAsync<string>(
            "SELECT item_id FROM files WHERE path = @path AND library || '' = @library AND state = 'present'", new { path, library });
        if (item is not null)
        {
            await states.ChangeAsync(profile, [item], (state, now) => state.AfterStart(now));
        }
    }

    private async Task<StateChange> ChangeAsync(string profile, string item, Func<ItemState, DateTime, ItemState> change)
    {
        if (await FindDurationAsync(item) is null)
        {
            return StateChange.NoSuchItem;
        }

        await states.ChangeAsync(profile, [item], change);
        return StateChange.Stored;
    }

    private Task<double?> FindDurationAsync(string item) => sql.FirstAsync<double?>(
        "SELECT duration FROM items WHERE id = (SELECT coalesce(merged_into, id) FROM items WHERE id = @item)", new { item });
}
