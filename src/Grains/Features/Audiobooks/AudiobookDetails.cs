using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Features.Audiobooks;

/// <summary>Gives the players a book's table of contents.</summary>
internal sealed class AudiobookDetails(IGrainFactory grains) : IItemDetails
{
    public string Kind => ItemKinds.Audiobook;

    public async Task<ItemView> AddAsync(ItemView view)
    {
        var book = await grains.Get<IAudiobookListGrain>().GetAsync(view.Item.Id);
        return book is null ? view : view with { Chapters = book.Chapters };
    }
}
