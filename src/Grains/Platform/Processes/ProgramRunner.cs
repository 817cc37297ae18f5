using System.ComponentModel;
using System.Text;
using CliWrap;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Platform.Processes;

/// <summary>Runs another program with an argument list and a time limit.</summary>
internal static class ProgramRunner
{
    /// <param name="mayAnswerOnErrors">Some programs write their version there.</param>
    /// <returns>What the program wrote to its standard output.</returns>
    public static async Task<byte[]> RunAsync(
        string program,
        IEnumerable<string> arguments,
        TimeSpan limit,
        CancellationToken cancel,
        bool mayAnswerOnErrors = false)
    {
        await OpenFiles.WaitUntilClosableAsync();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(limit);
        using var output = new MemoryStream();
        var errors = new StringBuilder();
        try
        {
            var result = await Cli.Wrap(program)
                .WithArguments(arguments)
                .WithStandardOutputPipe(PipeTarget.ToStream(output))
                .WithStandardErrorPipe(PipeTarget.ToStringBuilder(errors))
                .WithValidation(CommandResultValidation.None)
                .ExecuteAsync(deadline.Token);
            return result.IsSuccess
                ? (mayAnswerOnErrors && output.Length == 0 ? Encoding.UTF8.GetBytes(errors.ToString()) : output.ToArray())
                : throw new ProgramFailedException(LastLine(errors) ?? $"{program} ended with code {result.ExitCode}");
        }
        catch (Win32Exception)
        {
            throw new ProgramUnavailableException($"{program} is not installed; `lada doctor` says how to get it");
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new ProgramUnavailableException($"{program} gave no answer in {limit.TotalSeconds:0} seconds");
        }
    }

    private static string? LastLine(StringBuilder errors) => Prose.Line(errors.ToString().TrimEnd().Split('\n')[^1]);
}

/// <summary>The program ran and refused its input; the same input will fail again.</summary>
internal sealed class ProgramFailedException(string message) : Exception(message);

/// <summary>The program is absent or hung; a later try may work.</summary>
internal sealed class ProgramUnavailableException(string message) : IOException(message);
