using System.Text.Json;
using System.Text.Json.Serialization;
using Lada.Web.Platform.Access;
using Microsoft.OpenApi;

namespace Lada.Web.Platform.Api;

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
            openApi.AddOperationTransformer((operation, _, _) => ListRange.Describe(operation));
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
            Description = "Reading the library is for viewers. Sources, downloads, tasks, scans and accounts need the admin token.",
        };
        document.AddComponent<IOpenApiSecurityScheme>(
            "adminToken",
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [[], new() { [new OpenApiSecuritySchemeReference("adminToken", document)] = [] }];
        return Task.CompletedTask;
    }
}
