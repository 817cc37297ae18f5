using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Libraries.Finding;
using Lada.Grains.Platform.Cluster;

namespace Lada.Web.Admin.Libraries;

/// <summary>What an admin has to be told about the libraries.</summary>
/// <param name="Troubled">The libraries that have problems.</param>
/// <param name="Strays">Without those that an admin has chosen to ignore.</param>
/// <param name="IsFirstStart">No library has been added, and none holds anything.</param>
internal sealed record LibraryFindings(List<LibraryReport> Troubled, List<StrayFolder> Strays, bool IsFirstStart)
{
    public static async Task<LibraryFindings> GetAsync(IGrainFactory grains, LibraryReports reports)
    {
        var listing = reports.ListAsync();
        var strays = await grains.Get<IStrayFoldersGrain>().ListAsync();
        var filled = await grains.Get<ILibraryContentsGrain>().ListFilledAsync();
        var libraries = await listing;
        return new LibraryFindings(
            libraries.FindAll(report => report.Problems.Count > 0),
            strays.FindAll(stray => !stray.IsIgnored),
            IsFirstStart: filled is [] && libraries.TrueForAll(report => report.Library.Origin == LibraryOrigin.Default));
    }
}
