using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Features.Lectures;

internal static class LecturesFeature
{
    public static IServiceCollection AddLectures(this IServiceCollection services) => services
        .AddSingleton<IScanner, LectureScanner>()
        .AddSingleton<IScanStep, CourseListStep>()
        .AddSingleton<Portal>()
        .AddSingleton<ISourceKind, LectureSource>()
        .AddSingleton<IKindDetector, CourseDetector>()
        .AddSingleton<IJobKind, LectureDownload>();
}
