using System.Globalization;
using Lada.Grains.Platform.Database;
using Microsoft.AspNetCore.Mvc;
using Microsoft.OpenApi;

namespace Lada.Web.Platform.Api;

internal sealed record ApiList<T>(List<T> Items, int Total);

internal static class ApiLists
{
    public static ApiList<T> ToApi<T>(this Paged<T> page) => new(page.Items, page.Total);

    public static ApiList<TOut> ToApi<T, TOut>(this Paged<T> page, Converter<T, TOut> convert) =>
        new(page.Items.ConvertAll(convert), page.Total);
}

/// <summary>Taken as text, because the framework refuses a bad number without naming it.</summary>
internal readonly record struct ListRange([FromQuery(Name = "limit")] string? Limit, [FromQuery(Name = "offset")] string? Offset)
{
    private static readonly Bounds LimitBounds = new("limit", Default: 100, Most: 1_000);
    private static readonly Bounds OffsetBounds = new("offset", Default: 0, Most: int.MaxValue);

    public static Task Describe(OpenApiOperation operation)
    {
        foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>() ?? [])
        {
            if (Array.Find([LimitBounds, OffsetBounds], bounds => bounds.Name == parameter.Name) is { } bounds)
            {
                parameter.Schema = new OpenApiSchema
                {
                    Type = JsonSchemaType.Integer,
                    Minimum = "0",
                    Maximum = $"{bounds.Most}",
                    Default = bounds.Default,
                };
            }
        }

        return Task.CompletedTask;
    }

    public Window ToWindow() => new(OffsetBounds.Read(Offset), LimitBounds.Read(Limit));

    private sealed record Bounds(string Name, int Default, int Most)
    {
        public int Read(string? text) =>
            string.IsNullOrEmpty(text) ? Default
            : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= 0 && number <= Most ? number
            : throw new BadHttpRequestException($"{Name} must be a number from 0 to {Most:N0}.");
    }
}
