using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Retention;

/// <summary>Why an item beyond a rule's limits stays.</summary>
internal enum Protection
{
    NotMadeByLada,
    AskedForByHand,
    Favorite,
    InPlaylist,
    UnderWay,
    Restored,
    KeptByAnotherSource,
    NotKnownUpstream,
}

/// <param name="Removable">The oldest first.</param>
/// <param name="Kept">How many lie within the limits.</param>
internal sealed record RetentionPlan(List<string> Removable, Dictionary<string, Protection> Spared, int Kept);

/// <summary>Decides what a retention rule may delete. The preview and the task both ask here.</summary>
internal sealed class RetentionPlanner(
    SourceItems items, IEnumerable<IItemHolder> holders, MountGuard mounts, Sql sql, IGrainFactory grains)
{
    /// <summary>Why no rule may delete anything now; null if they may.</summary>
    public async Task<string?> WhyHaltedAsync()
    {
        if (!await sql.FirstAsync<bool>(FinishedScan.Exists))
        {
            return "Retention rules wait until a scan has run.";
        }

        var absent = await mounts.FindAbsentRootsAsync();
        return absent.Count == 0 ? null : $"Retention rules wait while a disk is absent. {absent.Values.First()}";
    }

    public async Task<RetentionPlan> PlanAsync(Source source, RetentionRule rule)
    {
        var all = await items.ListAsync(source);
        var byId = all.ToDictionary(item => item.Id);
        var expired = await items.FindExpiredAsync(source, rule, all);
        var plan = new RetentionPlan([], [], Kept: all.Count - expired.Count);
        if (expired.Count == 0)
        {
            return plan;
        }

        var held = await ListHeldAsync();
        var keptByOthers = await ListKeptByOthersAsync(source, expired.ConvertAll(id => byId[id]));
        foreach (var id in expired)
        {
            if (ProtectionOf(byId[id], rule, held, keptByOthers) is { } protection)
            {
                plan.Spared[id] = protection;
            }
            else
            {
                plan.Removable.Add(id);
            }
        }

        return plan;
    }

    private static Protection? ProtectionOf(SourceItem item, RetentionRule rule, HashSet<string> held, HashSet<string> keptByOthers) =>
        item switch
        {
            { IsMadeByLada: false } => Protection.NotMadeByLada,
            { Makers: [] } => Protection.AskedForByHand,
            { IsFavorite: true } => Protection.Favorite,
            _ when held.Contains(item.Id) => Protection.InPlaylist,
            { IsUnderWay: true } => Protection.UnderWay,
            { IsRestored: true } => Protection.Restored,
            _ when keptByOthers.Contains(item.Id) => Protection.KeptByAnotherSource,
            { IsStillUpstream: false } when !rule.DeletesIrreplaceable => Protection.NotKnownUpstream,
            _ => null,
        };

    // A playlist may name an item by an id that it has had before.
    private async Task<HashSet<string>> ListHeldAsync()
    {
        var lists = await Task.WhenAll(holders.Select(holder => holder.ListHeldItemsAsync()));
        var ids = lists.SelectMany(list => list).Distinct().ToList();
        return [.. await sql.ListAsync<string>("SELECT coalesce(merged_into, id) FROM items WHERE id = ANY(@ids)", new { ids })];
    }

    // Another source keeps all that it lists or has fetched, unless a rule of its own would delete that too.
    private async Task<HashSet<string>> ListKeptByOthersAsync(Source source, List<SourceItem> expired)
    {
        var byOtherSource = expired
            .SelectMany(item => item.Listers.Union(item.Makers), (item, other) => (item, other))
            .Where(pair => pair.other != source.Id)
            .ToLookup(pair => pair.other, pair => pair.item);
        var kept = new HashSet<string>();
        foreach (var shared in byOtherSource)
        {
            if (await grains.Get<ISourceGrain>(shared.Key).GetAsync() is not { } other)
            {
                continue;
            }

            var rule = other.Retention;
            HashSet<string> unwanted = rule is null ? [] : [.. await items.FindExpiredAsync(other, rule, await items.ListAsync(other))];
            var wanted = shared.Where(item => !unwanted.Contains(item.Id) || !(item.IsStillUpstream || rule!.DeletesIrreplaceable));
            kept.UnionWith(wanted.Select(item => item.Id));
        }

        return kept;
    }
}
