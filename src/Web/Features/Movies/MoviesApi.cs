using System.ComponentModel;
using Lada.Grains.Features.Movies;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Items;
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

        api.MapGet("/movies", async (string? q, string? tag, [AsParameters] ListRange range, HttpRequest request, IGrainFactory grains) =>
            {
                var order = request.Order(MoviesSection.Orders);
                var query = new MovieQuery(TagPages.Read(tag), Query.SearchText(q), order, request.WantsUnwatched());
                return (await grains.Get<IMovieListGrain>().ListAsync(query, range.ToWindow())).ToApi(movie => new ApiMovie(movie));
            })
            .WithSummary("Lists movies by title, or those with a tag or some words.");

        api.MapGet("/movies/{id}", async (string id, IGrainFactory grains) => new ApiMovie(await MoviesSection.FindAsync(grains, id)))
            .WithSummary("Gives a movie.")
            .ProducesProblem(StatusCodes.Status404NotFound);

        const string Tag = "/movies/{id}/tags/{tag}";
        api.MapMethods(Tag, Verbs.SetOrClear, async (string id, string tag, HttpRequest request, IGrainFactory grains) =>
            {
                // Routing leaves an escaped slash as it is.
                var name = tag.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
                await TagPages.SetAsync(grains, id, name, HttpMethods.IsPut(request.Method));
                return TypedResults.NoContent();
            })
            .WithSummary("PUT gives a movie a tag, DELETE takes it away.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }
}

// This shape is promised to scripts, so it is kept apart from the record that pages use. What is unknown is null.
internal sealed class ApiMovie(Movie movie)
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
}
