using Lada.Grains.Features.Git;
using Lada.Grains.Features.Git.Reading;

namespace Lada.Web.Features.Git;

/// <summary>Finds what a request under /git/{author}/{name} is about, or ends it with a 404.</summary>
internal static class RepositoryRequests
{
    public static Task<Repository> RepositoryAsync(this HttpContext http)
    {
        var repositories = http.RequestServices.GetRequiredService<Repositories>();
        return repositories.OpenAsync(repositories.Find($"{http.GetRouteValue("author")}", $"{http.GetRouteValue("name")}")
            ?? throw Absent($"There is no such repository in {Repositories.Root}."));
    }

    public static async Task<Spot> SpotAsync(this HttpContext http, string? address) => (await http.RepositoryAsync()).SpotAt(address);

    public static Spot SpotAt(this Repository repository, string? address) =>
        repository.Refs.Split(address?.TrimStart('/') ?? "") is { } found
            ? new Spot(repository, found.Revision, found.Path)
            : throw Absent("This repository has no such branch, tag or commit.");

    public static async Task<TreeItem> ItemAsync(this Spot spot) =>
        await spot.Repository.FindAsync(spot.Commit, spot.Path) ?? throw Absent($"There is no such file or folder in {spot.Label}.");

    public static async Task<Commit> CommitAsync(this Spot spot) =>
        await spot.Repository.LogAsync(spot.Commit) is [var commit] ? commit : throw Absent("This repository has no such commit.");

    private static BadHttpRequestException Absent(string what) => new(what, StatusCodes.Status404NotFound);
}
