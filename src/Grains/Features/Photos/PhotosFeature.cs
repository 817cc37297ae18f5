using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Photos;

internal static class PhotosFeature
{
    public static IServiceCollection AddPhotos(this IServiceCollection services) => services
        .AddSingleton<IScanner, PhotoScanner>()
        .AddSingleton<IArtworkSource, PhotoArtwork>();
}
