using Lada.Grains.Archive.Scanning;
using Lada.Grains.Downloads;
using Lada.Grains.Imports;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.SponsorBlock;

internal static class SponsorBlockFeature
{
    public static IServiceCollection AddSponsorBlock(this IServiceCollection services) => services
        .AddSingleton<SegmentStore>()
        .AddSingleton<SegmentDownload>()
        .AddSingleton<IDownloadKind, SegmentDownload>()
        .AddSingleton<IImporter, SponsorImporter>()
        .AddSingleton<IScanStep, SponsorImporter>();
}
