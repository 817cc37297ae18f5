using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Processes;
using Orleans.Concurrency;

namespace Lada.Grains.Jobs.Programs;

[Alias("fetch-programs")]
internal interface IProgramsGrain : IGrainWithStringKey
{
    [Alias("list")]
    Task<List<ProgramStatus>> ListAsync();

    [Alias("update"), ResponseTimeout("00:30:00")]
    Task<UpdateResult> UpdateAsync(string name);
}

/// <summary>The programs of one silo with the fetch role. <see cref="FetchPrograms"/> places one such grain on each.</summary>
[GrainType("fetch-programs"), OnFetchSilo, Reentrant]
internal sealed class ProgramsGrain(IEnumerable<IProgramCheck> checks, IEnumerable<IUpdatableProgram> updatable) : Grain, IProgramsGrain
{
    public async Task<List<ProgramStatus>> ListAsync()
    {
        var statuses = await Task.WhenAll(checks.Select(check => Task.Run(check.CheckAsync)));
        return [.. statuses.SelectMany(status => status)];
    }

    public Task<UpdateResult> UpdateAsync(string name) => Task.Run(updatable.Single(program => program.Name == name).UpdateAsync);
}
