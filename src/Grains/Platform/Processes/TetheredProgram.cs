using System.Text.RegularExpressions;
using CliWrap;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Platform.Processes;

/// <summary>Runs a program that may take hours, so that neither it nor its own children outlive Lada, even after kill -9.</summary>
internal static partial class TetheredProgram
{
    /// <summary>The shell's exit codes for a program that is absent or may not be run.</summary>
    public static bool IsAbsent(int exitCode) => exitCode is 126 or 127;

    // Lada holds the other end of the standard input, and never writes to it. When that closes, the guard ends the
    // process group. The kernel's parent-death signal would reach the program alone, and comes when a thread ends.
    private const string Tether =
        """
        exec 3<&0 </dev/null
        { read -r _ <&3; kill -KILL 0; } >/dev/null 2>&1 &
        guard=$!
        "$@" 3<&-
        status=$?
        { kill "$guard"; wait "$guard"; } 2>/dev/null
        exit "$status"
        """;

    /// <summary>Run the command at once, as this also waits until starting a program is safe.</summary>
    public static Command Wrap(
        string program, IEnumerable<string> arguments, Dictionary<string, string?>? variables = null)
    {
        OpenFiles.WaitUntilClosableAsync().GetAwaiter().GetResult();
        return Describe(program, arguments, variables);
    }

    private static Command Describe(
        string program, IEnumerable<string> arguments, Dictionary<string, string?>? variables) => Cli
        .Wrap("setsid")
        .WithArguments(["/bin/sh", "-c", Tether, "sh", program, .. arguments])
        .WithStandardInputPipe(PipeSource.Create((_, cancel) => Task.Delay(Timeout.Infinite, cancel)))
        .WithEnvironmentVariables(environment =>
        {
            // Lada's secrets are none of its business, and no variable may lead it around the proxy that it is given.
            foreach (var name in Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(name => Withheld().IsMatch(name)))
            {
                environment.Set(name, null);
            }

            environment.Set(variables ?? []);
        })
        .WithValidation(CommandResultValidation.None);

    [GeneratedRegex(@"^LADA_.*(PASSWORD|TOKEN|DATABASE|WEBHOOK)|_proxy\z", RegexOptions.IgnoreCase)]
    private static partial Regex Withheld();
}
