using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Series;

internal static class SeriesFeature
{
    public static IServiceCollection AddSeries(this IServiceCollection services) => services
        .AddSingleton<IScanner, SeriesScanner>()
        .AddSingleton<IItemTitles, EpisodeTitles>()
        .AddSingleton<SeasonDetails>()
        .AddSingleton<IArtworkSource, SeasonDetails>()
        .AddSingleton<IItemDetails>(
            provider => new PictureSubtitleDetails(ItemKinds.Episode, provider.GetRequiredService<Sql>()));
}
