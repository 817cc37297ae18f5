using System.CommandLine;
using Lada.Silo.Hosting;
using Lada.Silo.Settings;
using Lada.Web.Platform.Pages;

namespace Lada.Silo.Commands;

internal static class ServeCommand
{
    private static readonly Option<bool> Demo = new("--demo")
    {
        Description = "Show a sample archive, made offline and kept apart under the data folder",
    };

    public static Command Create()
    {
        var command = new Command("serve", "Run Lada.") { CommonOptions.Archive, CommonOptions.Data, CommonOptions.Urls, Demo };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult given, CancellationToken stop)
    {
        if (given.GetValue(Demo) && given.GetValue(CommonOptions.Archive) is not null)
        {
            throw new OperatorException(
                "--demo makes an archive of its own, and never writes into yours; leave out --demo or --archive.");
        }

        var settings = new LadaSettings(given.Sources(), given.GetValue(Demo));
        await using var server = await LadaServer.StartAsync(
            settings, Console.Out, stop, services => services.AddHostedService<MemoryTrimming>());
        foreach (var source in settings.Unknown)
        {
            Console.WriteLine($"Note: {source} is no setting of Lada, and is ignored.");
        }

        var archive = settings.Layout.FolderOf("");
        Console.WriteLine(StartupLook.IsTrue(archive, () => !Directory.Exists(archive))
            ? $"Note: the archive {archive} does not exist. Lada takes it for a disk that is not mounted yet."
            : $"Archive: {archive}");
        Console.WriteLine($"Lada is running at {server.Address} (Ctrl+C stops it)");
        if (!settings.IsDemo)
        {
            Console.WriteLine($"To add your folders as libraries, open {server.Address.TrimEnd('/')}{HomeRoutes.Setup}");
        }

        using var end = CancellationTokenSource.CreateLinkedTokenSource(
            stop,
            server.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);
        await Task.Delay(Timeout.Infinite, end.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
