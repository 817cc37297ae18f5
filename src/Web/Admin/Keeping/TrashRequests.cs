using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;

namespace Lada.Web.Admin.Keeping;

/// <summary>What the pages and the API can ask of the trash. A refusal throws with its reason.</summary>
internal sealed class TrashRequests(IGrainFactory grains, SiloRoles roles)
{
    private ITrashGrain Trash => roles.AnyHas(Role.Fetch)
        ? grains.Get<ITrashGrain>()
        : throw new BadHttpRequestException(JobWording.NoSiloWith(Role.Fetch), StatusCodes.Status503ServiceUnavailable);

    public static string ReasonFor(HttpContext http) => $"Deleted by {http.User.Identity?.Name ?? "an admin"}";

    public async Task DeleteAsync(string item, string reason) => Require(await Trash.DeleteAsync(item, reason));

    public async Task RestoreAsync(string entry) => Require(await Trash.RestoreAsync(PossibleId(entry)));

    public async Task PurgeAsync(string entry) => Require(await Trash.PurgeAsync(PossibleId(entry)));

    /// <returns>The task.</returns>
    public async Task<string> EmptyAsync()
    {
        await grains.Get<ITrashListGrain>().ExpireAllAsync();
        return await grains.EnqueueAsync(PurgeTask.Request());
    }

    private static string PossibleId(string entry) => Ids.IsPossible(entry) ? entry : throw NoSuchEntry();

    private static BadHttpRequestException NoSuchEntry() =>
        new("The trash has no such entry. It may have been restored or purged.", StatusCodes.Status404NotFound);

    private static void Require(TrashAnswer answer)
    {
        switch (answer.Result)
        {
            case TrashResult.NotFound:
                throw NoSuchEntry();
            case TrashResult.Refused:
                throw new BadHttpRequestException(answer.Reason!, StatusCodes.Status409Conflict);
            case TrashResult.Busy:
                throw new BadHttpRequestException(answer.Reason!, StatusCodes.Status503ServiceUnavailable);
        }
    }
}
