using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Search;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Movies;

/// <summary>Every answer holds only what the caller may see.</summary>
[Alias("movie-list")]
internal interface IMovieListGrain : IGrainWithStringKey
{
    /// <summary>Extras are left out.</summary>
    [Alias("list")]
    Task<Paged<Movie>> ListAsync(MovieQuery query, Window window);

    /// <summary>Null if there is no such movie or extra.</summary>
    [Alias("get")]
    Task<MovieView?> GetAsync(string id);

    /// <summary>The movies and extras that are these items.</summary>
    [Alias("many")]
    Task<List<Movie>> GetManyAsync(List<string> ids);

    [Alias("tags")]
    Task<List<TagUse>> ListTagsAsync();

    [Alias("facets")]
    Task<Facets> ListFacetsAsync();

    /// <summary>By name.</summary>
    [Alias("collections")]
    Task<List<MovieSet>> ListCollectionsAsync();
}

[GrainType("movie-list"), StatelessWorker(1), Reentrant]
internal sealed class MovieListGrain(Sql sql, UserStateStore states, MovieShelf shelf) : Grain, IMovieListGrain
{
    public async Task<Paged<Movie>> ListAsync(MovieQuery query, Window window)
    {
        var catalogue = await shelf.GetAsync();
        var terms = query.Search is null ? null : SearchWords.ToTerms(query.Search);
        var movies = (await WithMarksAsync(catalogue.Movies.FindAll(movie => query.Filter.Matches(movie.Metadata))))
            .Where(movie =>
                terms is null || SearchWords.Match(catalogue.Words[movie.Id] + SearchWords.Of([.. movie.Tags]), terms))
            .Where(movie => !(query.OnlyUnwatched && movie.State.Watched))
            .Where(movie => query.Tag is null || movie.Tags.Contains(query.Tag, StringComparer.OrdinalIgnoreCase));
        return window.Over<Movie>([
            .. query.Order switch
            {
                MovieOrder.Year => movies.OrderByDescending(movie => movie.Year),
                MovieOrder.Added => movies.OrderByDescending(movie => movie.Parts[0].Modified),
                MovieOrder.Rating => movies.OrderByDescending(
                    movie => movie.Metadata.Ratings is [var best, ..] ? best.Value / best.Max : 0),
                _ => movies,
            },
        ]);
    }

    public async Task<MovieView?> GetAsync(string id)
    {
        var item = await sql.FirstAsync<string>("SELECT coalesce(merged_into, id) FROM items WHERE id = @id", new { id });
        var catalogue = await shelf.GetAsync();
        if (item is null || !catalogue.ById.TryGetValue(item, out var movie))
        {
            return null;
        }

        var collection = new WorkFilter(Collection: movie.Metadata.Collection);
        var others = collection.Collection is null
            ? []
            : catalogue.Movies.FindAll(other => other.Id != item && collection.Matches(other.Metadata));
        var extras = catalogue.Extras[item].OrderBy(extra => extra.Extra!.Kind, StringComparer.Ordinal).ToList();
        var marked = await WithMarksAsync([movie, .. extras, .. OldestFirst(others)]);
        return new MovieView(marked[0], marked[1..(extras.Count + 1)], marked[(extras.Count + 1)..]);
    }

    public async Task<List<Movie>> GetManyAsync(List<string> ids)
    {
        var catalogue = await shelf.GetAsync();
        return await WithMarksAsync([.. ids.Distinct().Select(catalogue.ById.GetValueOrDefault).OfType<Movie>()]);
    }

    public async Task<List<TagUse>> ListTagsAsync() =>
    [
        .. (await WithMarksAsync((await shelf.GetAsync()).Movies))
            .SelectMany(movie => movie.Tags)
            .CountBy(tag => tag)
            .OrderBy(tag => Folding.SortKey(tag.Key), StringComparer.Ordinal)
            .Select(tag => new TagUse(tag.Key, tag.Value)),
    ];

    public async Task<Facets> ListFacetsAsync() => (await shelf.GetAsync()).Facets;

    public async Task<List<MovieSet>> ListCollectionsAsync()
    {
        var catalogue = await shelf.GetAsync();
        var movies = await WithMarksAsync(catalogue.Movies.FindAll(movie => movie.Metadata.Collection is not null));
        var byName = OldestFirst(movies).ToLookup(movie => movie.Metadata.Collection, StringComparer.OrdinalIgnoreCase);
        return catalogue.Facets.Collections.ConvertAll(
            collection => new MovieSet(collection.Name, [.. byName[collection.Name]]));
    }

    private static IEnumerable<Movie> OldestFirst(List<Movie> movies) =>
        movies.OrderBy(movie => (movie.Year, movie.Metadata.Date));

    private async Task<List<Movie>> WithMarksAsync(List<Movie> movies)
    {
        if (movies.Count == 0)
        {
            return movies;
        }

        var uses = await sql.ListAsync<(string Item, string Tag)>("SELECT item_id, tag FROM item_tags");
        var tags = uses.OrderBy(use => Folding.SortKey(use.Tag), StringComparer.Ordinal).ToLookup(use => use.Item, use => use.Tag);
        var byItem = await states.GetOfKindAsync(Profiles.Current, ItemKinds.Movie);
        return movies.ConvertAll(movie =>
            movie with { Tags = [.. tags[movie.Id]], State = byItem.GetValueOrDefault(movie.Id, ItemState.Untouched) });
    }
}
