using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Library.Feeds;

/// <summary>A check holds its feed's pages and its ledger until it ends, and so does its reservation.</summary>
internal static class CheckMemory
{
    /// <param name="what">What the memory is for, as a sentence begins with it.</param>
    /// <exception cref="FetchException">The memory cannot be had.</exception>
    public static async Task<MemoryBudget.Reservation> AddForAsync(
        this MemoryBudget budget, Attempt attempt, string what, long bytes)
    {
        attempt.Memory ??= new MemoryBudget.Reservation(budget);
        try
        {
            await attempt.Memory.AddAsync(bytes, attempt.Cancel);
            return attempt.Memory;
        }
        catch (NotEnoughMemoryException lack)
        {
            throw new FetchException(
                lack.MayPass ? FailureKind.Transient : FailureKind.Permanent, $"{what} cannot be read. {lack.Message}.");
        }
    }
}
