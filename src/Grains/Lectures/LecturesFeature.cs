using Lada.Grains.Archive.Scanning;
using Lada.Grains.Downloads;
using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Orders;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Lectures;

internal static class LecturesFeature
{
    public static IServiceCollection AddLectures(this IServiceCollection services) => services
        .AddSingleton<IScanner, LectureScanner>()
        .AddSingleton<IScanStep, CourseListStep>()
        .AddSingleton<Portal>()
        .AddSingleton<ISourceKind, LectureSource>()
        .AddSingleton<IKindDetector, CourseDetector>()
        .AddSingleton<IDownloadKind, LectureDownload>();
}
