using Lada.Grains.Catalogue;
using Lada.Grains.Storage;
using Lada.Grains.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Dvd;

[Alias("disc-list")]
internal interface IDiscListGrain : IGrainWithStringKey
{
    /// <summary>By title.</summary>
    [Alias("list")]
    Task<Paged<Disc>> ListAsync(Window window);

    /// <summary>Null if there is no such disc.</summary>
    [Alias("get")]
    Task<Disc?> GetAsync(string id);
}

[GrainType("disc-list"), StatelessWorker(1), Reentrant]
internal sealed class DiscListGrain(Sql sql) : Grain, IDiscListGrain
{
    private readonly CatalogueCache<DiscReading, List<Disc>> shelf = new(sql, DiscScanner.Shelf, files =>
    [
        .. files
            .Select(file => new Disc(file.File, file.Reading))
            .OrderBy(disc => Folding.SortKey(disc.Reading.Title), StringComparer.Ordinal)
            .ThenBy(disc => disc.File.Path, StringComparer.Ordinal),
    ]);

    public async Task<Paged<Disc>> ListAsync(Window window) => window.Over(await shelf.GetAsync());

    public async Task<Disc?> GetAsync(string id) => (await shelf.GetAsync()).Find(disc => disc.File.Id == id);
}
