using System.Globalization;
using System.Text.Json;
using Lada.Grains.Features.Stats;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using Microsoft.Extensions.Hosting;

namespace Lada.Web.Features.Stats;

/// <param name="Name">Of its series, as in /stats/NAME.latest.js.</param>
internal sealed record Plot(string Name, string Label, string Path, string? Mode = null)
{
    public static readonly Plot Day = new("bandwidth", "24 hours", "/stats/bandwidth.php");
    public static readonly Plot Monthly = new("monthly", "Months", Day.Path, "monthly");
    public static readonly Plot Live = new("livebw", "Live", "/stats/livebw.php");
    public static readonly Plot Memory = new("ram", "Memory", "/stats/ram.php");
    public static readonly Plot Archive = new("archive", "Archive", "/stats/archive");
    public static readonly Plot[] All = [Day, Monthly, Live, Memory, Archive];

    public string Url(string? host) => Path + Query.QueryOf(("mode", Mode), ("host", host));
}

/// <param name="Latest">Null if the host is away.</param>
/// <param name="IsCounting">The archive is still being measured.</param>
internal sealed record StatsView(Plot Plot, string Host, List<string> Hosts, List<Trace> Traces, Reading? Latest, bool IsCounting);

internal sealed class StatsSection(IGrainFactory grains, StatsOptions options, IHostApplicationLifetime lifetime)
    : Section("Stats", "/stats", "pulse")
{
    private IStatsGrain Stats => grains.Get<IStatsGrain>();

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Viewer);
        group.MapMethods(Href, Verbs.Read, (HttpRequest request) => Results.Redirect(Plot.Day.Path + request.QueryString));
        foreach (var plots in Plot.All.GroupBy(plot => plot.Path))
        {
            group.MapMethods(plots.Key, Verbs.Read, (string? mode, HttpRequest request) => ShowAsync(
                plots.FirstOrDefault(plot => (plot.Mode ?? "").Equals(mode ?? "", StringComparison.OrdinalIgnoreCase))
                ?? throw new BadHttpRequestException($"Only {Plot.Monthly.Path} takes a mode, which is {Plot.Monthly.Mode}."),
                request));
        }

        group.MapMethods(Href + "/{name}.latest.js", Verbs.Read, async (string name, HttpContext http) =>
        {
            var view = await ReadAsync(Named(name), http.Request);
            http.Response.Headers.CacheControl = "no-store";

            // Any other site could include a script.
            http.Response.Headers["Cross-Origin-Resource-Policy"] = "same-site";
            return Results.Text($"{name}={JsonSerializer.Serialize(view.Traces, JsonSerializerOptions.Web)}", "text/javascript");
        });
        group.MapMethods("/getlivebw", Verbs.Read, StreamAsync);
        routes.MapApi("Statistics", Policies.Viewer)
            .MapGet("/stats/{name}", async (string name, HttpRequest request) =>
                Window.Everything.Over((await ReadAsync(Named(name), request)).Traces).ToApi())
            .WithSummary("Gives the traces of bandwidth, monthly, livebw, ram or archive.");
    }

    private static Plot Named(string name) => Array.Find(Plot.All, plot => plot.Name == name) ?? throw new BadHttpRequestException(
        $"The series are {string.Join(", ", Plot.All.Select(plot => plot.Name))}.", StatusCodes.Status404NotFound);

    private async Task<Page> ShowAsync(Plot plot, HttpRequest request) =>
        new($"Stats: {plot.Label}", new Features_Stats_PlotPage { Model = await ReadAsync(plot, request) })
        {
            Script = "stats.js",
            Styles = ["stats.css"],
        };

    private async Task<(string Host, List<string> Hosts)> FindHostAsync(HttpRequest request)
    {
        var (asked, hosts) = (request.Text("host") ?? options.Host, await Stats.ListHostsAsync());
        return asked == options.Host || hosts.Contains(asked)
            ? (asked, hosts)
            : throw new BadHttpRequestException($"The hosts are {string.Join(", ", hosts)}.", StatusCodes.Status404NotFound);
    }

    private async Task<StatsView> ReadAsync(Plot plot, HttpRequest request)
    {
        var (host, hosts) = await FindHostAsync(request);
        var latest = await grains.Get<IHostGrain>(host).FlushAsync();
        var isCounting = plot == Plot.Archive && !await grains.Get<IArchiveSizeGrain>().MeasureAsync(TimeSpan.FromHours(1));
        var traces = await (plot == Plot.Day ? Stats.GetBandwidthAsync(host)
            : plot == Plot.Monthly ? Stats.GetMonthlyAsync(host)
            : plot == Plot.Memory ? Stats.GetMemoryAsync(host)
            : plot == Plot.Archive ? Stats.GetSizesAsync()
            : LiveAsync(host));
        return new StatsView(plot, host, hosts, traces, latest, isCounting);
    }

    private async Task<List<Trace>> LiveAsync(string host)
    {
        var rates = await grains.Get<IHostGrain>(host).ListLiveAsync();
        var times = rates.ConvertAll(rate => options.Billing.Written(rate.At));
        return
        [
            new Trace("Download", times, rates.ConvertAll(rate => (long?)rate.PerSecond.Received)),
            new Trace("Upload", times, rates.ConvertAll(rate => (long?)rate.PerSecond.Sent)),
        ];
    }

    /// <summary>The last minute, and then a line each second until the reader leaves.</summary>
    private async Task StreamAsync(HttpContext http)
    {
        var host = grains.Get<IHostGrain>((await FindHostAsync(http.Request)).Host);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, lifetime.ApplicationStopping);
        http.Response.ContentType = "text/csv; charset=utf-8";
        http.Response.Headers.CacheControl = "no-store";

        // Otherwise nginx would hold the lines back.
        http.Response.Headers["X-Accel-Buffering"] = "no";
        await http.Response.WriteAsync("time,download,upload\n", CancellationToken.None);
        for (Rate? last = null; !end.IsCancellationRequested && !HttpMethods.IsHead(http.Request.Method);)
        {
            var rates = await host.ListLiveAsync();
            foreach (var (at, (received, sent)) in rates.Skip(last is null ? 0 : rates.IndexOf(last) + 1))
            {
                var line = string.Create(CultureInfo.InvariantCulture, $"{options.Billing.Written(at)},{received},{sent}\n");
                await http.Response.WriteAsync(line, CancellationToken.None);
            }

            last = rates.LastOrDefault();
            await Task.Delay(TimeSpan.FromSeconds(0.5), end.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
