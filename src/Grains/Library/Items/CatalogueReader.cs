using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Items;

/// <summary>What a grain has made of one collection's files, kept until a scan changes the catalogue.</summary>
internal sealed class CatalogueReader<TReading, TMade>(Sql sql, string shelf, Func<List<(MediaFile File, TReading Reading)>, TMade> make)
{
    private readonly Cache<string, TMade> made = new(limit: 1);

    public async Task<TMade> GetAsync(string collection = "")
    {
        var revision = await sql.FirstAsync<long>("SELECT revision FROM catalogue_revision");
        return await made.GetAsync(collection, revision, () => ReadAsync(collection));
    }

    private async Task<TMade> ReadAsync(string collection)
    {
        var rows = await sql.ListAsync<CatalogueRow>(
            $"{CatalogueRow.Select} WHERE c.shelf = @shelf AND c.collection = @collection", new { shelf, collection });
        return make(rows.ConvertAll(row => (row.ToFile(), Sql.FromJson<TReading>(row.Reading))));
    }
}
