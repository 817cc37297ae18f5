using System.Text;
using System.Text.RegularExpressions;

namespace Lada.Grains.Platform.Processes;

/// <param name="Version">Null if it does not run.</param>
/// <param name="Warning">What is wrong, and the command that mends it.</param>
[GenerateSerializer, Immutable, Alias("program-status")]
internal sealed partial record ProgramStatus(string Name, string? Version, string? Warning)
{
    /// <summary>Where it comes from, or what will happen to it.</summary>
    [Id(0)] public string? Note { get; init; }

    /// <summary>Lada can install or update it itself.</summary>
    [Id(1)] public bool CanUpdate { get; init; }

    [Id(2)] public bool IsUpdating { get; init; }

    /// <summary>For a program from the system's packages.</summary>
    public static async Task<ProgramStatus> OfAsync(string program, string flag, Version oldest, string package)
    {
        try
        {
            var answer = await FirstLineAsync(program, flag);

            // A build from source has a commit in place of a version, and is newer than any release.
            var isOld = System.Version.TryParse(VersionNumber().Match(answer).Groups[1].Value, out var version) && version < oldest;
            var warning = isOld ? $"{version} is too old; Lada needs {oldest}. Run `apt install --only-upgrade {package}`." : null;
            return new ProgramStatus(program, version?.ToString() ?? answer, warning);
        }
        catch (Exception failure) when (failure is ProgramFailedException or ProgramUnavailableException)
        {
            return new ProgramStatus(program, null, $"{FaultOf(failure)}. Run `apt install {package}`.");
        }
    }

    public static async Task<string> FirstLineAsync(string program, string flag) => Encoding.UTF8
        .GetString(await ProgramRunner.RunAsync(program, [flag], TimeSpan.FromSeconds(20), CancellationToken.None, mayAnswerOnErrors: true))
        .Split('\n')[0]
        .Trim();

    public static string FaultOf(Exception failure) =>
        failure is ProgramFailedException ? $"It does not run: {failure.Message}" : "It is missing";

    [GeneratedRegex(@"(?:version|util-linux|-tools) n?([0-9]+\.[0-9]+(\.[0-9]+)?)")]
    private static partial Regex VersionNumber();
}

/// <summary>Programs whose versions /admin shows. That page asks every few seconds, so a check keeps its answer for a while.</summary>
internal interface IProgramCheck
{
    Task<List<ProgramStatus>> CheckAsync();
}

/// <summary>A program that Lada installs itself.</summary>
internal interface IUpdatableProgram
{
    /// <summary>As in `lada update NAME`.</summary>
    string Name { get; }

    Task<UpdateResult> UpdateAsync();
}

/// <param name="Message">Whole sentences, which say what version is in use now.</param>
[GenerateSerializer, Immutable, Alias("update-result")]
internal sealed record UpdateResult(bool HasWorked, string Message);
