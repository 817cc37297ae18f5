using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;

namespace Lada.Web.Admin.Keeping;

/// <summary>What deleting a selection would do.</summary>
/// <param name="Allowed">Those that would go to the trash.</param>
internal sealed record DeletionSummary(List<Deletion> Allowed, List<Deletion> Refused)
{
    public int Items => Allowed.Sum(deletion => deletion.Items.Count);

    public long Size => Allowed.Sum(deletion => deletion.Size);

    /// <summary>Those that Lada may not be able to fetch again.</summary>
    public List<Deletion> Irreplaceable => Allowed.FindAll(deletion => deletion.Replaceability != Replaceability.StillUpstream);

    /// <summary>Changes when anything is added to what would go, or taken from it.</summary>
    public string Stamp => Digest.Of(string.Join('\n', Allowed.SelectMany(deletion => deletion.Paths)));
}

/// <summary>Turns what a request names into items.</summary>
internal static class Selections
{
    /// <summary>The named items, and all those of the parent.</summary>
    public static async Task<List<string>> ListAsync(IGrainFactory grains, IEnumerable<string?> items, string? library, string? parent)
    {
        if (items.Any(item => item is null || !Ids.IsPossible(item)) || $"{library}{parent}".Contains('\0', StringComparison.Ordinal))
        {
            throw new BadHttpRequestException("Each item must be the id of one.");
        }

        var ofParent = library is null ? [] : await grains.Get<ITrashListGrain>().ListItemsAsync(library, parent ?? "");
        return [.. items.OfType<string>().Union(ofParent)];
    }

    public static async Task<DeletionSummary> PlanAsync(IGrainFactory grains, List<string> items)
    {
        var plans = await grains.Get<ITrashListGrain>().PlanAsync(items);
        return new DeletionSummary(plans.FindAll(plan => plan.Refusal is null), plans.FindAll(plan => plan.Refusal is not null));
    }
}
