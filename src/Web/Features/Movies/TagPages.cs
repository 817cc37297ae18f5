using Lada.Grains.Features.Movies;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Movies;

/// <summary>Tagging one movie, and many at once.</summary>
internal static class TagPages
{
    // Each is a field of the form, and a form may have 1,024.
    private const int MoviesPerPage = 600;

    public static void MapTagPages(this RouteGroupBuilder group)
    {
        group.MapMethods("/tags", Verbs.Read, ShowAsync);
        group.MapPost("/tags", SaveAsync);
        group.MapPost("/movie/{id}", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var form = await request.FormAsync();
            var tag = form["remove"].FirstOrDefault() ?? form["add"].FirstOrDefault();
            var movie = await SetAsync(request, grains, id, tag, isOn: !form.ContainsKey("remove"));
            return request.Back(MovieUrls.Page(movie), $"m-{id}");
        });
    }

    /// <summary>Null where nothing was typed.</summary>
    public static string? Read(string? typed) => Forms.OneLine(typed, "tag", ITagsGrain.LongestTag);

    public static async Task<Movie> SetAsync(
        HttpRequest request, IGrainFactory grains, string id, string? tag, bool isOn)
    {
        RequireRight(request);
        var movie = (await MoviesSection.FindAsync(grains, id)).Movie;
        await grains.Get<ITagsGrain>().ChangeAsync(Required(tag), isOn ? [id] : [], isOn ? [] : [id]);
        return movie;
    }

    private static void RequireRight(HttpRequest request)
    {
        if (!request.HttpContext.MayChangeShared())
        {
            throw new BadHttpRequestException(
                "Tags are shared by everyone, and an admin has not allowed you to change them.",
                StatusCodes.Status403Forbidden);
        }
    }

    private static string Required(string? typed) => Read(typed) ?? throw new BadHttpRequestException("Give the tag a name.");

    private static async Task<Page> ShowAsync(HttpRequest request, IGrainFactory grains)
    {
        RequireRight(request);
        var (list, window) = (grains.Get<IMovieListGrain>(), request.PageWindow(MoviesPerPage));
        var movies = await list.ListAsync(new MovieQuery(), window);
        var view = new MoviesView(movies, await list.ListTagsAsync(), Read(request.Text("tag")), Paging.Of(movies.Total, window));
        return new Page("Edit tags", new Features_Movies_TagPage { Model = view }) { HasForms = true };
    }

    // Only what was changed on the page is stored, so a page that is out of date undoes nobody's work.
    private static async Task<IResult> SaveAsync(HttpRequest request, IGrainFactory grains)
    {
        RequireRight(request);
        var form = await request.FormAsync();
        var tags = grains.Get<ITagsGrain>();
        var tag = Required(form["tag"].FirstOrDefault());
        var edited = Read(form["edited"].FirstOrDefault());
        if (edited is not null && edited != tag && !await RenameAsync(grains, edited, tag))
        {
            throw new FieldException("tag", $"There is already a tag named “{tag}”. Choose another name.");
        }

        var ticked = form.IdList("movie");
        var before = edited is null ? [] : form.IdList("before");
        await tags.ChangeAsync(
            tag, await VisibleAsync(grains, ticked.Except(before)), await VisibleAsync(grains, before.Except(ticked)));
        return Results.Redirect(MovieUrls.Tags + Query.QueryOf(("tag", tag), ("page", request.Text("page")), ("saved", "1")));
    }

    // A limited account renames the tag only on the movies that it sees, and is not told of the tags of the others.
    private static async Task<bool> RenameAsync(IGrainFactory grains, string tag, string newName)
    {
        var tags = grains.Get<ITagsGrain>();
        if (!Visibility.Current.IsLimited)
        {
            return await tags.RenameAsync(tag, newName);
        }

        var list = grains.Get<IMovieListGrain>();
        var isRespelled = tag.Equals(newName, StringComparison.OrdinalIgnoreCase);
        if (!isRespelled && (await list.ListAsync(new MovieQuery(newName), new Window(0, 1))).Total > 0)
        {
            return false;
        }

        var ids = (await list.ListAsync(new MovieQuery(tag), Window.Everything)).Items.ConvertAll(movie => movie.Id);
        await tags.ChangeAsync(tag, added: [], removed: ids);
        await tags.ChangeAsync(newName, added: ids, removed: []);
        return true;
    }

    private static async Task<List<string>> VisibleAsync(IGrainFactory grains, IEnumerable<string> ids) =>
        Visibility.Current.IsLimited
        ? (await grains.Get<IMovieListGrain>().GetManyAsync([.. ids])).ConvertAll(movie => movie.Id)
        : [.. ids];
}
