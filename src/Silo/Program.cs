using System.CommandLine;
using System.Globalization;
using Lada.Silo;
using Lada.Silo.Commands;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var lada = new RootCommand("A self-hosted archive for a household's part of the internet.")
{
    ServeCommand.Create(),
    AddCommand.Create(),
    SyncCommand.Create(),
    SourcesCommand.Create(),
    QueueCommand.Create(),
    MaintainCommand.Create(),
    UpdateCommand.Create(),
    ScanCommand.Create(),
    VerifyCommand.Create(),
    ImportCommand.Create(),
    TasksCommand.Create(),
    PasswordCommand.Create(),
    BackupCommand.Create(),
    RestoreCommand.Create(),
    DoctorCommand.Create(),
};

using var stop = new StopSignals();
try
{
    // Lada handles the signals itself: the library would end the process two seconds into a shutdown.
    var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };

    // "@name" is a channel, and no file of arguments.
    return await lada.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null }).InvokeAsync(invocation, stop.Token);
}
catch (OperatorException problem)
{
    await Console.Error.WriteLineAsync($"lada: {problem.Message}");
    return 1;
}
catch (Exception) when (stop.Token.IsCancellationRequested)
{
    return StopSignals.ExitCode;
}
