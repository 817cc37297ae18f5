using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Installing;

/// <summary>What /admin and `lada doctor` say about yt-dlp and its JavaScript runtime.</summary>
internal static class YtDlpStatus
{
    public const string Name = "yt-dlp";

    private const string RuntimeName = "JavaScript";

    public static async Task<List<ProgramStatus>> DescribeAsync(YtDlpOptions options, FoundYtDlp found, DateTimeOffset now)
    {
        var record = InstallRecord.Of(options);
        if (record is { TriedAt: null })
        {
            var lack = await Pip.HasPythonAsync() ? null : $"Lada needs Python to install it. {Pip.HowToGetPython}";
            var note = "Lada installs it, with a JavaScript runtime, when a video is first asked for, or on `lada update yt-dlp`.";
            return [new ProgramStatus(Name, Version: null, lack) { Note = note, CanUpdate = true }];
        }

        var program = new ProgramStatus(Name, found.Version, WarningOf(options, found, record, now))
        {
            Note = NoteOf(options, found, record),
            CanUpdate = record is not null,
        };
        return found.Version is null ? [program] : [program, await DescribeRuntimeAsync(found)];
    }

    public static string? WarningOf(YtDlpOptions options, FoundYtDlp found, InstallRecord? record, DateTimeOffset now)
    {
        string?[] sentences = [FaultOf(found, record), AgeWarningOf(options, found, now)];
        return sentences.Any(sentence => sentence is not null) ? string.Join(' ', sentences.OfType<string>()) : null;
    }

    private static string? FaultOf(FoundYtDlp found, InstallRecord? record)
    {
        var choice = YtDlpFinder.DescribeChoice(found);
        if (record is null)
        {
            return found.Version is null ? $"{choice} Correct LADA_YTDLP, or remove that setting and Lada installs its own." : null;
        }

        if (record.Error is { } error)
        {
            return $"{(record.Current is null ? "Lada could not install its own." : "The last update failed.")} {error} {choice}";
        }

        return found.Origin == YtDlpOrigin.Own ? null : $"Lada's own does not run; `lada update yt-dlp` installs it anew. {choice}";
    }

    private static string? AgeWarningOf(YtDlpOptions options, FoundYtDlp found, DateTimeOffset now)
    {
        if (found.Version is null || YtDlpVersions.AgeIfOld(found.Version, now) is not { } age)
        {
            return null;
        }

        var remedy = options switch
        {
            { Program: not null } => " Update it with `yt-dlp -U`, or remove LADA_YTDLP and Lada keeps its own up to date.",
            _ when found.Origin != YtDlpOrigin.Own => "",
            { IsPinned: true } => " Remove LADA_YTDLP_VERSION to get the newest.",
            { UpdatesItself: false } => " Run `lada update yt-dlp`.",
            { Wanted: YtDlpOptions.Stable } => " LADA_YTDLP_VERSION=nightly may get a newer one.",
            _ => "",
        };
        return $"Version {found.Version} is {age:N0} days old, and YouTube may no longer work with it.{remedy}";
    }

    private static string? NoteOf(YtDlpOptions options, FoundYtDlp found, InstallRecord? record)
    {
        if (record is null)
        {
            return "From LADA_YTDLP, so Lada does not update it.";
        }

        if (found.Origin != YtDlpOrigin.Own)
        {
            return null;
        }

        var updates = options switch
        {
            { IsPinned: true } => "pinned by LADA_YTDLP_VERSION",
            { UpdatesItself: false } => "updated only by hand",
            _ => $"updated daily from the {options.Wanted} channel",
        };
        var previous = record.Previous is null ? "" : $" Version {record.Previous.Release} is kept too.";
        return $"Lada's own, {updates}. Last checked {Formats.Moment(record.TriedAt!.Value)}.{previous}";
    }

    private static async Task<ProgramStatus> DescribeRuntimeAsync(FoundYtDlp found)
    {
        const string Lack = "YouTube gives few formats or none without a runtime";
        if (!YtDlp.UsesJavaScript(found.Version!))
        {
            return new ProgramStatus(RuntimeName, Version: null, $"{Lack}, and this yt-dlp is too old to use one.");
        }

        try
        {
            var trial = await YtDlpTrial.RunAsync(found, CancellationToken.None);
            var warning = trial switch
            {
                { Runtime: null } => $"{Lack}. Put Deno, or Node 22 or later, on PATH. yt-dlp has found: {trial.RuntimesSeen}.",
                { HasSolver: false } => "yt-dlp lacks the scripts that it runs there. Install it as `yt-dlp[default]`.",
                _ => null,
            };
            return new ProgramStatus(RuntimeName, trial.Runtime, warning);
        }
        catch (ProgramFailedException failure)
        {
            return new ProgramStatus(RuntimeName, Version: null, $"yt-dlp has failed a trial run: {failure.Message}");
        }
    }
}
