using System.Text;
using System.Text.RegularExpressions;
using CliWrap;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Installing;

/// <summary>Runs Python's installer in one environment, which it makes if need be. Its own settings choose the package index.</summary>
internal sealed partial class Pip(string environment, Gate gate, CancellationToken cancel)
{
    public const string HowToGetPython = "Run `apt install python3-venv`.";

    private const string Python = "python3";

    public static async Task<bool> HasPythonAsync()
    {
        try
        {
            await ProgramRunner.RunAsync(Python, ["-c", "import ensurepip, venv"], TimeSpan.FromSeconds(20), CancellationToken.None);
            return true;
        }
        catch (Exception failure) when (failure is ProgramFailedException or ProgramUnavailableException)
        {
            return false;
        }
    }

    /// <summary>The version that the index would give. It fetches only the package itself, without what that depends on.</summary>
    /// <exception cref="ProgramFailedException">With the reason, as whole sentences.</exception>
    public async Task<string> FindNewestAsync(string requirement, string scratchFolder)
    {
        await RunPipAsync(["download", "--no-deps", "--dest", scratchFolder, requirement]);
        var version = VersionInName().Match(Path.GetFileName(Directory.GetFiles(scratchFolder).FirstOrDefault() ?? ""));
        return version.Success ? version.Groups[1].Value : throw new ProgramFailedException("pip has fetched no package.");
    }

    /// <exception cref="ProgramFailedException">With the reason, as whole sentences.</exception>
    public Task InstallAsync(string requirement) => RunPipAsync(["install", requirement]);

    private async Task CreateEnvironmentAsync()
    {
        if (!await HasPythonAsync())
        {
            throw new ProgramFailedException($"Python 3 or its module venv is missing. {HowToGetPython}");
        }

        await RunAsync(Python, ["-m", "venv", environment], refusal: () => null);
    }

    private async Task RunPipAsync(string[] arguments)
    {
        if (!Directory.Exists(environment))
        {
            await CreateEnvironmentAsync();
        }

        // The index may be on the household's own network, as the admin has named it in pip's settings.
        await using var proxy = new GuardProxy(gate, new FetchContext(Home: null) { MayBeAnywhere = true }, _ => ValueTask.CompletedTask);
        string[] flags =
        [
            "--prefer-binary", "--no-cache-dir", "--no-input", "--disable-pip-version-check", "--retries", "2", "--proxy", proxy.Address,
        ];
        await RunAsync(Path.Join(environment, "bin", "python"), ["-m", "pip", .. arguments, .. flags], () => proxy.Refusal);
    }

    private async Task RunAsync(string program, string[] arguments, Func<FetchException?> refusal)
    {
        var output = new StringBuilder();
        var errors = new StringBuilder();

        // An admin's wish to install into their own home does not apply to this environment.
        var variables = new Dictionary<string, string?> { ["PIP_USER"] = "0", ["PYTHONPATH"] = null };
        var result = await TetheredProgram.Wrap(program, arguments, variables)
            .WithWorkingDirectory("/")
            .WithStandardOutputPipe(PipeTarget.ToStringBuilder(output))
            .WithStandardErrorPipe(PipeTarget.ToStringBuilder(errors))
            .ExecuteAsync(cancel);
        if (result.IsSuccess)
        {
            return;
        }

        // For an index that is down, pip says only that it has found no version.
        if (refusal() is { } cause)
        {
            throw new ProgramFailedException($"The package index is out of reach. {cause.Message}");
        }

        var lines = $"{output}\n{errors}".Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var complaint = lines.LastOrDefault(line => line.StartsWith("ERROR:", StringComparison.Ordinal)) ?? lines.LastOrDefault();
        var reason = Prose.Line(Secrets.Hide(complaint?.Replace("ERROR:", "", StringComparison.Ordinal) ?? ""), 300);
        throw new ProgramFailedException($"pip says: {reason?.TrimEnd('.') ?? $"exit code {result.ExitCode}"}.");
    }

    // Such as "name-1.2-py3-none-any.whl" and "name-1.2.tar.gz".
    [GeneratedRegex(@"-([0-9][^-]*?)(-|\.tar\.gz\z)")]
    private static partial Regex VersionInName();
}
