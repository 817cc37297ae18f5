using System.Globalization;
using Lada.Grains.Features.Maps;
using Lada.Grains.Features.Maps.Search;
using Lada.Grains.Features.Maps.Styles;
using Lada.Grains.Features.Maps.Tiles;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Web.Jobs;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;
using RazorSlices;

namespace Lada.Web.Features.Maps;

/// <param name="Lack">What to install before an import; null if that is nothing.</param>
/// <param name="Layers">Lada's own, and the caches of other renderers.</param>
internal sealed record MapView(MapData Data, string? Lack, List<string> Layers, bool HasSatellite, bool CanSearch)
{
    /// <summary>South, north, west and east of most of the data, in degrees.</summary>
    public double[]? Home => Data.Import?.Home is [var west, var south, var east, var north]
        ? [Mercator.Latitude(south), Mercator.Latitude(north), Mercator.Longitude(west), Mercator.Longitude(east)]
        : null;

    /// <summary>Part of each tile's address, so that a browser keeps no tile from before an import.</summary>
    public string Edition => Data.Edition.ToString("x", CultureInfo.InvariantCulture);

    public MapMarker? Marker { get; init; }
}

/// <param name="Zoom">The closest at which the map has something to show there.</param>
internal sealed record MapMarker(double Latitude, double Longitude, int Zoom)
{
    public bool IsOutsideData => Zoom < Coverage.TownZoom;
}

/// <param name="Files">What was imported; null before any import.</param>
/// <param name="DataTime">Of the latest edit that is known to be included.</param>
/// <param name="Renders">Metatiles since the silo that counts them has started; null if no silo has the render role.</param>
/// <param name="CappedBytes">What the zooms above keptZoom take; null until they have been measured.</param>
internal sealed record MapStatus(
    string? Files, DateTime? ImportedAt, DateTime? DataTime, string? Lack, List<string> Layers, int KeptZoom, long? Renders,
    long? CappedBytes)
{
    /// <summary>The first few metatiles that keep failing.</summary>
    public List<FailingMetatile> Failing { get; init; } = [];

    public int FailingCount { get; init; }
}

/// <param name="Layer">By default osm.</param>
/// <param name="Zoom">The highest to render; by default the highest that is kept.</param>
internal sealed record PrerenderRequest(string? Layer, int? Zoom);

