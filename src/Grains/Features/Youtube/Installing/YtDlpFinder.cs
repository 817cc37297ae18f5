using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Youtube.Installing;

internal enum YtDlpOrigin
{
    /// <summary>LADA_YTDLP names it.</summary>
    Configured,
    Own,

    /// <summary>Lada's version before the current one, which does not run.</summary>
    OwnPrevious,
    System,
}

/// <param name="Version">Null if it does not run.</param>
/// <param name="Fault">Why it does not.</param>
internal sealed record FoundYtDlp(string Program, YtDlpOrigin Origin, string? Version, string? Fault = null);

/// <summary>Finds the yt-dlp to use: the admin's, or else the first that runs of Lada's own two and the system's.</summary>
internal static class YtDlpFinder
{
    public static async Task<FoundYtDlp> FindAsync(YtDlpOptions options)
    {
        if (options.Program is { } configured)
        {
            return await AskAsync(configured, YtDlpOrigin.Configured);
        }

        var record = InstallRecord.Read(options.Folder);
        foreach (var (installation, origin) in new[] { (record.Current, YtDlpOrigin.Own), (record.Previous, YtDlpOrigin.OwnPrevious) })
        {
            if (installation is not null && await AskAsync(installation.ProgramIn(options.Folder), origin) is { Version: not null } own)
            {
                return own;
            }
        }

        return await AskAsync("yt-dlp", YtDlpOrigin.System);
    }

    public static async Task<FoundYtDlp> AskAsync(string program, YtDlpOrigin origin)
    {
        try
        {
            return new FoundYtDlp(program, origin, await ProgramStatus.FirstLineAsync(program, "--version"));
        }
        catch (Exception failure) when (failure is ProgramFailedException or ProgramUnavailableException)
        {
            return new FoundYtDlp(program, origin, Version: null, ProgramStatus.FaultOf(failure));
        }
    }

    public static async Task<string> DescribeChoiceAsync(YtDlpOptions options) => DescribeChoice(await FindAsync(options));

    public static string DescribeChoice(FoundYtDlp found) => found switch
    {
        { Origin: YtDlpOrigin.Configured, Version: null } => $"{found.Fault} ({found.Program}).",
        { Origin: YtDlpOrigin.Configured } => $"It uses {found.Program}, version {found.Version}.",
        { Version: null } => "The system has none either, so no video can be downloaded.",
        { Origin: YtDlpOrigin.System } => $"Lada uses the system's yt-dlp {found.Version} for now.",
        _ => $"Lada goes on with version {found.Version}.",
    };
}
