using CsCheck;
using Lada.Grains.Library.UserState;

namespace Lada.Tests.Library.UserState;

[Fast]
public class ItemStateTests
{
    private const double Length = 100;

    private static readonly DateTime Start = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    // A number is a position that a player reports.
    private static readonly Gen<string[]> Steps =
        Properties.OneOf("0", "10", "89", "90", "100", "start", "tick", "untick", "favor", "disfavor").Array[0, 8];

    [Theory]
    [InlineData("10", 10, false, 0)]
    [InlineData("10 89.9", 89.9, false, 0)]
    [InlineData("10 90", 0, true, 1)]
    [InlineData("10 90 95 100", 0, true, 1)]
    [InlineData("95 10", 10, true, 1)]
    [InlineData("95 0 95", 0, true, 2)]
    [InlineData("10 0", 0, false, 0)]
    [InlineData("start", 0, true, 0)]
    [InlineData("start 95", 0, true, 1)]
    [InlineData("10 tick", 0, true, 0)]
    [InlineData("95 10 untick", 0, false, 1)]
    public void Progress_and_ticks_give_a_position_a_tick_and_a_count(string steps, double position, bool watched, int plays)
    {
        var state = After(steps.Split(' '), Start);
        Assert.Equal((position, watched, plays), (state.Position, state.Watched, state.PlayCount));
    }

    [Fact]
    public void A_start_is_no_finish()
    {
        var started = After(["start"], Start);
        Assert.Equal((Start, null), (started.StartedAt, started.FinishedAt));

        var finished = After(["10", "20", "95"], Start);
        Assert.Equal((Start, Start.AddMinutes(2)), (finished.StartedAt, finished.FinishedAt));
    }

    [Fact]
    public void An_item_of_unknown_length_never_finishes_by_itself() =>
        Assert.Equal(5_000, ItemState.Untouched.AfterProgress(5_000, duration: 0, Start).Position);

    [Fact]
    public void Merging_with_itself_or_with_nothing_changes_nothing() => Steps.HoldsFor(steps =>
    {
        var state = After(steps, Start);
        Assert.Equal(state, state.MergedWith(state));
        Assert.Equal(state, state.MergedWith(ItemState.Untouched));
        Assert.Equal(state, ItemState.Untouched.MergedWith(state.Since(DateTime.UnixEpoch)));
        Assert.Equal(ItemState.Untouched with { Turn = state.Turn }, state.Since(Start.AddDays(1)));
    });

    [Fact]
    public void In_a_merge_the_later_tick_and_favourite_hold_whichever_item_survives() => Gen.Select(Steps, Steps).HoldsFor(steps =>
    {
        var earlier = After(steps.Item1, Start);
        var later = After(steps.Item2, Start.AddDays(1));
        var merged = earlier.MergedWith(later);
        Assert.Equal(merged, later.MergedWith(earlier));
        Assert.Equal(later.MarkedAt is null ? earlier.Watched : later.Watched, merged.Watched);
        Assert.Equal(later.FavoredAt is null ? earlier.Favorite : later.Favorite, merged.Favorite);
    });

    [Fact]
    public void A_tick_with_no_time_survives_a_merge() => Assert.True(After(["10"], Start).MergedWith(new() { Watched = true }).Watched);

    private static ItemState After(string[] steps, DateTime start)
    {
        var state = ItemState.Untouched;
        foreach (var (minute, step) in steps.Index())
        {
            var now = start.AddMinutes(minute);
            state = step switch
            {
                "start" => state.AfterStart(now),
                "tick" or "untick" => state.WithWatched(step == "tick", now),
                "favor" or "disfavor" => state.WithFavorite(step == "favor", now),
                _ => state.AfterProgress(double.Parse(step, System.Globalization.CultureInfo.InvariantCulture), Length, now),
            };
        }

        return state;
    }
}
