using System.Text.Json.Nodes;
using Lada.Tests.Features.Podcasts;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Releases;

/// <summary>What was written against a release keeps working.</summary>
[Collection(nameof(SharedLada))]
public class InterfaceTests(SharedLada shared)
{
    [Theory, MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public void Every_released_route_is_still_there(string name)
    {
        var endpoints = shared.Lada.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>();
        var routes = endpoints.SelectMany(endpoint => MethodsOf(endpoint).Select(method => $"{method} {endpoint.RoutePattern.RawText}"));
        var released = File.ReadAllLines(new Release(name).RoutesFile);

        Assert.Contains("GET /api/tasks", released);
        Assert.Empty(released.Except(routes));
    }

    [Theory, MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public async Task Every_released_call_keeps_its_parameters_and_fields_and_demands_no_more(string name)
    {
        var released = new ApiFacts(JsonNode.Parse(await File.ReadAllTextAsync(new Release(name).OpenApiFile))!);
        var present = new ApiFacts(JsonNode.Parse(await shared.Lada.Admin.GetStringAsync("/api/openapi.json"))!);

        Assert.Contains("get /api/tasks 200.items[].state = queued", released.Offers);
        Assert.Empty(released.Offers.Except(present.Offers));
        Assert.Empty(present.Demands.Where(demand => released.Offers.Contains(demand.Call)).Except(released.Demands));
    }

    private static IEnumerable<string> MethodsOf(RouteEndpoint endpoint) =>
        endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["ANY"];
}
