using System.CommandLine;
using Lada.Grains.Features.Youtube.Installing;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;
using Lada.Silo.Hosting;
using Lada.Silo.Settings;
using Lada.Web.Jobs;

namespace Lada.Silo.Commands;

internal static class UpdateCommand
{
    private static readonly Argument<string> Program = new("PROGRAM") { Description = YtDlpStatus.Name };

    public static Command Create()
    {
        var command = new Command("update", "Install or update Lada's own yt-dlp.").With(Program, CommonOptions.Data, CommonOptions.Urls);
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult given, CancellationToken cancel)
    {
        if (!YtDlpStatus.Name.Equals(given.GetValue(Program), StringComparison.OrdinalIgnoreCase))
        {
            throw new OperatorException($"PROGRAM must be {YtDlpStatus.Name}; Lada updates nothing else.");
        }

        // A running Lada does it itself, as it knows which versions its downloads still use.
        var settings = new LadaSettings(given.Sources());
        var isForElsewhere = given.GetValue(CommonOptions.Urls) is not null;
        using var idleFolder = isForElsewhere ? null : DataFolder.TryLock(settings.DataFolder);
        if (idleFolder is null)
        {
            using var server = new ServerClient(given);
            var started = await server.PostAsync<StartedTask>($"/api/programs/{YtDlpStatus.Name}/update", cancel);
            await TaskFollower.FollowAsync(server, started.Task, given, cancel);
            return;
        }

        if (!settings.Fetch.Roles.Has(Role.Fetch))
        {
            throw new OperatorException($"Only a silo with the fetch role needs {YtDlpStatus.Name}, and LADA_ROLES leaves that out.");
        }

        var installer = new YtDlpInstaller(settings.Fetch.YtDlp, new Gate(settings.Fetch.Outbound), TimeProvider.System);
        var result = await installer.UpdateAsync(cancel);
        Console.WriteLine(result.HasWorked ? result.Message : throw new OperatorException(result.Message));
    }
}
