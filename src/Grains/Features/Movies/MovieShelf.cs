using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Movies;

/// <summary>A household's movies are few enough to keep in memory, once on each silo.</summary>
internal sealed class MovieShelf(Sql sql) : IItemTitles
{
    private readonly ParentFiles<MovieReading, MovieCatalogue> catalogue = new(sql, MovieScanner.Shelf, async files =>
        new MovieCatalogue(
            files, await FolderDetails.ReadAsync(sql, files.SelectMany(file => MovieFacts.FoldersOf(file.File)))));

    public string Kind => ItemKinds.Movie;

    public Task<MovieCatalogue> GetAsync() => catalogue.GetAsync();

    public async Task<Dictionary<string, string>> ListAsync(string parent) => (await GetAsync()).Titles;
}
