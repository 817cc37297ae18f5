using Lada.Grains.Library.Items;
using Lada.Grains.Library.Search;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Movies;

[Alias("movie-list")]
internal interface IMovieListGrain : IGrainWithStringKey
{
    [Alias("list")]
    Task<Paged<Movie>> ListAsync(MovieQuery query, Window window);

    /// <summary>Null if there is no such movie.</summary>
    [Alias("get")]
    Task<Movie?> GetAsync(string id);

    [Alias("tags")]
    Task<List<TagUse>> ListTagsAsync();
}

/// <summary>A household's movies are few enough to keep in memory, once on each silo.</summary>
[GrainType("movie-list"), StatelessWorker(1), Reentrant]
internal sealed class MovieListGrain(Sql sql, UserStateStore states) : Grain, IMovieListGrain
{
    private readonly ParentFiles<MovieName, List<(Movie Movie, string Words)>> shelf = new(
        sql, MovieScanner.Shelf, files => Movie.From(files).ConvertAll(movie => (movie, SearchWords.Of(movie.Title, $"{movie.Year}"))));

    public async Task<Paged<Movie>> ListAsync(MovieQuery query, Window window)
    {
        var terms = query.Search is null ? null : SearchWords.ToTerms(query.Search);
        var movies = (await MarkedAsync(_ => true))
            .Where(entry => terms is null || SearchWords.Match(entry.Words + SearchWords.Of([.. entry.Movie.Tags]), terms))
            .Select(entry => entry.Movie)
            .Where(movie => !(query.OnlyUnwatched && movie.State.Watched))
            .Where(movie => query.Tag is null || movie.Tags.Contains(query.Tag, StringComparer.OrdinalIgnoreCase));
        return window.Over<Movie>([
            .. query.Order switch
            {
                MovieOrder.Year => movies.OrderByDescending(movie => movie.Year),
                MovieOrder.Added => movies.OrderByDescending(movie => movie.Parts[0].Modified),
                _ => movies,
            },
        ]);
    }

    public async Task<Movie?> GetAsync(string id)
    {
        var item = await sql.FirstAsync<string>("SELECT coalesce(merged_into, id) FROM items WHERE id = @id", new { id });
        return (await MarkedAsync(movie => movie.Id == item)).FirstOrDefault().Movie;
    }

    public async Task<List<TagUse>> ListTagsAsync() =>
    [
        .. (await MarkedAsync(_ => true))
            .SelectMany(entry => entry.Movie.Tags)
            .CountBy(tag => tag)
            .OrderBy(tag => Folding.SortKey(tag.Key), StringComparer.Ordinal)
            .Select(tag => new TagUse(tag.Key, tag.Value)),
    ];

    private async Task<List<(Movie Movie, string Words)>> MarkedAsync(Predicate<Movie> isWanted)
    {
        var wanted = (await shelf.GetAsync()).FindAll(entry => isWanted(entry.Movie));
        if (wanted.Count == 0)
        {
            return wanted;
        }

        var uses = await sql.ListAsync<(string Item, string Tag)>("SELECT item_id, tag FROM item_tags");
        var tags = uses.OrderBy(use => Folding.SortKey(use.Tag), StringComparer.Ordinal).ToLookup(use => use.Item, use => use.Tag);
        var byItem = await states.GetOfKindAsync(Profiles.Current, ItemKinds.Movie);
        return wanted.ConvertAll(entry => (WithMarks(entry.Movie), entry.Words));

        Movie WithMarks(Movie movie) =>
            movie with { Tags = [.. tags[movie.Id]], State = byItem.GetValueOrDefault(movie.Id, ItemState.Untouched) };
    }
}