internal sealed class MapsSection(IGrainFactory grains, Atlas atlas, TileRoutes tiles, SiloRoles roles, MapOptions options)
    : Section("Map", MapUrls.Home, "map")
{
    public const string Prerender = "/admin/maps/prerender";
    public const string RetryTiles = "/admin/maps/retry";

    private const int PlacesShown = 4;
    private const int FailuresShown = 5;

    // Without data it shows only the outlines of the countries.
    public override async Task<List<string>?> ListFilledPathsAsync()
    {
        var hasData = (await atlas.RequireAsync()).Import is not null || options.Nominatim is not null;
        return hasData || await Task.Run(tiles.HasTilesInArchive) ? [Place!.Root!] : [];
    }

    public override void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Viewer);
        group.MapMethods(Href, Verbs.Read, PageAsync);
        group.MapMethods("/maps", Verbs.Read, (HttpRequest request) => Results.Redirect(Href + request.QueryString));
        tiles.Map(group);
        group.MapNominatim();

        var api = routes.MapApi("Maps", Policies.Admin);
        api.MapGet("/maps", StatusAsync).WithSummary("Says what the map is made from, and how its cache stands.");
        api.MapPost("/maps/prerender", async (PrerenderRequest request) => StartedTask.Answer(await PrerenderAsync(request)))
            .WithSummary("Renders the kept zooms of a layer ahead.");
        routes.MapPost(Prerender, async (HttpRequest request) =>
        {
            var form = await request.FormAsync();
            await PrerenderAsync(new PrerenderRequest(form.Line("layer"), int.TryParse(form.Line("zoom"), out var zoom) ? zoom : -1));
            return Results.Redirect("/admin");
        }).RequireAuthorization(Policies.Admin);
        routes.MapPost(RetryTiles, RetryTilesAsync).RequireAuthorization(Policies.Admin);
    }

    public override async Task<RazorSlice?> OnAdminPageAsync() => new Features_Maps_AdminPanel { Model = await StatusAsync() };

    public override async Task<SearchResults> SearchAsync(string query) => SearchResults.Of(
        await grains.Get<IGeocoderGrain>().SearchAsync(new PlaceSearch(query, PlacesShown)),
        place => new SearchHit("place", place.DisplayName, MapUrls.Of(place, query), place));

    public override RazorSlice ShowResults(string query, SearchResults results) =>
        new Features_Maps_PlaceList { Model = (query, results.Cards<Found>()) };

    private async Task<Page> PageAsync(HttpRequest request)
    {
        var view = await ViewAsync() with { Marker = await MarkerOfAsync(request) };
        var body = new Features_Maps_MapPage { Model = view };
        return new Page(Title, body) { Script = "map.js", Styles = ["leaflet.css", "map.css"] };
    }

    private async Task<MapMarker?> MarkerOfAsync(HttpRequest request)
    {
        if (request.Text("mlat") is null && request.Text("mlon") is null)
        {
            return null;
        }

        var (latitude, longitude) = Coordinates.Parse($"{request.Text("mlat")}° {request.Text("mlon")}°")
            ?? throw new BadHttpRequestException("mlat must be from -90 to 90, and mlon from -180 to 180.");
        var data = await atlas.RequireAsync();
        var zoom = data.Import is null && tiles.IsInArchive(Coverage.StreetZoom, latitude, longitude)
            ? Coverage.StreetZoom
            : await grains.Get<IGeocoderGrain>().ZoomAtAsync(latitude, longitude);
        return new MapMarker(latitude, longitude, zoom);
    }

    private async Task<MapView> ViewAsync()
    {
        var data = await atlas.RequireAsync();
        var lack = data.Import is null ? await grains.Get<IAtlasGrain>().FindLackAsync() : null;
        return new MapView(data, lack, tiles.ListLayers(), tiles.HasSatellite, data.Import is not null || options.Nominatim is not null);
    }

    private async Task<MapStatus> StatusAsync()
    {
        var view = await ViewAsync();
        var import = view.Data.Import;
        var status = new MapStatus(
            import?.Files,
            import?.ImportedAt,
            import?.DataTime,
            view.Lack,
            view.Layers,
            options.KeptZoom,
            Renders: null,
            CappedBytes: null);
        if (!roles.AnyHas(Role.Render))
        {
            return status;
        }

        var use = await grains.Get<ITileCacheGrain>().GetUseAsync();
        var failing = await grains.Get<IFailingMetatilesGrain>().ListAsync(new Window(0, FailuresShown));
        return status with { Renders = use.Renders, CappedBytes = use.CappedBytes, Failing = failing.Items, FailingCount = failing.Total };
    }

    private async Task<IResult> RetryTilesAsync()
    {
        if (!roles.AnyHas(Role.Render))
        {
            throw new BadHttpRequestException(PrerenderTask.NoRenderer);
        }

        await grains.Get<IFailingMetatilesGrain>().RetryAsync();
        return Results.Redirect("/admin#map");
    }

    private Task<string> PrerenderAsync(PrerenderRequest request) => (request.Layer ?? "osm", request.Zoom ?? options.KeptZoom) switch
    {
        var (layer, _) when !Layer.Names.Contains(layer) =>
            throw new BadHttpRequestException($"layer must be one of: {string.Join(", ", Layer.Names)}."),
        var (_, zoom) when zoom < 0 || zoom > options.KeptZoom =>
            throw new BadHttpRequestException(
                $"zoom must be from 0 to {options.KeptZoom}, the highest that is kept (LADA_TILE_KEEP_ZOOM)."),
        var (layer, zoom) => PrerenderTask.StartAsync(grains, layer, zoom),
    };
}
