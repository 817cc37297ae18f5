namespace Lada.Grains.Features.Youtube.Installing;

/// <summary>When Lada installs or updates its own yt-dlp without being asked.</summary>
internal static class UpdateSchedule
{
    private static readonly TimeSpan Daily = TimeSpan.FromDays(1);
    private static readonly TimeSpan AfterFailedUpdate = TimeSpan.FromHours(3);
    private static readonly TimeSpan Hourly = TimeSpan.FromHours(1);
    private static readonly TimeSpan Soon = TimeSpan.FromMinutes(1);

    /// <param name="sinceLastTry">In this process, so that a restart tries at once. Null if there has been none.</param>
    public static bool IsDue(YtDlpOptions options, InstallRecord record, FoundYtDlp found, TimeSpan? sinceLastTry, DateTimeOffset now)
    {
        if (options.Program is not null)
        {
            return false;
        }

        var isAsWanted = found.Origin == YtDlpOrigin.Own && record.Wanted == options.Wanted;
        if (!isAsWanted)
        {
            // Waiting is worth it only if installing has just failed, and another yt-dlp can do the work meanwhile.
            var wait = record.Error is not null && found.Version is not null ? Hourly : Soon;
            return sinceLastTry is null || sinceLastTry >= wait;
        }

        // The record cannot be written on a full disk, and then only the time of the last try keeps Lada from trying without end.
        var period = record.Error is null ? Daily : AfterFailedUpdate;
        return FollowsReleases(options) && now - record.TriedAt >= period && (sinceLastTry is null || sinceLastTry >= Hourly);
    }

    /// <summary>For a failure that looks like an outdated extractor.</summary>
    /// <param name="sinceLastTry">The time since such a failure last began an update; null if none has.</param>
    public static bool IsDueAfterFailure(YtDlpOptions options, TimeSpan? sinceLastTry) =>
        options.Program is null && FollowsReleases(options) && (sinceLastTry is null || sinceLastTry >= Hourly);

    private static bool FollowsReleases(YtDlpOptions options) => options.UpdatesItself && !options.IsPinned;
}
