using Lada.Grains.Jobs.Queue;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Repair;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Libraries;
using Lada.Web.Platform.Http;

namespace Lada.Web.Admin.Keeping;

/// <summary>What the pages and the API can ask of the checksums. A wrong request throws with its reason.</summary>
internal sealed class ChecksumRequests(IGrainFactory grains, LibraryEdits libraries)
{
    /// <summary>The root of the library with this id; with none, that of the whole archive.</summary>
    public string RootOf(string? library) => string.IsNullOrEmpty(library) ? "" : libraries.Get(library).Root;

    public async Task<ScrubState> ChangeAsync(string? schedule, string? rate, string? quietHours)
    {
        var scrub = grains.Get<IScrubGrain>();
        var settings = (await scrub.GetAsync()).Settings;
        try
        {
            settings = settings.With(schedule, rate, quietHours);
        }
        catch (FormatException fault)
        {
            throw new FieldException(fault.Message.Split(' ')[0], fault.Message);
        }

        await scrub.ChangeAsync(settings);
        return await scrub.GetAsync();
    }

    public async Task AcceptAsync(string? path)
    {
        if (await grains.Get<IChecksumsGrain>().AcceptAsync(RequirePath(path)) is { } refusal)
        {
            throw new BadHttpRequestException(refusal, StatusCodes.Status409Conflict);
        }
    }

    /// <param name="path">Null repairs every damaged file, which needs a folder.</param>
    /// <param name="folder">Null fetches the file again.</param>
    /// <returns>The task.</returns>
    public async Task<string> RepairAsync(string? path, string? folder)
    {
        var backup = folder is null ? null : TidyFolder(folder);
        if (path is null && backup is not null)
        {
            return await grains.EnqueueAsync(BackupRepairTask.Request(backup, path: null));
        }

        var started = await grains.Get<IRepairGrain>().StartAsync(RequirePath(path), backup);
        return started.Task ?? throw new BadHttpRequestException(started.Refusal!, StatusCodes.Status409Conflict);
    }

    /// <returns>The task.</returns>
    public Task<string> CheckCopyAsync(string? folder, string? library) =>
        grains.EnqueueAsync(CopyCheckTask.Request(TidyFolder(folder), RootOf(library)));

    private static string RequirePath(string? path) => string.IsNullOrEmpty(path) || path.Contains('\0', StringComparison.Ordinal)
        ? throw new BadHttpRequestException("path must name a damaged file, as /api/verify/problems lists it.")
        : path;

    private static string TidyFolder(string? typed)
    {
        try
        {
            return BackupFolder.Tidy(typed);
        }
        catch (FormatException fault)
        {
            throw new FieldException("folder", fault.Message);
        }
    }
}
