using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Lada.Grains.Storage;
using Lada.Web.Access;
using Microsoft.AspNetCore.Mvc;
using Microsoft.OpenApi;

namespace Lada.Web.Api;

/// <summary>What all JSON routes share.</summary>
internal static class JsonApi
{
    public static IServiceCollection AddJsonApi(this IServiceCollection services) => services
        .ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions))
        .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
        .AddOpenApi(openApi =>
        {
            openApi.ShouldInclude = route => route.RelativePath?.StartsWith("api/", StringComparison.Ordinal) == true;
            openApi.AddDocumentTransformer((document, _, _) => Describe(document));
        });

    /// <summary>Also for the command line, which reads these answers.</summary>
    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        return options;
    }

    public static RouteGroupBuilder MapApi(this IEndpointRouteBuilder routes, string tag, string policy) => routes
        .MapGroup("/api")
        .RequireAuthorization(policy)
        .WithTags(tag)
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status401Unauthorized);

    public static void MapApiDescription(this IEndpointRouteBuilder routes) =>
        routes.MapOpenApi("/api/openapi.json").RequireAuthorization(Policies.Viewer);

    private static Task Describe(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "Lada",
            Version = "1",
            Description = "Reading the library is for viewers. Tasks, scans and accounts need the admin token.",
        };
        document.AddComponent<IOpenApiSecurityScheme>("adminToken", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [[], new() { [new OpenApiSecuritySchemeReference("adminToken", document)] = [] }];
        return Task.CompletedTask;
    }
}

internal sealed record ApiList<T>(List<T> Items, int Total);

internal static class ApiLists
{
    public static ApiList<T> ToApi<T>(this Paged<T> page) => new(page.Items, page.Total);

    public static ApiList<TOut> ToApi<T, TOut>(this Paged<T> page, Converter<T, TOut> convert) => new(page.Items.ConvertAll(convert), page.Total);
}

internal readonly record struct ListRange(
    [FromQuery(Name = "limit"), Description("How many items, up to 1,000. The default is 100.")] int? Limit,
    [FromQuery(Name = "offset"), Description("How many items to skip.")] int? Offset)
{
    private const int MostItems = 1_000;

    public Window ToWindow() => (Limit, Offset) switch
    {
        ( < 0 or > MostItems, _) => throw new BadHttpRequestException($"limit must be from 0 to {MostItems:N0}."),
        (_, < 0) => throw new BadHttpRequestException("offset must not be negative."),
        _ => new Window(Offset ?? 0, Limit ?? 100),
    };
}
