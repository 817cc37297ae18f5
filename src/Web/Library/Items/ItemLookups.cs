using Lada.Grains.Library.Items;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Items;

/// <summary>Asks for the item that an address names. If there is no such item, the request ends with 404.</summary>
internal static class ItemLookups
{
    public static Task<ItemView> ItemAsync(this IGrainFactory grains, string id) =>
        Finding.FindAsync("item", id, () => grains.Get<IItemGrain>().GetAsync(Profiles.Current, id));

    /// <summary>It may also be one of the <see cref="LooseFiles"/>.</summary>
    public static async Task<ItemView> PlayableItemAsync(this IGrainFactory grains, string id) =>
        LooseFiles.Describe(id) ?? await grains.ItemAsync(id);

    /// <summary>The same with only its files.</summary>
    public static async Task<ItemView> PlayableFilesAsync(this IGrainFactory grains, string id) =>
        LooseFiles.Describe(id) ?? await Finding.FindAsync("item", id, () => grains.Get<IItemGrain>().GetFilesAsync(id));
}
