using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Jobs.Programs;

/// <param name="Silo">Its address.</param>
internal sealed record SiloPrograms(string Silo, List<ProgramStatus> Programs);

/// <summary>Lists and updates the programs of every silo with the fetch role, as each has its own data folder.</summary>
internal sealed class FetchPrograms(SiloRoles roles, IGrainFactory grains) : IJobKind
{
    private const string Kind = "update";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public string Name => Kind;

    /// <returns>The task's id.</returns>
    public Task<string> StartUpdateAsync(IUpdatableProgram program) =>
        grains.EnqueueAsync(JobRequest.Local(Kind, Lane.Disk, resource: Kind, program.Name));

    /// <summary>A silo that does not answer is left out, because /admin is needed most when one has just died.</summary>
    public async Task<List<SiloPrograms>> ListAsync()
    {
        var answers = await Task.WhenAll(roles.ListWith(Role.Fetch).Select(TryListAsync));
        return [.. answers.OfType<SiloPrograms>()];
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var name = attempt.Arguments<List<string>>()[0];
        var silos = roles.ListWith(Role.Fetch);
        if (silos.Count == 0)
        {
            throw new InvalidDataException($"No silo with the fetch role is running, and only those have {name}.");
        }

        attempt.Report(0, $"Updating {name}");
        var updates = silos.Select(silo => AskAsync(silo, programs => programs.UpdateAsync(name)));
        var results = await Task.WhenAll(updates).WaitAsync(attempt.Cancel);
        var messages = silos.Zip(results, (silo, result) => silos.Count == 1 ? result.Message : $"{silo.Endpoint}: {result.Message}");
        var summary = string.Join(' ', messages);
        return results.All(result => result.HasWorked) ? Outcome.Done(summary) : throw new InvalidDataException(summary);
    }

    private async Task<SiloPrograms?> TryListAsync(SiloAddress silo)
    {
        try
        {
            return new SiloPrograms($"{silo.Endpoint}", await AskAsync(silo, programs => programs.ListAsync()).WaitAsync(Patience));
        }
        catch (Exception failure) when (Outages.IsPassing(failure))
        {
            return null;
        }
    }

    private Task<T> AskAsync<T>(SiloAddress silo, Func<IProgramsGrain, Task<T>> ask) => grains.AskOnAsync(silo, ask);
}
