using System.Diagnostics;

namespace Lada.Tests.Support;

internal static class Shell
{
    /// <summary>Runs a program to its end and returns what it wrote, errors last. It throws if the program fails.</summary>
    public static async Task<string> RunAsync(params string[] command)
    {
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        try
        {
            var text = string.Concat(
                await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
                    .WaitAsync(Wait.Patience * 3));
            await process.WaitForExitAsync();
            return process.ExitCode == 0
                ? text
                : throw new InvalidOperationException($"{string.Join(' ', command)} ended with {process.ExitCode}:\n{text}");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
