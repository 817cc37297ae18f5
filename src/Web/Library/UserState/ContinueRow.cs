using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Library.UserState;

/// <summary>What a viewer has left half-way, and the next episodes of what they follow.</summary>
internal sealed class ContinueRow(ItemCards cards, IGrainFactory grains)
{
    public const int MostListed = 200;

    private const int InRow = 16;

    public static ItemGrid GridOf(List<ItemCard> listed) => new(listed) { Removal = ("continue", "Continue") };

    /// <summary>The latest first.</summary>
    /// <param name="kind">Null for all.</param>
    public async Task<List<ItemCard>> ListAsync(int most, string? kind = null)
    {
        var underWay = await grains.Get<IItemGrain>().ListUnderWayAsync(Profiles.Current, new Window(0, MostListed));
        var resumable = underWay.Items.Where(item => item.Kind is not (ItemKinds.Track or ItemKinds.Photo) && IsWanted(item));
        var begun = await cards.DescribeAsync([.. resumable.Take(most)]);
        var upNext = (await Task.WhenAll(cards.Sections.Select(section => section.ListUpNextAsync()))).SelectMany(some => some);
        var all = begun.Select(card => (Card: card, SeenAt: card.Item.State.PlayedAt!.Value))
            .Concat(upNext.Where(next => !next.Card.Item.State.IsDismissed && IsWanted(next.Card.Item)));
        return [.. all.OrderByDescending(entry => entry.SeenAt).Select(entry => entry.Card).DistinctBy(card => card.Item.Id).Take(most)];

        bool IsWanted(Item item) => kind is null || item.Kind == kind;
    }

    /// <summary>Null if there is nothing to continue. Its page must say that it has forms.</summary>
    public async Task<RazorSlice?> ShowAsync(string? kind = null) => await ListAsync(InRow, kind) is [_, ..] listed
        ? Shelf.Of("Continue", YoursSection.History, "History", GridOf(listed).ToSlice())
        : null;
}
