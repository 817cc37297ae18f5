using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Movies;

internal static class MoviesFeature
{
    public static IServiceCollection AddMovies(this IServiceCollection services) => services
        .AddSingleton<IScanner, MovieScanner>()
        .AddSingleton<MovieShelf>()
        .AddSingleton<IItemTitles>(provider => provider.GetRequiredService<MovieShelf>())
        .AddSingleton<IItemDetails>(
            provider => new PictureSubtitleDetails(ItemKinds.Movie, provider.GetRequiredService<Sql>()))
        .AddSingleton<IVersionSource, MovieVersions>();
}
