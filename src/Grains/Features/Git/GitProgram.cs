using System.Text;
using CliWrap;
using Lada.Grains.Features.Git.Reading;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git;

/// <summary>Runs git on one git folder, with no settings but that folder's own. See <see cref="StandIn"/> for whose those are.</summary>
internal sealed class GitProgram(string folder)
{
    public const string Program = "git";

    private const int LargestAnswer = 64 << 20;

    private static readonly TimeSpan LongestQuestion = TimeSpan.FromSeconds(30);
    private static readonly SemaphoreSlim Questions = new(4 * Environment.ProcessorCount);

    public static Task<ProgramStatus> StatusAsync() => ProgramStatus.OfAsync(Program, "--version", new Version(2, 32), Program);

    public string Folder => folder;

    public Dictionary<string, string?> Variables()
    {
        var variables = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("GIT_", StringComparison.Ordinal) && name is not ("GIT_EXEC_PATH" or "GIT_SSL_CAINFO"))
            .ToDictionary(name => name, string? (_) => null);
        variables["GIT_DIR"] = folder;
        variables["GIT_CONFIG_GLOBAL"] = variables["HOME"] = variables["XDG_CONFIG_HOME"] = "/dev/null";
        variables["GIT_CONFIG_NOSYSTEM"] = variables["GIT_NO_REPLACE_OBJECTS"] = variables["GIT_LITERAL_PATHSPECS"] = "1";
        (variables["GIT_TERMINAL_PROMPT"], variables["GIT_ALLOW_PROTOCOL"], variables["LC_ALL"]) = ("0", "http:https:git", "C");
        variables["SSH_ASKPASS"] = null;
        return variables;
    }

    /// <summary>With names that are not UTF-8 kept, as <see cref="FileNames"/> does.</summary>
    /// <exception cref="ProgramFailedException">Git has refused.</exception>
    public async Task<string> AskAsync(string[] arguments, string? input = null) =>
        await ReadAsync(arguments, LargestAnswer, input) is (var answer, IsWhole: true)
            ? FileNames.FromBytes(answer)
            : throw new ProgramFailedException($"The answer is larger than {LargestAnswer >> 20} MB.");

    /// <summary>Ends git once it has written more than is wanted.</summary>
    public async Task<(byte[] Answer, bool IsWhole)> ReadAsync(string[] arguments, int most, string? input = null)
    {
        using var deadline = new CancellationTokenSource(LongestQuestion);
        using var answer = new MemoryStream();
        try
        {
            await Questions.WaitAsync(deadline.Token);
            try
            {
                var question = input is null ? PipeSource.Null : PipeSource.FromBytes(FileNames.ToStreamBytes(input));
                await RunAsync(arguments, question, PipeTarget.Create(KeepAsync), deadline.Token);
                return (answer.ToArray(), true);
            }
            finally
            {
                Questions.Release();
            }
        }
        catch (Exception failure) when (failure is OperationCanceledException or ProgramFailedException && answer.Length > most)
        {
            return (answer.GetBuffer()[..most], false);
        }
        catch (OperationCanceledException)
        {
            throw new ProgramUnavailableException($"git gave no answer in {LongestQuestion.TotalSeconds:0} seconds");
        }

        async Task KeepAsync(Stream output, CancellationToken cancel)
        {
            var buffer = new byte[1 << 14];
            while (await output.ReadAsync(buffer, cancel) is > 0 and var count)
            {
                answer.Write(buffer, 0, count);
                await (answer.Length > most ? deadline.CancelAsync() : Task.CompletedTask);
            }
        }
    }

    /// <param name="protocol">What a client has sent as Git-Protocol.</param>
    public async Task RunAsync(string[] arguments, PipeSource input, PipeTarget output, CancellationToken cancel, string? protocol = null)
    {
        var (errors, variables) = (new StringBuilder(), Variables());
        variables["GIT_PROTOCOL"] = protocol;
        await OpenFiles.WaitUntilClosableAsync();
        try
        {
            var result = await Cli.Wrap(Program).WithArguments(arguments).WithEnvironmentVariables(variables).WithWorkingDirectory("/")
                .WithStandardInputPipe(input).WithStandardOutputPipe(output).WithStandardErrorPipe(PipeTarget.ToStringBuilder(errors))
                .WithValidation(CommandResultValidation.None)
                .ExecuteAsync(cancel);
            if (!result.IsSuccess)
            {
                throw new ProgramFailedException(
                    Prose.Line(errors.ToString().TrimEnd().Split('\n')[^1].Replace(folder, "", StringComparison.Ordinal))
                    ?? $"git ended with code {result.ExitCode}");
            }
        }
        catch (System.ComponentModel.Win32Exception)
        {
            throw new ProgramUnavailableException("git is not installed; run `apt install git`");
        }
    }

    public async Task<List<GitRef>> ListRefsAsync() =>
    [
        .. from line in (await AskAsync(["for-each-ref", "--format=%(refname) %(objectname) %(*objectname) %(creatordate:unix) %(symref)"]))
               .Split('\n')
           let fields = line.Split(' ')
           where fields is [_, _, _, _, ""]
           select new GitRef(fields[0], fields[1], fields[2] is "" ? fields[1] : fields[2], Commit.TimeOf(fields[3])),
    ];
}
