using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Library.SponsorBlock;

internal static class SponsorBlockFeature
{
    public static IServiceCollection AddSponsorBlock(this IServiceCollection services) => services
        .AddSingleton<SegmentStore>()
        .AddSingleton<SegmentDownload>()
        .AddSingleton<IJobKind, SegmentDownload>()
        .AddSingleton<IImporter, SponsorImporter>()
        .AddSingleton<IScanStep, SponsorImporter>();
}
