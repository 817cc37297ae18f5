using Lada.Grains.Library.UserState;

namespace Lada.Grains.Features.Series;

/// <summary>One profile's ticks in one series, by item.</summary>
internal sealed class Ticks(Dictionary<string, ItemState> states)
{
    public DateTime? LastSeenAt => states.Values.SelectMany(state => new[] { state.MarkedAt, state.PlayedAt }).Max();

    public bool HasWatched(Episode episode) => StateOf(episode).Watched;

    /// <summary>True if its tick is the last that was set or cleared in the series.</summary>
    public bool IsLatest(Episode episode)
    {
        var state = StateOf(episode);
        return state.Watched && states.Values.All(other => !(other.MarkedAt > state.MarkedAt));
    }

    /// <summary>
    /// The first unwatched episode from the one that was marked last. Someone who is watching it all again gets simply the
    /// following one.
    /// </summary>
    public Episode? NextOf(IEnumerable<Episode> inOrder)
    {
        var episodes = inOrder.ToList();
        if (episodes.MaxBy(episode => StateOf(episode).MarkedAt ?? DateTime.MinValue) is not { } latest)
        {
            return null;
        }

        var onward = episodes.SkipWhile(episode => !ReferenceEquals(episode, latest)).Where(episode => !episode.File.Missing).ToList();
        return onward.Find(episode => !HasWatched(episode))
            ?? onward.Find(episode => StateOf(latest).IsRepeat && episode.File.Item != latest.File.Item);
    }

    /// <summary>The episode that was left half-way, unless one has been finished or marked since.</summary>
    public Episode? UnderWayOf(IEnumerable<Episode> episodes)
    {
        var all = episodes.ToList();
        var lastMark = all.Max(episode => StateOf(episode).MarkedAt) ?? DateTime.MinValue;
        return all
            .Where(episode => !episode.File.Missing && StateOf(episode) is { Position: > 0 } state && state.PlayedAt > lastMark)
            .MaxBy(episode => StateOf(episode).PlayedAt);
    }

    public ItemState StateOf(Episode episode) => states.GetValueOrDefault(episode.File.Item, ItemState.Untouched);
}
