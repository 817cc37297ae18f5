using Lada.Web.Library.Playback;

namespace Lada.Web.Library.Items;

/// <summary>Cards of items of any kind.</summary>
internal sealed record ItemGrid(List<ItemCard> Cards)
{
    /// <summary>Gives each card a button that turns this field of its marks off. The page must say that it has forms.</summary>
    public (string Field, string Label)? Removal { get; init; }

    public bool ShowsWhenPlayed { get; init; }

    /// <summary>The query of the list within which a card plays.</summary>
    public string? List { get; init; }

    public string? PageOf(ItemCard card) => List is null ? card.Play?.Page : PlayUrls.Page(card.Item.Id) + List;

    public Library_Items_ItemGrid ToSlice() => new() { Model = this };
}
