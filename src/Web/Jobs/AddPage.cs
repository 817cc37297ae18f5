using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Detecting;
using Lada.Web.Platform.Http;

namespace Lada.Web.Jobs;

/// <summary>Takes an address from the box on /admin or from the whole form, and subscribes to it or downloads it.</summary>
internal static class AddPage
{
    public static void MapAddPage(this RouteGroupBuilder admin)
    {
        admin.MapMethods("/add", Verbs.Read, (string? kind, string? url, string? @sealed, SourceRequests requests, SealedAddresses seals) =>
        {
            var chosen = kind is null ? requests.Kinds.First(known => known is ISourceKind) : requests.KindNamed(kind);
            var fields = new TypedSettings(seals.Open(@sealed) ?? url, null, null, null, []);
            return SourceForm.Show(new SourceFormView(requests.Kinds, chosen, fields, Source: null));
        });
        admin.MapPost("/add", AddAsync);
    }

    private static async Task<IResult> AddAsync(
        HttpRequest request, SourceRequests requests, KindDetection detection, SealedAddresses seals)
    {
        var form = await request.FormAsync();
        var defaultKind = requests.Kinds[0];
        var named = form.Line("kind");
        var view = new SourceFormView(
            requests.Kinds, named is null ? defaultKind : requests.KindNamed(named), SourceForm.Read(form, seals), null);
        if (named is null)
        {
            return await DetectAsync(view, requests);
        }

        // A channel that is given as one video could only fail.
        if (view.Kind == defaultKind && detection.DetectByAddress(view.Fields.Url) is { } kind && requests.KindNamed(kind) is ISourceKind)
        {
            return SourceForm.Show(view with { Kind = requests.KindNamed(kind), Detected = new DetectedKind(kind) });
        }

        // A source should get its rules before it fetches years of backlog.
        return view.Kind is ISourceKind && !form.ContainsKey("schedule") ? SourceForm.Show(view) : await PlaceAsync(view, requests);
    }

    // One video is downloaded at once, unless there are libraries to choose from. Anything else is offered first, with
    // its rules.
    private static async Task<IResult> DetectAsync(SourceFormView view, SourceRequests requests)
    {
        DetectedKind detected;
        try
        {
            detected = await requests.DetectAsync(view.Fields.Url);
        }
        catch (BadHttpRequestException refusal)
        {
            return SourceForm.Show(view with { Error = refusal.Message }) with { Status = refusal.StatusCode };
        }

        if (detected.Kind is null)
        {
            var error = $"Lada cannot tell what this address is. Check it, or choose its kind above. {detected.Problem}";
            return SourceForm.Show(view with { Error = error.TrimEnd() });
        }

        var kind = requests.KindNamed(detected.Kind);
        return kind == view.Kind && kind.Libraries.Count <= 1
            ? await PlaceAsync(view, requests)
            : SourceForm.Show(view with { Kind = kind, Detected = detected });
    }

    private static Task<IResult> PlaceAsync(SourceFormView view, SourceRequests requests) => SourceForm.SaveOrShowAsync(view, async () =>
        view.Kind is ISourceKind
            ? DownloadUrls.Source((await requests.SubscribeAsync(view.Kind.Name, view.Fields)).View.Source.Id)
            : DownloadUrls.Download(await requests.DownloadAsync(view.Kind.Name, view.Fields)));
}
