using System.Globalization;
using CsCheck;
using Lada.Grains.Library.Feeds;

namespace Lada.Tests.Library.Feeds;

public class EntryMatchingTests
{
    private static readonly DateTimeOffset Now = new(2024, 6, 1, 0, 0, 0, TimeSpan.Zero);

    // Each is "guid file title day length"; a dash is absent.
    [Theory, Fast]
    [InlineData("g a.mp3 A 1 5", "g b.mp3 B 1 6", 1)]
    [InlineData("g a.mp3 A 1 5", "g b.mp3 A 2 6", 1)]
    [InlineData("g a.mp3 A 1 5", "g a.mp3 B 2 5", 1)]
    [InlineData("g a.mp3 A 1 5", "h a.mp3 B 1 6", 1)]
    [InlineData("g a.mp3 A 1 5", "h b.mp3 A 1 6", 1)]
    [InlineData("g a.mp3 A 1 5", "h a.mp3 A 2 5", 1)]
    [InlineData("- a.mp3?t=1 A 1 5", "- a.mp3?t=2 B 1 5", 1)]
    [InlineData("- a.mp3 A - 5", "- a.mp3?t=2 A - 5", 1)]
    [InlineData("- t1/a.mp3 A - 5", "- t2/a.mp3 A - 5", 1)]
    [InlineData("g a.mp3 A - 5", "g b.mp3 B - 6", 1)]
    [InlineData("g latest.mp3 A 1 5", "h latest.mp3 B 2 5", 2)]
    [InlineData("g latest.mp3 News 1 5", "h latest.mp3 News 2 6", 2)]
    [InlineData("g a.mp3 A 1 5", "g b.mp3 B 2 6", 2)]
    [InlineData("g get?id=1 News 1 0", "h get?id=2 News 2 0", 2)]
    [InlineData("g a.mp3 A 1 5", "g a.mp3 A 1 5, h b.mp3 A 1 6", 2)]
    [InlineData("g a.mp3 News 1 5, g b.mp3 News 2 5", "g b.mp3 News 2 5, g c.mp3 News 3 5", 3)]
    [InlineData("g a.mp3 A 1 5, g a.mp3?t=2 A 1 5, - a.mp3 A 1 5", "g a.mp3 A 1 5", 1)]
    public void An_episode_is_known_by_any_two_of_its_signs(string first, string second, int episodes)
    {
        var before = Refresh([], Parse(first));
        var after = Refresh(before, Parse(second));
        Assert.Equal(episodes, after.Count);
        Assert.Equal(before.Select(entry => entry.Id), after.Take(before.Count).Select(entry => entry.Id));
    }

    [Fact]
    public void A_feed_that_is_read_again_adds_nothing_whatever_it_repeats() =>
        Gen.Select(
                Properties.OneOf("-", "g", "h"),
                Properties.OneOf("a.mp3", "b.mp3", "a.mp3?1"),
                Properties.OneOf("-", "A", "B"),
                Properties.OneOf("-", "1", "2"))
            .Select(signs => $"{signs.Item1} {signs.Item2} {signs.Item3} {signs.Item4} 0")
            .Array[1, 8]
            .Array[2]
            .HoldsFor(
                feeds =>
                {
                    var (first, second) = (Parse(string.Join(", ", feeds[0])), Parse(string.Join(", ", feeds[1])));
                    var once = Refresh(Refresh([], first), second);
                    Assert.Equal(once.Select(entry => (entry.Id, entry.Url)), Refresh(once, second).Select(entry => (entry.Id, entry.Url)));
                    Assert.Equal(once.Count, once.DistinctBy(entry => entry.Id).Count());
                },
                count: 3_000);

    [Fact, Fast]
    public void Whichever_one_sign_changes_for_all_episodes_each_keeps_its_id() =>
        Gen.Select(Gen.Int[0, 3], Gen.Shuffle(Enumerable.Range(1, 9).ToArray(), 6)).HoldsFor(change =>
        {
            string Line(int i, int changed) =>
                $"g{i}{(changed == 0 ? "x" : "")} {i}{(changed == 1 ? "x" : "")}.mp3 T{i}{(changed == 2 ? "x" : "")} {i + (changed == 3 ? 1 : 0)} 5";
            var before = Refresh([], Parse(string.Join(", ", Enumerable.Range(1, 9).Select(i => Line(i, -1)))));
            var after = Refresh(before, Parse(string.Join(", ", change.Item2.Select(i => Line(i, change.Item1)))));
            Assert.Equal(before.Select(entry => (entry.Id, entry.Title![1])), after.Select(entry => (entry.Id, entry.Title![1])));
            Assert.Equal(3, after.Count(entry => entry.HasLeftFeed));
        });

    private static List<Entry> Refresh(List<Entry> known, List<Entry> items)
    {
        var listed = EntryMatching.Distinct(items);
        return EntryMatching.Merge(known, listed, EntryMatching.Match(known, listed), "source", isWhole: true, Now);
    }

    private static List<Entry> Parse(string items) =>
    [
        .. items.Split(", ").Select(item => Array.ConvertAll(item.Split(' '), sign => sign == "-" ? null : sign)).Select(signs => new Entry
        {
            Guid = signs[0],
            Url = $"http://pod.example/{signs[1]}",
            Title = signs[2],
            Published = signs[3] is { } day ? Now.AddDays(int.Parse(day, CultureInfo.InvariantCulture)) : null,
            Length = long.Parse(signs[4]!, CultureInfo.InvariantCulture),
        }),
    ];
}
