using Lada.Grains.Downloads.Orders;
using Lada.Grains.Downloads.Sources;
using Lada.Grains.Storage;
using Lada.Web.Admin;
using Lada.Web.Shell;

namespace Lada.Web.Downloads;

/// <param name="Source">Null for a new order.</param>
internal sealed record OrderView(
    IReadOnlyList<IOrderKind> Kinds,
    IOrderKind Kind,
    TypedOrder Fields,
    SourceView? Source,
    string? Error = null)
{
    public string? ValueOf(Rule rule) => Fields.Rules.LastOrDefault(typed => typed.Key == rule.Name).Value;
}

/// <summary>The list of sources, and the form that adds or changes one, or asks for a single download.</summary>
internal static class SourcePages
{
    private const int PageSize = 50;
    private const string RulePrefix = "rule.";

    public static void MapSourcePages(this RouteGroupBuilder admin)
    {
        admin.MapMethods("/add", Verbs.Read, (string? kind, string? url, Ordering orders) =>
        {
            var chosen = kind is null ? orders.Kinds.First(known => known is ISourceKind) : orders.KindNamed(kind);
            return Show(new OrderView(orders.Kinds, chosen, new TypedOrder(url, null, null, null, []), Source: null));
        });
        admin.MapPost("/add", AddAsync);

        admin.MapMethods("/sources", Verbs.Read, async (HttpRequest request, IGrainFactory grains) =>
        {
            var window = request.PageWindow(PageSize);
            var sources = await grains.Get<ISourceListGrain>().ListAsync(window);
            return AdminRoutes.Show("Sources", new Downloads_SourcesPage { Model = (sources, Paging.Of(sources.Total, window)) });
        });

        var one = admin.MapGroup("/sources/{id}");
        one.MapMethods("", Verbs.Read, async (string id, Ordering orders) =>
        {
            var view = await orders.FindAsync(id);
            var (source, order) = (view.Source, view.Source.Order);
            var fields = new TypedOrder(order.Url, order.Directory, source.Schedule, source.IsPaused, [.. order.ShownRules()]);
            return Show(new OrderView(orders.Kinds, orders.KindNamed(source.Kind), fields, view));
        });
        one.MapPost("", ChangeAsync);
        one.MapPost("/pause", async (string id, HttpRequest request, Ordering orders) =>
        {
            await orders.ChangeAsync(id, new TypedOrder(null, null, null, (await request.FormAsync()).Line("paused") == "true", []));
            return request.Back(DownloadUrls.Sources);
        });
        one.MapPost("/sync", async (string id, HttpRequest request, Ordering orders) =>
        {
            await orders.SyncAsync(id, isFull: (await request.FormAsync()).ContainsKey("full"));
            return request.Back(DownloadUrls.Sources);
        });
        one.MapPost("/remove", async (string id, Ordering orders) =>
        {
            await orders.RemoveAsync(id);
            return Results.Redirect(DownloadUrls.Sources);
        });
    }

    private static async Task<IResult> AddAsync(HttpRequest request, Ordering orders, SealedAddresses seals)
    {
        var form = await request.FormAsync();
        var view = new OrderView(orders.Kinds, orders.KindNamed(form.Line("kind")), Read(form, seals), Source: null);

        // The box on /admin has only the address, and a source should get its rules before it fetches years of backlog.
        return view.Kind is ISourceKind && !form.ContainsKey("schedule") ? Show(view) : await OrShowAsync(view, async () =>
            view.Kind is ISourceKind
                ? DownloadUrls.Source((await orders.SubscribeAsync(view.Kind.Name, view.Fields)).View.Source.Id)
                : DownloadUrls.Download(await orders.DownloadAsync(view.Kind.Name, view.Fields)));
    }

    private static async Task<IResult> ChangeAsync(string id, HttpRequest request, Ordering orders, SealedAddresses seals)
    {
        var source = await orders.FindAsync(id);
        var view = new OrderView(orders.Kinds, orders.KindNamed(source.Source.Kind), Read(await request.FormAsync(), seals), source);
        return await OrShowAsync(view, async () =>
        {
            await orders.ChangeAsync(id, view.Fields);
            return DownloadUrls.Sources;
        });
    }

    // A refused form comes back with what was typed.
    private static async Task<IResult> OrShowAsync(OrderView view, Func<Task<string>> save)
    {
        try
        {
            return Results.Redirect(await save());
        }
        catch (BadHttpRequestException refusal)
        {
            return Show(view with { Error = refusal.Message }) with { Status = refusal.StatusCode };
        }
    }

    // A switch sends "false", and after that "true" if it is on.
    private static TypedOrder Read(IFormCollection form, SealedAddresses seals) => new(
        seals.Open(form["url"].LastOrDefault(), form["sealed"].LastOrDefault()),
        form["directory"].LastOrDefault(),
        form["schedule"].LastOrDefault(),
        IsPaused: null,
        [
            .. form.Where(field => field.Key.StartsWith(RulePrefix, StringComparison.Ordinal))
                .Select(field => KeyValuePair.Create(field.Key[RulePrefix.Length..], field.Value.LastOrDefault() ?? "")),
        ]);

    private static Page Show(OrderView view) => AdminRoutes.Show(view.Source?.Title ?? "Add", new Downloads_OrderPage { Model = view });
}
