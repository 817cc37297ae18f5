using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Libraries;

/// <param name="Silo">Its address.</param>
/// <param name="States">By library id.</param>
internal sealed record SiloFolders(string Silo, Dictionary<string, FolderState> States);

/// <summary>Speaks to every silo about its libraries. A silo that does not answer is left out.</summary>
internal sealed class SiloLibraries(SiloRoles roles, IGrainFactory grains, LibraryWatch own)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private List<SiloAddress> Silos => [.. OwnRoles.Each.SelectMany(roles.ListWith).Distinct()];

    /// <summary>Has them read the libraries again, so that a change holds everywhere once this returns.</summary>
    public async Task AnnounceChangeAsync()
    {
        var others = Silos.Where(silo => !roles.IsThisSilo(silo));
        var calls = others.Select(silo => TryAskAsync(silo, grain => grain.RefreshAsync()));
        await Task.WhenAll([own.RefreshAsync(looksAtDisks: true), .. calls]);
    }

    public async Task<List<SiloFolders>> LookAsync()
    {
        var answers = await Task.WhenAll(Silos.Select(LookAsync));
        return [.. answers.OfType<SiloFolders>()];
    }

    private async Task<SiloFolders?> LookAsync(SiloAddress silo)
    {
        var states = await TryAskAsync(silo, grain => grain.LookAsync());
        return states is null ? null : new SiloFolders($"{silo.Endpoint}", states);
    }

    private async Task<T?> TryAskAsync<T>(SiloAddress silo, Func<ISiloLibrariesGrain, Task<T>> ask)
    {
        try
        {
            return await grains.AskOnAsync(silo, ask).WaitAsync(Patience);
        }
        catch (Exception failure) when (Outages.IsPassing(failure))
        {
            return default;
        }
    }
}
