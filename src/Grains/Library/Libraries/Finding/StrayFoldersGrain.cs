using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Libraries.Finding;

/// <summary>A folder of the archive whose media belongs to no library.</summary>
/// <param name="IsLoose">The media lies directly in it, beside other libraries.</param>
[GenerateSerializer, Immutable, Alias("stray-folder")]
internal sealed record StrayFolder(string Folder, string Kind, string Summary, bool IsLoose, bool IsIgnored);

[Alias("stray-folders")]
internal interface IStrayFoldersGrain : IGrainWithStringKey
{
    /// <summary>As the last scan has found them, without those that have become libraries since.</summary>
    [Alias("list")]
    Task<List<StrayFolder>> ListAsync();

    [Alias("ignore")]
    Task IgnoreAsync(string folder, bool isIgnored);
}

[GrainType("stray-folders"), StatelessWorker(2)]
internal sealed class StrayFoldersGrain(Sql sql, ArchiveFiles archive) : Grain, IStrayFoldersGrain
{
    public async Task<List<StrayFolder>> ListAsync()
    {
        var strays = await sql.ListAsync<StrayFolder>(
            "SELECT folder, kind, summary, is_loose, is_ignored FROM stray_folders ORDER BY folder");
        var libraries = archive.Layout.Libraries;
        return strays.FindAll(stray => !libraries.Any(library => ArchivePath.IsWithin(stray.Folder, library.Folder)));
    }

    public Task IgnoreAsync(string folder, bool isIgnored) =>
        sql.ExecuteAsync("UPDATE stray_folders SET is_ignored = @isIgnored WHERE folder = @folder", new { folder, isIgnored });
}
