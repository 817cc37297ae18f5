using Lada.Grains.Programs;
using Lada.Grains.Roles;

namespace Lada.Grains.Downloads;

[Alias("fetch-programs")]
internal interface IProgramsGrain : IGrainWithStringKey
{
    /// <summary>Only while a silo has the fetch role.</summary>
    [Alias("list")]
    Task<List<ProgramStatus>> ListAsync();
}

/// <summary>The programs as a silo that fetches has them. Asking takes a second, so only the first caller waits for it.</summary>
[GrainType("fetch-programs"), OnFetchSilo]
internal sealed class ProgramsGrain(IEnumerable<IProgramCheck> programs, TimeProvider time) : Grain, IProgramsGrain
{
    private static readonly TimeSpan Freshness = TimeSpan.FromMinutes(1);

    private (Task<ProgramStatus[]> Statuses, long At)? latest;
    private ProgramStatus[]? known;

    public async Task<List<ProgramStatus>> ListAsync()
    {
        if (latest is not { } asked || time.GetElapsedTime(asked.At) > Freshness)
        {
            latest = asked = (Task.Run(() => Task.WhenAll(programs.Select(program => program.CheckAsync()))), time.GetTimestamp());
        }

        known = known is null || asked.Statuses.IsCompleted ? await asked.Statuses : known;
        return [.. known];
    }
}
