using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Retention;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Jobs;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using Microsoft.Extensions.Primitives;

namespace Lada.Web.Admin.Keeping;

/// <param name="Barred">How many of its purged downloads it does not fetch again.</param>
internal sealed record RetentionView(SourceView Source, TypedRetention Fields, List<string> Accounts, int Barred)
{
    /// <summary>The rule that <see cref="Preview"/> is of: the one that was typed, or else the saved one.</summary>
    public RetentionRule? Rule { get; init; }

    public RetentionPreview? Preview { get; init; }

    public bool IsUnsaved { get; init; }
}

/// <summary>A rule can be saved only from its preview, so that nobody is surprised by what it deletes.</summary>
internal static class RetentionPages
{
    public static void MapRetentionPages(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup(KeepingUrls.Retention("{id}")).RequireAuthorization(Policies.Admin);
        group.MapMethods("", Verbs.Read, ShowAsync);
        group.MapPost("", async (string id, HttpRequest request, RetentionRequests requests) =>
        {
            var source = (await requests.FindAsync(id)).Source;
            var form = await request.FormAsync();
            await requests.SaveAsync(source, await requests.ReadAsync(Read(name => form[name])));
            return Results.Redirect(KeepingUrls.Trash);
        });
        group.MapPost("/remove", async (string id, RetentionRequests requests) =>
        {
            await requests.RemoveAsync((await requests.FindAsync(id)).Source);
            return Results.Redirect(DownloadUrls.Source(id));
        });
        group.MapPost("/fetch-again", async (string id, RetentionRequests requests, SourceRequests sources, IGrainFactory grains) =>
        {
            await grains.Get<ITrashListGrain>().AllowAgainAsync((await requests.FindAsync(id)).Source.Id);
            await sources.SyncAsync(id, isFull: true);
            return Results.Redirect(DownloadUrls.Source(id));
        });
    }

    private static TypedRetention Read(Func<string, StringValues> field) => new(
        field("keepNewest"),
        field("keepDays"),
        field("keepSize"),
        field("daysAfterFinished"),
        [.. field("finishedBy").OfType<string>()],
        Query.Switch("deleteIrreplaceable", field("deleteIrreplaceable")));

    private static async Task<Page> ShowAsync(string id, HttpRequest request, RetentionRequests requests, IGrainFactory grains)
    {
        var source = await requests.FindAsync(id);
        var accounts = await requests.ListAccountsAsync();
        var isTyped = request.Query.ContainsKey("keepNewest");
        var rule = isTyped ? await requests.ReadAsync(Read(name => request.Query[name])) : source.Source.Retention;
        var view = new RetentionView(
            source,
            TypedRetention.Of(rule ?? new RetentionRule(), accounts),
            accounts.ConvertAll(account => account.Name),
            await grains.Get<ITrashListGrain>().CountBarredAsync(id))
        {
            Rule = rule,
            Preview = rule is null ? null : await requests.PreviewAsync(source.Source, rule),
            IsUnsaved = isTyped,
        };
        return KeepingRoutes.Show($"What {source.Title} keeps", new Admin_Keeping_RetentionPage { Model = view });
    }
}
