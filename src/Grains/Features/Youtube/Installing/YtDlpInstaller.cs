using System.Collections.Concurrent;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Youtube.Installing;

/// <summary>
/// Installs Lada's own yt-dlp. Each version gets a new folder and is tried out before it is used, so that neither a broken
/// release nor a crash touches the one that works. Only one update may run at a time.
/// </summary>
internal sealed class YtDlpInstaller(YtDlpOptions options, Gate gate, TimeProvider time)
{
    private const string FolderPrefix = "env-";

    // With these, pip also brings a JavaScript runtime, and the means to pass for a browser.
    private const string AllExtras = "[default,deno,curl-cffi]";
    private const string PlainExtras = "[default]";

    private static readonly TimeSpan LongestUpdate = TimeSpan.FromMinutes(20);

    // How many attempts run each program. Its folder stays until they have ended.
    private readonly ConcurrentDictionary<string, int> users = [];

    public void BeginUse(string program) => users.AddOrUpdate(program, 1, (_, count) => count + 1);

    public void EndUse(string program) => users.AddOrUpdate(program, 0, (_, count) => count - 1);

    public async Task<UpdateResult> UpdateAsync(CancellationToken cancel)
    {
        if (options.Program is not null)
        {
            var inUse = await YtDlpFinder.DescribeChoiceAsync(options);
            return new UpdateResult(HasWorked: true, $"LADA_YTDLP is set, so Lada installs nothing. {inUse}");
        }

        var before = InstallRecord.Read(options.Folder);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(LongestUpdate);
        try
        {
            Directory.CreateDirectory(options.Folder);
            var after = await BringUpToDateAsync(before, deadline.Token);
            (after with { Wanted = options.Wanted, TriedAt = time.GetUtcNow(), Error = null }).Write(options.Folder);
            return new UpdateResult(HasWorked: true, await DescribeSuccessAsync(before, after));
        }
        catch (Exception failure) when (!cancel.IsCancellationRequested
            && failure is ProgramFailedException or OperationCanceledException or IOException or UnauthorizedAccessException)
        {
            var reason = failure is OperationCanceledException ? "It has taken too long." : $"{failure.Message.TrimEnd('.')}.";
            TryOnDisk(() => (before with { TriedAt = time.GetUtcNow(), Error = reason }).Write(options.Folder));
            var verb = before.Current is null ? "installed" : "updated";
            var inUse = await YtDlpFinder.DescribeChoiceAsync(options);
            return new UpdateResult(HasWorked: false, $"yt-dlp could not be {verb}. {reason} {inUse}");
        }
        finally
        {
            TryOnDisk(RemoveUnused);
        }
    }

    // A full or read-only disk is the very fault that is being reported.
    private static void TryOnDisk(Action change)
    {
        try
        {
            change();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
        }
    }

    private async Task<InstallRecord> BringUpToDateAsync(InstallRecord record, CancellationToken cancel)
    {
        // An environment stops working when the system's Python gets a new version.
        var current = await IfItRunsAsync(record.Current);
        var name = NewFolderName();
        var newPip = new Pip(Path.Join(options.Folder, name), gate, cancel);
        var release = options.Wanted;
        if (!options.IsPinned)
        {
            // Making an environment takes seconds, so the daily question is asked with the pip that is there.
            var pip = current is null ? newPip : new Pip(current.FolderIn(options.Folder), gate, cancel);
            release = await FindNewestAsync(pip);
        }

        if (current?.Release == release)
        {
            return record;
        }

        var previous = await IfItRunsAsync(record.Previous);
        if (previous?.Release == release)
        {
            return record with { Current = previous, Previous = current };
        }

        var installed = new Installation(release, name);
        await InstallAsync(newPip, release);
        await RequireUsableAsync(installed, current, cancel);
        return record with { Current = installed, Previous = current ?? previous };
    }

    private async Task<Installation?> IfItRunsAsync(Installation? installation)
    {
        if (installation is null)
        {
            return null;
        }

        var found = await YtDlpFinder.AskAsync(installation.ProgramIn(options.Folder), YtDlpOrigin.Own);
        return found.Version is null ? null : installation;
    }

    private async Task<string> FindNewestAsync(Pip pip)
    {
        // A bound that names a development release lets pip take one.
        var requirement = options.Wanted == YtDlpOptions.Nightly ? "yt-dlp>=0.dev0" : "yt-dlp";
        var newest = await pip.FindNewestAsync(requirement, scratchFolder: Path.Join(options.Folder, NewFolderName()));
        return YtDlpVersions.Normalize(newest) ?? newest;
    }

    // The version is named exactly. Otherwise pip would answer a missing dependency with an old yt-dlp that does not need it.
    private static async Task InstallAsync(Pip pip, string release)
    {
        try
        {
            await pip.InstallAsync($"yt-dlp{AllExtras}=={release}");
        }
        catch (ProgramFailedException failure) when (failure.Message.Contains("deno", StringComparison.Ordinal)
            || failure.Message.Contains("cffi", StringComparison.Ordinal))
        {
            // These two are not built for every processor, and yt-dlp does much without them.
            await pip.InstallAsync($"yt-dlp{PlainExtras}=={release}");
        }
    }

    private async Task RequireUsableAsync(Installation installed, Installation? current, CancellationToken cancel)
    {
        TrialResult trial;
        try
        {
            trial = await TryOutAsync(installed, cancel);
        }
        catch (ProgramFailedException failure)
        {
            throw new ProgramFailedException($"Version {installed.Release} does not work: {failure.Message}");
        }

        // Whoever pins a version wants it even so.
        var mayHaveLostRuntime = trial.Runtime is null && current is not null && !options.IsPinned;
        if (mayHaveLostRuntime && (await TryOutAsync(current!, cancel)).Runtime is not null)
        {
            throw new ProgramFailedException($"Version {installed.Release} has come without a JavaScript runtime.");
        }
    }

    private async Task<TrialResult> TryOutAsync(Installation installation, CancellationToken cancel)
    {
        var found = await YtDlpFinder.AskAsync(installation.ProgramIn(options.Folder), YtDlpOrigin.Own);
        return found.Version is null ? throw new ProgramFailedException(found.Fault!) : await YtDlpTrial.RunAsync(found, cancel);
    }

    private async Task<string> DescribeSuccessAsync(InstallRecord before, InstallRecord after)
    {
        var version = (await YtDlpFinder.FindAsync(options)).Version;
        if (after.Current != before.Current)
        {
            return after.Previous is null ? $"Installed yt-dlp {version}." : $"Installed yt-dlp {version}, and kept the previous version.";
        }

        return options.IsPinned ? $"yt-dlp stays at {version}, as LADA_YTDLP_VERSION asks." : $"yt-dlp {version} is the newest version.";
    }

    private void RemoveUnused()
    {
        var record = InstallRecord.Read(options.Folder);
        foreach (var folder in Directory.GetDirectories(options.Folder, $"{FolderPrefix}*"))
        {
            var name = Path.GetFileName(folder);
            var isInUse = users.Any(user => user.Value > 0 && user.Key.StartsWith($"{folder}/", StringComparison.Ordinal));
            if (name != record.Current?.Name && name != record.Previous?.Name && !isInUse)
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    private static string NewFolderName() => $"{FolderPrefix}{Guid.NewGuid().ToString("N")[..8]}";
}
