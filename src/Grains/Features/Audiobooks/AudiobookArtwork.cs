using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Features.Audiobooks;

internal sealed class AudiobookArtwork(IGrainFactory grains) : IArtworkSource
{
    public const string Source = "audiobook";

    public string Name => Source;

    // Some covers are those of the printed book, which a square would cut.
    public async Task<Thumbnail?> FindAsync(string id, string? variant) =>
        await grains.Get<IAudiobookListGrain>().GetAsync(id) is { Book: var book }
            ? new PictureSource(book.CoverStamp(), book.Cover?.Path, book.First.Path, Duration: 0).Fitted(Thumbnails.Square)
            : null;
}
