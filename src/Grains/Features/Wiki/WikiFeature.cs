using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Grains.Features.Wiki.Links;
using Lada.Grains.Features.Wiki.Typing;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Library.Checksums;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Wiki;

internal static class WikiFeature
{
    public static IServiceCollection AddWiki(this IServiceCollection services) => services
        .AddSingleton<KiwixClient>()
        .AddSingleton<ZimFiles>()
        .AddSingleton<IChecksummedFiles, ChecksummedZims>()
        .AddSingleton<Librarian>()
        .AddHostedService(provider => provider.GetRequiredService<Librarian>())
        .AddSingleton<LinkDatabase>()
        .AddSingleton<IImporter, LinkImporter>()
        .AddSingleton<Translator>()
        .AddSingleton<PassagePicker>();
}
