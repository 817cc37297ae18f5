using Lada.Grains.Archive.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Photos;

internal static class PhotosFeature
{
    public static IServiceCollection AddPhotos(this IServiceCollection services) => services
        .AddSingleton<IScanner, PhotoScanner>()
        .AddSingleton<PhotoCopies>();
}
