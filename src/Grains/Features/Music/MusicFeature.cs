using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Music;

internal static class MusicFeature
{
    public static IServiceCollection AddMusic(this IServiceCollection services) => services
        .AddSingleton<IScanner, MusicScanner>()
        .AddSingleton<IArtworkSource, AlbumArtwork>()
        .AddSingleton<IVersionSource, TrackVersions>();
}
