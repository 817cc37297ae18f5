using System.Globalization;
using System.Text.Json.Nodes;
using Lada.Grains.Features.Maps;
using Lada.Grains.Features.Maps.Search;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Maps;

/// <summary>Reads Nominatim's parameters. A wrong one is refused in Nominatim's own form.</summary>
internal static class NominatimRoutes
{
    private const int MostResults = 40;
    private const int MostIds = 50;

    private static readonly string[] AddressParts = ["amenity", "street", "city", "county", "state", "country", "postalcode"];

    // A browser asks with OPTIONS before it lets another site's script send a header of its own.
    private static readonly string[] Methods = [.. Verbs.Read, HttpMethods.Options];

    public static void MapNominatim(this IEndpointRouteBuilder routes)
    {
        Map("search", SearchAsync);
        Map("reverse", ReverseAsync);
        Map("lookup", LookUpAsync);
        Map("status", (request, _) => StatusAsync(request));

        void Map(string call, Func<HttpRequest, IGeocoderGrain, Task<IResult>> answer)
        {
            foreach (var path in new[] { $"/nominatim/{call}", $"/nominatim/{call}.php" })
            {
                routes.MapMethods(path, Methods, (HttpRequest request, IGrainFactory grains, MapOptions options) =>
                        AnswerAsync(call, answer, request, grains, options))
                    .WithMetadata(new OnlyReads());
            }
        }
    }

    private static async Task<IResult> AnswerAsync(
        string route, Func<HttpRequest, IGeocoderGrain, Task<IResult>> answer, HttpRequest request,
        IGrainFactory grains, MapOptions options)
    {
        // With "*", a browser shows another site only the answers to requests that carried no cookie.
        var headers = request.HttpContext.Response.Headers;
        headers.AccessControlAllowOrigin = "*";
        if (HttpMethods.IsOptions(request.Method))
        {
            headers.AccessControlAllowHeaders = "*";
            return Results.NoContent();
        }

        if (options.Nominatim is not null)
        {
            var (status, type, body) = await grains.Get<IForwardingGrain>().AskAsync(route + request.QueryString);

            // Another server's page must not run as one of Lada's.
            headers.ContentSecurityPolicy = "sandbox; default-src 'none'";
            return Results.Text(body, type is "" ? "application/json" : type, status);
        }

        try
        {
            return await answer(request, grains.Get<IGeocoderGrain>());
        }
        catch (BadHttpRequestException refusal)
        {
            var error = new JsonObject { ["code"] = refusal.StatusCode, ["message"] = refusal.Message };
            return Results.Json(new JsonObject { ["error"] = error }, statusCode: refusal.StatusCode);
        }
    }

    private static async Task<IResult> SearchAsync(HttpRequest request, IGeocoderGrain geocoder)
    {
        var format = FormatOf(request, hasAddress: false);
        var text = Query.SearchText(request.Text("q") ?? string.Join(' ', AddressParts.Select(request.Text)))
            ?? throw new BadHttpRequestException("Nothing to search for. Give q, or some of street, city, postalcode and country.");
        var limit = (int)Math.Min(MostResults, Number(request, "limit", 1, int.MaxValue) ?? 10);
        var (view, isBounded) = (ViewOf(request), IsOn(request, "bounded") == true);
        var search = new PlaceSearch(text, limit, format.HasOutline) { View = view, IsBounded = isBounded };
        return Results.Json(format.Many(await geocoder.SearchAsync(search)));
    }

    private static async Task<IResult> ReverseAsync(HttpRequest request, IGeocoderGrain geocoder)
    {
        var format = FormatOf(request, hasAddress: true);
        if ((Number(request, "lat", -90, 90), Number(request, "lon", -180, 180)) is not ({ } latitude, { } longitude))
        {
            throw new BadHttpRequestException("lat and lon must both be given.");
        }

        var rank = Number(request, "zoom", 0, 30) switch
        {
            < 5 => Ranks.Country,
            < 8 => 8,
            < 10 => 12,
            < 12 => Ranks.Town,
            < 16 => Ranks.Neighbourhood,
            < 18 => Ranks.Street,
            _ => Ranks.House,
        };
        return await geocoder.ReverseAsync(latitude, longitude, rank, format.HasOutline) is { } place
            ? Results.Json(format.One(place))
            : Results.Json(new JsonObject { ["error"] = "Unable to geocode" });
    }

    private static async Task<IResult> LookUpAsync(HttpRequest request, IGeocoderGrain geocoder)
    {
        var format = FormatOf(request, hasAddress: true);
        var given = (request.Text("osm_ids") ?? "")
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var ids = given.Select(OsmIds.Parse).OfType<long>().ToArray();
        if (ids.Length is 0 or > MostIds || ids.Length < given.Length)
        {
            throw new BadHttpRequestException($"osm_ids must be from 1 to {MostIds} ids, such as N12,W34,R56.");
        }

        return Results.Json(format.Many(await geocoder.LookUpAsync(ids, format.HasOutline)));
    }

    private static Task<IResult> StatusAsync(HttpRequest request) => request.Text("format")?.ToLowerInvariant() switch
    {
        null or "text" => NominatimStatus.AnswerAsync(request.HttpContext.RequestServices, asJson: false),
        "json" => NominatimStatus.AnswerAsync(request.HttpContext.RequestServices, asJson: true),
        _ => throw new BadHttpRequestException("format must be one of: text, json."),
    };

    private static NominatimFormat FormatOf(HttpRequest request, bool hasAddress) =>
        (request.Text("format")?.ToLowerInvariant() ?? "json") is var name and ("json" or "jsonv2" or "geojson")
            ? new NominatimFormat(name, IsOn(request, "addressdetails") ?? hasAddress, IsOn(request, "polygon_geojson") == true)
            : throw new BadHttpRequestException("format must be one of: json, jsonv2, geojson.");

    private static bool? IsOn(HttpRequest request, string name) =>
        request.Text(name) is { } text ? text.ToLowerInvariant() is not ("0" or "false") : null;

    private static double? Number(HttpRequest request, string name, int lowest, int highest) => request.Text(name) is not { } text ? null
        : Parse(text) is var number && number >= lowest && number <= highest ? number
        : throw new BadHttpRequestException($"{name} must be a number from {lowest}{(highest < int.MaxValue ? $" to {highest}" : "")}.");

    private static double[]? ViewOf(HttpRequest request) => request.Text("viewbox")?.Split(',').Select(Parse).ToArray() switch
    {
        null => null,
        [var left, var top, var right, var bottom] numbers when numbers.All(number => Math.Abs(number) < 1e4) =>
        [
            Mercator.X(Math.Min(left, right)), Mercator.Y(Math.Min(top, bottom)),
            Mercator.X(Math.Max(left, right)), Mercator.Y(Math.Max(top, bottom)),
        ],
        _ => throw new BadHttpRequestException("viewbox must be two corners, as lon,lat,lon,lat."),
    };

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
