using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Audiobooks;

internal static class AudiobooksFeature
{
    public static IServiceCollection AddAudiobooks(this IServiceCollection services) => services
        .AddSingleton<IScanner, AudiobookScanner>()
        .AddSingleton<IArtworkSource, AudiobookArtwork>()
        .AddSingleton<IItemDetails, AudiobookDetails>();
}
