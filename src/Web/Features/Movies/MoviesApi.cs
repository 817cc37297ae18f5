using System.ComponentModel;
using Lada.Grains.Features.Movies;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Items;
using Lada.Web.Library.Metadata;
using Lada.Web.Library.UserState;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Movies;

internal static class MoviesApi
{
    public static void MapMoviesApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi("Movies", Policies.Viewer);

        api.MapGet("/movies", ListAsync)
            .WithSummary("Lists movies by title, or those with a tag, some words, a genre and the like.");

        api.MapGet(
            "/movies/facets",
            async (IGrainFactory grains) => new ApiFacets(await grains.Get<IMovieListGrain>().ListFacetsAsync()))
            .WithSummary("Gives the genres, years and collections of the movies, each with its count.");

        api.MapGet(
            "/movies/{id}",
            async (string id, IGrainFactory grains) => new ApiMovieInFull(await MoviesSection.FindAsync(grains, id)))
            .WithSummary("Gives a movie with its extras.")
            .ProducesProblem(StatusCodes.Status404NotFound);

        const string Tag = "/movies/{id}/tags/{tag}";
        api.MapMethods(Tag, Verbs.SetOrClear, async (string id, string tag, HttpRequest request, IGrainFactory grains) =>
            {
                // Routing leaves an escaped slash as it is.
                var name = tag.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
                await TagPages.SetAsync(request, grains, id, name, HttpMethods.IsPut(request.Method));
                return TypedResults.NoContent();
            })
            .WithSummary("PUT gives a movie a tag, DELETE takes it away.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<ApiList<ApiMovie>> ListAsync(
        string? q,
        string? tag,
        [AsParameters] FilterParameters filter,
        [AsParameters] ListRange range,
        HttpRequest request,
        IGrainFactory grains)
    {
        var order = request.Order(MoviesSection.Orders);
        var query = new MovieQuery(TagPages.Read(tag), Query.SearchText(q), order, request.WantsUnwatched())
        {
            Filter = filter.ToFilter(),
        };
        return (await grains.Get<IMovieListGrain>().ListAsync(query, range.ToWindow()))
            .ToApi(movie => new ApiMovie(movie));
    }
}

// This shape is promised to scripts, so it is kept apart from the record that pages use. What is unknown is null.
internal class ApiMovie(Movie movie) : ApiWork(movie.Metadata)
{
    public string Id => movie.Id;

    [Description(ItemApi.ItemField)]
    public string Item => movie.Id;

    [Description("The file that its link plays first, below /data/.")]
    public string Path => movie.Parts[0].Path;

    public string Title => movie.Title;

    public int? Year => movie.Year;

    public List<string> Tags => movie.Tags;

    [Description("In seconds.")]
    public double? Duration => movie.Duration() > 0 ? movie.Duration() : null;

    public bool Missing => movie.IsMissing();

    [Description("Every part and version.")]
    public List<string> Files => movie.Files.ConvertAll(file => file.Path);

    [Description("The address of its poster.")]
    public string Poster => movie.Parts[0].Poster();

    public string? Backdrop => movie.Parts[0].BackdropUrl();
}

internal sealed class ApiMovieInFull(MovieView view) : ApiMovie(view.Movie)
{
    public List<ApiExtra> Extras =>
        view.Extras.ConvertAll(extra => ApiExtra.Of(extra.Parts[0], extra.Title, extra.Extra!.Kind));
}
