using Lada.Grains.Features.Movies;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Items;
using Lada.Web.Library.Metadata;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Playback.Streaming;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Movies;

/// <param name="Tag">The one that the list is filtered by, or that is being edited.</param>
internal sealed record MoviesView(Paged<Movie> Movies, List<TagUse> Tags, string? Tag, Paging Paging)
{
    public Facets Facets { get; init; } = new([], [], []);
}

internal sealed class MoviesSection(IGrainFactory grains) : Section("Movies", MovieUrls.Home, "film"), IItemSection
{
    public static readonly Choice<MovieOrder>[] Orders =
    [
        new("title", "A to Z", MovieOrder.Title),
        new("year", "Newest", MovieOrder.Year),
        new("added", "Recently added", MovieOrder.Added),
        new("rating", "Best rated", MovieOrder.Rating),
    ];

    private const int PageSize = 120;
    private const int OnShelf = 14;

    public static Task<MovieView> FindAsync(IGrainFactory grains, string id) =>
        Finding.FindAsync("movie", id, () => grains.Get<IMovieListGrain>().GetAsync(id));

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(MovieUrls.Home).RequireAuthorization(Policies.Viewer);
        group.MapMethods("/", Verbs.Read, ListAsync);
        group.MapMethods("/movie/{id}", Verbs.Read, MovieAsync);
        group.MapMethods("/movie/{id}." + PlaylistFiles.Extension, Verbs.Read, PlaylistAsync);
        group.MapMethods("/movie/{id}/{file}.vob", Verbs.Read, DiscAsync);
        group.MapMethods("/collections", Verbs.Read, CollectionsAsync);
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
        var movies = await grains.Get<IMovieListGrain>().GetManyAsync(items.ConvertAll(item => item.Id));
        return [.. items.Join(movies, item =>
            item.Id, movie => movie.Id, (item, movie) => MovieUrls.CardOf(movie) with { Item = item })];
    }

    private RazorSlice ShelfOf(List<Movie> movies) =>
        Shelf.Of(Title, Href, "All movies", new Features_Movies_MovieGrid { Model = (movies, null) });

    private async Task<Page> ListAsync(HttpRequest request)
    {
        var (list, window, tag) = (grains.Get<IMovieListGrain>(), request.PageWindow(PageSize), TagPages.Read(request.Text("tag")));
        var filter = request.WorkFilter();
        var query = new MovieQuery(tag, null, request.Order(Orders), request.WantsUnwatched()) { Filter = filter };
        var movies = await list.ListAsync(query, window);
        if (movies.Total == 0 && tag is null && !request.WantsUnwatched() && filter == WorkFilter.None)
        {
            return await HomeRoutes.EmptyPageAsync(
                grains,
                Title,
                "No movies yet",
                "Put them into the archive's video/movies, loose or in a folder each, named like “Title (1999)”.");
        }

        var view = new MoviesView(movies, await list.ListTagsAsync(), tag, Paging.Of(movies.Total, window))
        {
            Facets = await list.ListFacetsAsync(),
        };
        return new Page(Title, new Features_Movies_ListPage { Model = view }) { HasForms = true }.WithWorkStyles();
    }

    private async Task<Page> CollectionsAsync() =>
        new(
            "Collections",
            new Features_Movies_CollectionsPage { Model = await grains.Get<IMovieListGrain>().ListCollectionsAsync() });

    private async Task<Page> MovieAsync(string id, HttpRequest request)
    {
        var view = await FindAsync(grains, id);
        var movie = view.Movie;
        var tags = await grains.Get<IMovieListGrain>().ListTagsAsync();
        var options = PlayOptions.From(request);

        // A later part has an address of its own, and starts the movie there.
        var part = Paging.Of(movie.Parts.Count, request.PageWindow(1)).Page;
        if (part > 1)
        {
            options = options with { Start = movie.Parts.Take(part - 1).Sum(earlier => earlier.Duration) + (options.Start ?? 0) };
        }

        var content = new Features_Movies_MoviePage { Model = (view, tags, options, await grains.SubtitlesAsync(movie.Id)) };
        return Screen.PageWith(movie.FullTitle(), content).WithWorkStyles();
    }

    private async Task<IResult> DiscAsync(string id, string file, ArchiveFiles archive)
    {
        var movie = (await FindAsync(grains, id)).Movie;
        return movie.Discs.GetValueOrDefault(file) is [var main, ..]
            ? await TitleStreams.AnswerAsync(archive, main)
            : throw Finding.NoSuch("disc");
    }

    private async Task<IResult> PlaylistAsync(string id, string extension, HttpContext http)
    {
        var movie = (await FindAsync(grains, id)).Movie;
        return movie.IsMissing()
            ? Failure.NotFound("The movie's file is missing from the archive.")
            : await ResumingPlaylists.AnswerAsync(http, extension, movie.Id, MovieUrls.FilesOf(movie));
    }
}
