using System.CommandLine;
using Lada.Grains.Platform.Text;
using Lada.Silo.Settings;

namespace Lada.Silo.Commands;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var command = new Command("doctor", "Check the programs, folders and settings that Lada needs.")
        {
            CommonOptions.Archive,
            CommonOptions.Data,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult given, CancellationToken cancel)
    {
        var findings = await new Checkup(new LadaSettings(given.Sources())).RunAsync(cancel);
        foreach (var finding in findings)
        {
            Console.WriteLine($"{finding.Verdict.ToString().ToLowerInvariant(),-7}  {finding.Subject,-11}  {finding.Text}");
        }

        var problems = findings.Count(finding => finding.Verdict == Verdict.Problem);
        Console.WriteLine(
            problems == 0 ? "\nLada has all that it needs." : $"\n{Prose.Count(problems, "problem")} to mend.");
        return problems == 0 ? 0 : 1;
    }
}
