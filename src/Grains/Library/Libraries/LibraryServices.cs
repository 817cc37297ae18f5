using Lada.Grains.Library.Libraries.Finding;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Library.Libraries;

internal static class LibraryServices
{
    public static IServiceCollection AddLibraries(this IServiceCollection services) => services
        .AddSingleton<LibraryTable>()
        .AddSingleton<LibraryChecks>()
        .AddSingleton<LibraryWatch>()
        .AddHostedService(provider => provider.GetRequiredService<LibraryWatch>())
        .AddSingleton<SiloLibraries>()
        .AddSingleton<LibraryReports>()
        .AddSingleton<FolderSurvey>()
        .AddSingleton<FolderBrowser>()
        .AddSingleton<IScanStep, LeftOutFiles>()
        .AddSingleton<IScanStep, StrayFolders>();
}
