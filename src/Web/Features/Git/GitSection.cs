using Lada.Grains.Features.Git;
using Lada.Grains.Features.Git.Fetching;
using Lada.Grains.Features.Git.Reading;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Web.Library.Proxy;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Git;

/// <param name="Refs">Null if it cannot be read.</param>
internal sealed record RepositoryCard(RepositoryPlace Place, RefView? Refs)
{
    public DateTime? ChangedAt => Refs?.Branches.FirstOrDefault()?.Time;
}

/// <param name="Title">With "aur_" before a package of the AUR.</param>
/// <param name="ChangedAt">Of its newest branch.</param>
internal sealed record ApiRepository(
    string Author, string Name, string Title, string Path, string CloneUrl, string? DefaultBranch, DateTime? ChangedAt);

internal sealed record RepositoryList(string? Author, string? Search, List<RepositoryCard> Cards, int Total, Paging Paging);

internal sealed class GitSection(Repositories repositories) : Section("Git", GitUrls.Home, "branch")
{
    private const int PageSize = 60;
    private const int OnShelf = 6;

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Viewer);
        group.MapMethods(Href + "/{author?}", Verbs.Read, ListAsync);
        if (!routes.ServiceProvider.GetRequiredService<ProxyOptions>().Has("gitea"))
        {
            group.MapMethods("/gitea/{**path}", Verbs.Read, FromGitea);
        }

        var one = group.MapGroup(Href + "/{author}/{name}").AddEndpointFilter(ExplainAsync);
        one.MapRepositoryPages();
        one.MapRepositoryBytes();
        routes.MapPost(GitUrls.AddMany, AddManyAsync).RequireAuthorization(Policies.Admin);
        routes.MapApi("Git", Policies.Viewer)
            .MapGet("/repositories", async (string? q, [AsParameters] ListRange range, HttpContext http) =>
            {
                var page = range.ToWindow().Over(repositories.List(Query.SearchText(q)));
                return new Paged<RepositoryCard>(await CardsAsync(page.Items), page.Total).ToApi(card => Describe(card, http));
            })
            .WithSummary("Lists the git repositories by author and name.");
    }

    public override async Task<List<string>?> ListFilledPathsAsync() => await repositories.HasAnyAsync() ? [Repositories.Root] : [];

    public override async Task<RazorSlice?> OnStartPageAsync()
    {
        var newest = await Task.Run(repositories.Newest);
        return await CardsAsync(newest.Take(OnShelf)) is [_, ..] cards ? ShelfOf(cards, Href, "All repositories") : null;
    }

    public override async Task<SearchResults> SearchAsync(string query)
    {
        var places = await Task.Run(() => repositories.Search(query));
        return SearchResults.Of(
            await CardsAsync(places.Take(OnShelf)), card => new SearchHit("repository", card.Place.Title, GitUrls.Of(card.Place), card));
    }

    public override RazorSlice ShowResults(string query, SearchResults results) =>
        ShelfOf(results.Cards<RepositoryCard>(), Href + Query.QueryOf(("find", query)), "All that match");

    private static RazorSlice ShelfOf(List<RepositoryCard> cards, string href, string more) =>
        Shelf.Of("Repositories", href, more, new Features_Git_Cards { Model = cards });

    private static ApiRepository Describe(RepositoryCard card, HttpContext http) => new(
        card.Place.Author,
        card.Place.Name,
        card.Place.Title,
        card.Place.Path,
        GitUrls.Clone(card.Place, http),
        card.Refs?.Default?.ShortName,
        card.ChangedAt);

    private static async ValueTask<object?> ExplainAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        try
        {
            return await next(call);
        }
        catch (Exception failure) when (failure is ProgramFailedException
            or IOException and not (BadHttpRequestException or DiskNotAnsweringException))
        {
            if (call.HttpContext.Response.HasStarted)
            {
                // So that a cut file does not pass for a whole one.
                call.HttpContext.Abort();
                return Results.Empty;
            }

            call.HttpContext.Response.Clear();
            return new Failure(StatusCodes.Status500InternalServerError, $"This repository cannot be read: {failure.Message}.");
        }
    }

    private static async Task<IResult> AddManyAsync(HttpRequest request, AddressList list)
    {
        var typed = (await request.FormAsync())["urls"].ToString();
        string said;
        try
        {
            said = await list.AddAsync(AddressList.Read(typed), null, CancellationToken.None) + ".";
        }
        catch (FormatException fault)
        {
            throw new BadHttpRequestException($"The list cannot be used: {fault.Message}.");
        }

        var notice = new Notice("branch", "Repositories", said) { Action = ("/admin/sources", "See the sources") };
        return new Page("Repositories", notice.ToSlice());
    }

    private async Task<IResult> ListAsync(string? author, HttpRequest request)
    {
        var (search, window) = (Query.SearchText(request.Text("find")), request.PageWindow(PageSize));
        var page = window.Over(repositories.List(search).FindAll(place => author is null || place.Author == author));
        if (author is not null && search is null && page.Total == 0)
        {
            return Failure.NotFound("There is no repository of this author.");
        }

        var list = new RepositoryList(author, search, await CardsAsync(page.Items), page.Total, Paging.Of(page.Total, window));
        return new Page(author ?? "Repositories", new Features_Git_ListPage { Model = list })
        {
            Styles = ["git.css"],
            HasForms = request.HttpContext.User.IsInRole(Policies.Admin),
        };
    }

    // There, all repositories were one user's, with their names in lower case.
    private IResult FromGitea(string? path)
    {
        var found = path?.Split('/') is not [var author, var name, ..] ? null : repositories.Find(author, name)
            ?? repositories.List().Find(place => place.Title.Equals(GitAddress.Bare(name), StringComparison.OrdinalIgnoreCase));
        return Results.Redirect(found is null ? Href : GitUrls.Of(found));
    }

    private async Task<List<RepositoryCard>> CardsAsync(IEnumerable<RepositoryPlace> places) =>
        [.. await Task.WhenAll(places.Select(CardAsync))];

    private async Task<RepositoryCard> CardAsync(RepositoryPlace place)
    {
        try
        {
            return new RepositoryCard(place, (await repositories.OpenAsync(place)).Refs);
        }
        catch (Exception failure) when (failure is ProgramFailedException or IOException)
        {
            return new RepositoryCard(place, null);
        }
    }
}
