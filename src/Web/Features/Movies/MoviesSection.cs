using Lada.Grains.Features.Movies;
using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Items;
using Lada.Web.Library.Playback;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Movies;

/// <param name="Tag">The one that the list is filtered by, or that is being edited.</param>
internal sealed record MoviesView(Paged<Movie> Movies, List<TagUse> Tags, string? Tag, Paging Paging);

internal sealed class MoviesSection(IGrainFactory grains) : Section("Movies", MovieUrls.Home, "film"), IItemSection
{
    public static readonly Choice<MovieOrder>[] Orders =
    [
        new("title", "A to Z", MovieOrder.Title),
        new("year", "Newest", MovieOrder.Year),
        new("added", "Recently added", MovieOrder.Added),
    ];

    private const int PageSize = 120;
    private const int OnShelf = 14;

    public static Task<Movie> FindAsync(IGrainFactory grains, string id) =>
        Finding.FindAsync("movie", id, () => grains.Get<IMovieListGrain>().GetAsync(id));

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(MovieUrls.Home).RequireAuthorization(Policies.Viewer);
        group.MapMethods("/", Verbs.Read, ListAsync);
        group.MapMethods("/movie/{id}", Verbs.Read, MovieAsync);
        group.MapMethods("/movie/{id}." + PlaylistFiles.Extension, Verbs.Read, PlaylistAsync);
        group.MapTagPages();
        routes.MapMoviesApi();
    }

    public override async Task<RazorSlice?> OnStartPageAsync()
    {
        var newest = await grains.Get<IMovieListGrain>().ListAsync(new MovieQuery(Order: MovieOrder.Added), new Window(0, OnShelf));
        return newest.Total > 0 ? ShelfOf(newest.Items) : null;
    }

    public override async Task<SearchResults> SearchAsync(string query)
    {
        var found = await grains.Get<IMovieListGrain>().ListAsync(new MovieQuery(Search: query), new Window(0, PageSize));
        return SearchResults.Of(found.Items, movie =>
            new SearchHit(ItemKinds.Movie, movie.FullTitle(), MovieUrls.Page(movie), movie) { Item = movie.Id });
    }

    public override RazorSlice ShowResults(string query, SearchResults results) => ShelfOf(results.Cards<Movie>());

    public bool Holds(Item item) => item.Kind == ItemKinds.Movie;

    public async Task<List<ItemCard>> DescribeAsync(List<Item> items)
    {
        var movies = await grains.Get<IMovieListGrain>().ListAsync(new MovieQuery(), Window.Everything);
        return [.. items.Join(movies.Items, item => item.Id, movie => movie.Id, CardOf)];
    }

    private static ItemCard CardOf(Item item, Movie movie) => new(item, movie.FullTitle(), MovieUrls.Page(movie), movie.Parts[0].Still())
    {
        Play = movie.IsMissing() ? null : MovieUrls.Play(movie),
        Files = MovieUrls.FilesOf(movie),
    };

    private RazorSlice ShelfOf(List<Movie> movies) =>
        Shelf.Of(Title, Href, "All movies", new Features_Movies_MovieGrid { Model = (movies, null) });

    private async Task<Page> ListAsync(HttpRequest request)
    {
        var (list, window, tag) = (grains.Get<IMovieListGrain>(), request.PageWindow(PageSize), TagPages.Read(request.Text("tag")));
        var movies = await list.ListAsync(new MovieQuery(tag, null, request.Order(Orders), request.WantsUnwatched()), window);
        if (movies.Total == 0 && tag is null && !request.WantsUnwatched())
        {
            return await HomeRoutes.EmptyPageAsync(
                grains,
                Title,
                "No movies yet",
                "Put them into the archive's video/movies, loose or in a folder each, named like “Title (1999)”.");
        }

        var view = new MoviesView(movies, await list.ListTagsAsync(), tag, Paging.Of(movies.Total, window));
        return new Page(Title, new Features_Movies_ListPage { Model = view }) { HasForms = true };
    }

    private async Task<Page> MovieAsync(string id, HttpRequest request)
    {
        var (movie, tags) = (await FindAsync(grains, id), await grains.Get<IMovieListGrain>().ListTagsAsync());
        var options = PlayOptions.From(request);

        // A later part has an address of its own, and starts the movie there.
        var part = Paging.Of(movie.Parts.Count, request.PageWindow(1)).Page;
        if (part > 1)
        {
            options = options with { Start = movie.Parts.Take(part - 1).Sum(earlier => earlier.Duration) + (options.Start ?? 0) };
        }

        return Screen.PageWith(movie.FullTitle(), new Features_Movies_MoviePage { Model = (movie, tags, options) });
    }

    private async Task<IResult> PlaylistAsync(string id, string extension, HttpContext http)
    {
        var movie = await FindAsync(grains, id);
        return movie.IsMissing()
            ? Failure.NotFound("The movie's file is missing from the archive.")
            : await ResumingPlaylists.AnswerAsync(http, extension, movie.Id, MovieUrls.FilesOf(movie));
    }
}
