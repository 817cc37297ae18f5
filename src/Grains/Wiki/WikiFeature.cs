using Lada.Grains.Imports;
using Lada.Grains.Wiki.Kiwix;
using Lada.Grains.Wiki.Links;
using Lada.Grains.Wiki.Typing;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Wiki;

internal static class WikiFeature
{
    public static IServiceCollection AddWiki(this IServiceCollection services) => services
        .AddSingleton<KiwixClient>()
        .AddSingleton<OwnKiwix>()
        .AddSingleton<Librarian>()
        .AddHostedService(provider => provider.GetRequiredService<Librarian>())
        .AddSingleton<LinkDatabase>()
        .AddSingleton<IImporter, LinkImporter>()
        .AddSingleton<Translator>()
        .AddSingleton<PassagePicker>();
}
