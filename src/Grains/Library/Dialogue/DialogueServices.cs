using Lada.Grains.Jobs;
using Lada.Grains.Library.Scanning;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Library.Dialogue;

internal static class DialogueServices
{
    public static IServiceCollection AddDialogue(this IServiceCollection services) => services
        .AddSingleton<DialogueStore>()
        .AddSingleton<DialogueReader>()
        .AddSingleton<IJobKind, DialogueTask>()
        .AddSingleton<IScanStep, DialogueTask>();
}
