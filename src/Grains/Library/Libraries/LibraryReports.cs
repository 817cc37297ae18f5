using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Library.Libraries;

/// <summary>A library as its admin sees it.</summary>
/// <param name="Items">How many items have a present file in it.</param>
/// <param name="Problems">Whole sentences.</param>
/// <param name="IsInUse">False for a default library whose folder nobody has made.</param>
internal sealed record LibraryReport(MediaLibrary Library, int Items, List<string> Problems, bool IsInUse);

/// <summary>Asks every silo for the libraries' folders, and says what is wrong with them.</summary>
internal sealed class LibraryReports(ArchiveFiles archive, SiloLibraries silos, IGrainFactory grains)
{
    public async Task<LibraryReport> GetAsync(MediaLibrary library) =>
        (await ListAsync()).Find(report => report.Library.Id == library.Id) ?? new(library, 0, [], IsInUse: false);

    /// <param name="countsItems">False leaves the counts at 0, as they take a while in a large archive.</param>
    public async Task<List<LibraryReport>> ListAsync(bool countsItems = false)
    {
        var layout = archive.Layout;
        var looking = silos.LookAsync();
        var counts = countsItems ? await grains.Get<ILibraryContentsGrain>().CountItemsAsync() : [];
        var folders = await looking;
        return
        [
            .. layout.Libraries.Select(library => new LibraryReport(
                library,
                counts.GetValueOrDefault(library.Root),
                LibraryProblems.Of(library, layout, folders),
                LibraryProblems.IsInUse(library, layout, folders))),
        ];
    }
}
