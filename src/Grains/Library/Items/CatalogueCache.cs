using Lada.Grains.Platform.Database;

namespace Lada.Grains.Library.Items;

/// <summary>What a grain has made of one collection's files, kept until a scan changes the catalogue.</summary>
internal sealed class CatalogueCache<TReading, TMade>(Sql sql, string shelf, Func<List<(MediaFile File, TReading Reading)>, TMade> make)
{
    private (long Revision, TMade Made)? kept;

    public async Task<TMade> GetAsync(string collection = "")
    {
        var revision = await sql.FirstAsync<long>("SELECT revision FROM catalogue_revision");
        if (kept is not { } known || known.Revision != revision)
        {
            var rows = await sql.ListAsync<CatalogueRow>(
                $"{CatalogueRow.Select} WHERE c.shelf = @shelf AND c.collection = @collection", new { shelf, collection });
            kept = known = (revision, make(rows.ConvertAll(row => (row.ToFile(), Sql.FromJson<TReading>(row.Reading)))));
        }

        return known.Made;
    }
}
