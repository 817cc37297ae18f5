using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using Microsoft.AspNetCore.Http.Features;
using RazorSlices;

namespace Lada.Web.Library.Proxy;

/// <summary>Serves other applications under Lada's own address, and lists them on the start page.</summary>
internal sealed class ProxySection(ProxyOptions options, Forwarder forwarder) : Section("Applications", "/", "window")
{
    public const string WrapperPath = "/dewa.html";

    // An application keeps its name if Lada has since come to use that too.
    private const int BeforeOwnPages = -1;

    public override bool IsInNavigation => false;

    private Application? Wrapped =>
        options.Applications.FirstOrDefault(application => application.Name == options.Wrapper.Application);

    public override void Map(IEndpointRouteBuilder routes)
    {
        foreach (var application in options.Applications)
        {
            var relay = new ApplicationRelay(application, isFramed: application == Wrapped);

            // An application guards its own forms.
            routes.Map($"{application.Prefix}/{{**path}}", http => ForwardAsync(http, application, relay))
                .WithOrder(BeforeOwnPages)
                .RequireAuthorization(Policies.Viewer)
                .WithMetadata(new NeedsNoFormToken());
        }

        routes.MapMethods(WrapperPath, Verbs.Read, Wrap).RequireAuthorization(Policies.Admin);
    }

    public override Task<RazorSlice?> AtopStartPageAsync() => Task.FromResult<RazorSlice?>(
        options.Applications is [] ? null : new Library_Proxy_Tiles { Model = options });

    private IResult Wrap(HttpResponse response)
    {
        response.Headers.CacheControl = "no-store";
        return Wrapped is { } application
            ? new Page(application.Title, new Library_Proxy_WrapperPage { Model = (application, options.Wrapper) })
            {
                Script = "wrapper.js",
                HasShell = false,
            }
            : Failure.NotFound($"There is no application to show. Set LADA_PROXY__{options.Wrapper.Application.ToUpperInvariant()}.");
    }

    private async Task ForwardAsync(HttpContext http, Application application, ApplicationRelay relay)
    {
        // Without the slash, its relative links would lead out of it.
        if (HttpMethods.IsGet(http.Request.Method) && http.Request.Path.Value!.Length == application.Prefix.Length
            && http.Request.Headers.Upgrade.Count == 0)
        {
            http.Response.Redirect($"{application.Prefix}/{http.Request.QueryString}");
            return;
        }

        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        if (await forwarder.SendAsync(http, application.Upstream, relay) is { } fault)
        {
            var advice = $"It may be stopped, or still starting. Lada has asked {application.Upstream.Authority}: {fault}.";
            var notice = new Notice(application.Icon, $"{application.Title} does not answer", advice) { Action = ("", "Try again") };
            await new Page(notice.Heading, notice.ToSlice()) { Status = StatusCodes.Status502BadGateway }.ExecuteAsync(http);
        }
    }
}
