using CsCheck;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Retention;

namespace Lada.Tests.Library.Retention;

[Fast]
public class RetentionLimitTests
{
    private static readonly DateTime Now = new(2026, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    private static readonly Gen<List<RetainedItem>> Items = Gen.Select(Gen.Int[0, 40], Gen.Int[0, 40], Gen.Long[1, 100]).List[0, 20]
        .Select(drawn => drawn.Select((one, number) => Item($"{number}", published: one.Item1, downloaded: one.Item2, one.Item3)).ToList());

    [Fact]
    public void A_number_keeps_exactly_the_newest() => Gen.Select(Items, Gen.Int[1, 25]).HoldsFor(drawn =>
    {
        var (items, count) = drawn;
        var expired = RetentionLimits.FindExpired(new RetentionRule { KeepNewest = count }, items, Now);
        var kept = items.Except(expired).ToList();
        Assert.Equal(Math.Min(count, items.Count), kept.Count);
        Assert.All(expired, gone => Assert.True(kept.TrueForAll(item => item.Published >= gone.Published)));
    });

    [Fact]
    public void A_size_keeps_as_many_as_fit_and_at_least_one() => Gen.Select(Items, Gen.Long[1, 900]).HoldsFor(drawn =>
    {
        var (items, bytes) = drawn;
        var expired = RetentionLimits.FindExpired(new RetentionRule { KeepBytes = bytes }, items, Now);
        var kept = items.Except(expired).ToList();
        Assert.Equal(items.Count > 0, kept.Count > 0);
        Assert.True(kept.Count == 1 || kept.Sum(item => item.Size) <= bytes);
        Assert.True(expired.Count == 0 || kept.Sum(item => item.Size) + expired[^1].Size > bytes);
    });

    [Fact]
    public void Days_count_from_the_download_and_no_limit_deletes_nothing() => Items.HoldsFor(items =>
    {
        Assert.Empty(RetentionLimits.FindExpired(new RetentionRule(), items, Now));
        Assert.Equal(
            items.Where(item => item.Downloaded < Now.AddDays(-20)).Select(item => item.Id).Order(),
            RetentionLimits.FindExpired(new RetentionRule { KeepDays = 20 }, items, Now).Select(item => item.Id).Order());
    });

    [Theory]
    [InlineData(9, 8, 30, true)]
    [InlineData(9, 6, 30, false)]
    [InlineData(9, null, 30, false)]
    [InlineData(9, 8, 2, false)]
    public void Finishing_counts_from_the_last_account_and_from_the_download(int first, int? second, int downloaded, bool isExpired)
    {
        var item = Item("one", published: 50, downloaded, size: 1);
        item.FinishedAt["a"] = Now.AddDays(-first);
        if (second is { } days)
        {
            item.FinishedAt["b"] = Now.AddDays(-days);
        }

        var rule = new RetentionRule { DaysAfterFinished = 7, FinishedBy = ["a", "b"] };
        Assert.Equal(isExpired, RetentionLimits.FindExpired(rule, [item], Now).Count == 1);
    }

    private static RetainedItem Item(string id, int published, int downloaded, long size) =>
        new(id, Now.AddDays(-published), Now.AddDays(-downloaded), size, []);
}
