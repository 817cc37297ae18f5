using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Search;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Dvd;

[Alias("disc-list")]
internal interface IDiscListGrain : IGrainWithStringKey
{
    /// <summary>By title.</summary>
    [Alias("list")]
    Task<Paged<Disc>> ListAsync(Window window, bool onlyUnwatched = false);

    /// <summary>With their places in the list by title.</summary>
    /// <param name="search">Null for all.</param>
    [Alias("newest")]
    Task<List<(int Place, Disc Disc)>> ListNewestAsync(string? search, int count);

    /// <summary>Null if there is no such disc.</summary>
    [Alias("get")]
    Task<Disc?> GetAsync(string id);
}

[GrainType("disc-list"), StatelessWorker(1), Reentrant]
internal sealed class DiscListGrain(Sql sql, UserStateStore states) : Grain, IDiscListGrain
{
    private readonly ParentFiles<DiscReading, List<Disc>> shelf = new(sql, DiscScanner.Shelf, files =>
    [
        .. files
            .Select(file => new Disc(file.File, Corrected(file.Reading, file.File.Correction)))
            .OrderBy(disc => Folding.SortKey(disc.Reading.Title), StringComparer.Ordinal)
            .ThenBy(disc => disc.File.Path, StringComparer.Ordinal),
    ]);

    public async Task<Paged<Disc>> ListAsync(Window window, bool onlyUnwatched) =>
        window.Over((await WithStatesAsync()).FindAll(disc => !(onlyUnwatched && disc.State.Watched)));

    public async Task<List<(int Place, Disc Disc)>> ListNewestAsync(string? search, int count)
    {
        var terms = search is null ? null : SearchWords.ToTerms(search);
        return
        [
            .. (await WithStatesAsync()).Index()
                .Where(disc => terms is null || SearchWords.Match(SearchWords.Of(disc.Item.Reading.Title), terms))
                .OrderByDescending(disc => disc.Item.File.Modified)
                .Take(count),
        ];
    }

    public async Task<Disc?> GetAsync(string id)
    {
        var current = await sql.FirstAsync<string>($"SELECT {FileRow.CurrentId}", new { id });
        return (await WithStatesAsync()).Find(disc => disc.File.Id == current);
    }

    private static DiscReading Corrected(DiscReading reading, Correction correction) =>
        reading with { Title = correction.Title ?? reading.Title, Year = correction.Year ?? reading.Year };

    private async Task<List<Disc>> WithStatesAsync()
    {
        var discs = await shelf.GetAsync();
        var byItem = discs.Count == 0 ? [] : await states.GetOfKindAsync(Profiles.Current, ItemKinds.Disc);
        return discs.ConvertAll(disc => disc with { State = byItem.GetValueOrDefault(disc.File.Item, ItemState.Untouched) });
    }
}
