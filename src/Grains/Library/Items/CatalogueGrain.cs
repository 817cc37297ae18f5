using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Library.Items;

/// <summary>What all shelves have in common.</summary>
[Alias("catalogue")]
internal interface ICatalogueGrain : IGrainWithStringKey
{
    /// <summary>Where the missing files were last seen.</summary>
    [Alias("missing")]
    Task<Paged<string>> ListMissingAsync(Window window);

    /// <summary>Drops the entries of files that are gone. No file is touched.</summary>
    [Alias("forget-missing")]
    Task ForgetMissingAsync();
}

[GrainType("catalogue"), StatelessWorker(2)]
internal sealed class CatalogueGrain(Sql sql) : Grain, ICatalogueGrain
{
    public Task<Paged<string>> ListMissingAsync(Window window) => sql.PageAsync<string>(
        """
        SELECT path FROM catalogue WHERE missing ORDER BY path LIMIT @Limit OFFSET @Offset;
        SELECT count(*) FROM catalogue WHERE missing
        """,
        window);

    public Task ForgetMissingAsync() => sql.ExecuteAsync($"DELETE FROM catalogue WHERE missing; {CatalogueRow.RaiseRevision}");
}
