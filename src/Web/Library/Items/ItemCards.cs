using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Library.Items;

/// <summary>Asks the sections for the cards of items.</summary>
/// <param name="services">The sections use this class, so they are looked up only when they are needed.</param>
internal sealed class ItemCards(IServiceProvider services, IGrainFactory grains)
{
    public IEnumerable<IItemSection> Sections => services.GetServices<Section>().OfType<IItemSection>();

    /// <summary>In the order of the items.</summary>
    public async Task<List<ItemCard>> DescribeAsync(List<Item> items)
    {
        var asking = Sections.Select(section => (section, own: items.FindAll(section.Holds))).Where(share => share.own.Count > 0);
        var described = await Task.WhenAll(asking.Select(share => share.section.DescribeAsync(share.own)));
        var cards = described.SelectMany(some => some).DistinctBy(card => card.Item.Id).ToDictionary(card => card.Item.Id);
        return items.ConvertAll(item => cards.GetValueOrDefault(item.Id) ?? PlainCard(item));
    }

    /// <summary>In the order of the ids, which may also be those of <see cref="LooseFiles"/>. An unknown one is left out.</summary>
    public async Task<List<ItemCard>> FindAsync(List<string> ids)
    {
        var items = await grains.Get<IItemGrain>().GetManyAsync(Profiles.Current, ids);
        var loose = ids.Select(LooseFiles.Describe).OfType<ItemView>().Select(CardOfFile);
        var cards = (await DescribeAsync(items)).Concat(loose);

        // An item that has been merged into another has that one's id now, and comes last.
        return [.. cards.OrderBy(card => (uint)ids.IndexOf(card.Item.Id))];
    }

    public async Task<ItemCard> DescribeAsync(ItemView view) =>
        view.Item.Kind == LooseFiles.Kind ? CardOfFile(view) : (await DescribeAsync([view.Item]))[0];

    private static ItemCard PlainCard(Item item) => new(item, item.Title, PlayUrls.Page(item.Id), Assets.Url("no-picture.svg"));

    private static ItemCard CardOfFile(ItemView view)
    {
        var path = view.Files[0].Path;
        return PlainCard(view.Item) with
        {
            Play = FolderPlaylists.Of(path, isFolder: false),
            Files = [new PlayItem(DataUrls.File(path), view.Item.Title)],
        };
    }
}
