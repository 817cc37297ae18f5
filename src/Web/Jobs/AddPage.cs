using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Detecting;
using Lada.Web.Platform.Http;

namespace Lada.Web.Jobs;

/// <summary>Takes an address from the box on /admin or from the whole form, and subscribes to it or downloads it.</summary>
internal static class AddPage
{
    public static void MapAddPage(this RouteGroupBuilder admin)
    {
        admin.MapMethods("/add", Verbs.Read, (string? kind, string? url, string? @sealed, Ordering orders, SealedAddresses seals) =>
        {
            var chosen = kind is null ? orders.Kinds.First(known => known is ISourceKind) : orders.KindNamed(kind);
            var fields = new TypedOrder(seals.Open(@sealed) ?? url, null, null, null, []);
            return OrderForm.Show(new OrderView(orders.Kinds, chosen, fields, Source: null));
        });
        admin.MapPost("/add", AddAsync);
    }

    private static async Task<IResult> AddAsync(HttpRequest request, Ordering orders, KindDetection detection, SealedAddresses seals)
    {
        var form = await request.FormAsync();
        var defaultKind = orders.Kinds[0];
        var named = form.Line("kind");
        var view = new OrderView(orders.Kinds, named is null ? defaultKind : orders.KindNamed(named), OrderForm.Read(form, seals), null);
        if (named is null)
        {
            return await DetectAsync(view, orders);
        }

        // A channel that is given as one video could only fail.
        if (view.Kind == defaultKind && detection.DetectByAddress(view.Fields.Url) is { } kind && orders.KindNamed(kind) is ISourceKind)
        {
            return OrderForm.Show(view with { Kind = orders.KindNamed(kind), Detected = new DetectedKind(kind) });
        }

        // A source should get its rules before it fetches years of backlog.
        return view.Kind is ISourceKind && !form.ContainsKey("schedule") ? OrderForm.Show(view) : await PlaceAsync(view, orders);
    }

    // One video is downloaded at once. Anything else is offered first, with its rules.
    private static async Task<IResult> DetectAsync(OrderView view, Ordering orders)
    {
        DetectedKind detected;
        try
        {
            detected = await orders.DetectAsync(view.Fields.Url);
        }
        catch (BadHttpRequestException refusal)
        {
            return OrderForm.Show(view with { Error = refusal.Message }) with { Status = refusal.StatusCode };
        }

        if (detected.Kind is null)
        {
            var error = $"Lada cannot tell what this address is. Check it, or choose its kind above. {detected.Problem}";
            return OrderForm.Show(view with { Error = error.TrimEnd() });
        }

        var kind = orders.KindNamed(detected.Kind);
        return kind == view.Kind ? await PlaceAsync(view, orders) : OrderForm.Show(view with { Kind = kind, Detected = detected });
    }

    private static Task<IResult> PlaceAsync(OrderView view, Ordering orders) => OrderForm.SaveOrShowAsync(view, async () =>
        view.Kind is ISourceKind
            ? DownloadUrls.Source((await orders.SubscribeAsync(view.Kind.Name, view.Fields)).View.Source.Id)
            : DownloadUrls.Download(await orders.DownloadAsync(view.Kind.Name, view.Fields)));
}
