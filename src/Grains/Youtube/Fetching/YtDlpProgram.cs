using System.Globalization;
using Lada.Grains.Downloads.Running;
using Lada.Grains.Outbound;
using Lada.Grains.Programs;

namespace Lada.Grains.Youtube.Fetching;

/// <param name="Program">A name on PATH, or a path.</param>
internal sealed record YtDlpOptions(string Program = "yt-dlp");

/// <summary>The yt-dlp that is installed.</summary>
internal sealed class YtDlpProgram(YtDlpOptions options, Gate gate, TimeProvider time) : IProgramCheck
{
    // Sites change under it all the time. yt-dlp itself begins to warn at this age.
    private const int DaysUntilOld = 90;

    private const string HowToGetIt =
        "run `pipx install \"yt-dlp[default]\"` as Lada's user and set LADA_YTDLP to ~/.local/bin/yt-dlp";

    private static readonly TimeSpan Freshness = TimeSpan.FromMinutes(10);

    private Release? known;

    /// <summary>A version is the date of its release, perhaps with more after it.</summary>
    public static DateOnly? DateOf(string? version) =>
        DateOnly.TryParseExact(
            string.Join('.', (version ?? "").Split('.').Take(3)),
            "yyyy.M.d",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day)
            ? day
            : null;

    public static async Task<ProgramStatus> CheckAsync(YtDlpOptions options, DateTimeOffset now)
    {
        try
        {
            var version = await ProgramStatus.FirstLineAsync(options.Program, "--version");
            var age = DateOnly.FromDateTime(now.UtcDateTime).DayNumber - DateOf(version)?.DayNumber;
            var warning = $"Version {version} is {age:N0} days old, and YouTube may no longer work with it. Update it with `yt-dlp -U` or "
                + $"`pipx upgrade yt-dlp`. If it came from apt, {HowToGetIt}.";
            return new ProgramStatus("yt-dlp", version, age > DaysUntilOld ? warning : null);
        }
        catch (Exception failure) when (failure is ProgramFailedException or ProgramUnavailableException)
        {
            return new ProgramStatus(
                "yt-dlp",
                null,
                $"{ProgramStatus.FaultOf(failure)} ({options.Program}). To download videos, {HowToGetIt}.");
        }
    }

    public Task<ProgramStatus> CheckAsync() => CheckAsync(options, time.GetUtcNow());

    public async Task<YtDlp> OpenAsync(Attempt attempt)
    {
        if (known is null || time.GetElapsedTime(known.AskedAt) > Freshness)
        {
            var status = await CheckAsync();
            known = status.Version is null
                ? throw new FetchException(Setback.Final, $"yt-dlp cannot be used. {status.Warning}")
                : new Release(DateOf(status.Version), time.GetTimestamp());
        }

        return new YtDlp(options.Program, known.Date, gate, attempt);
    }

    private sealed record Release(DateOnly? Date, long AskedAt);
}
