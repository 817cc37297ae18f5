using System.Text.Json.Nodes;

namespace Lada.Tests.Releases;

/// <summary>An OpenAPI description as lines that can be compared. The names of schemas are left out, as no client sees them.</summary>
internal sealed class ApiFacts
{
    private readonly JsonNode schemas;

    public ApiFacts(JsonNode description)
    {
        schemas = description["components"]!["schemas"]!;
        foreach (var (path, methods) in description["paths"]!.AsObject())
        {
            foreach (var (method, operation) in methods!.AsObject())
            {
                AddCall($"{method} {path}", operation!);
            }
        }
    }

    /// <summary>Calls, parameters, statuses, fields, their types and their possible values.</summary>
    public HashSet<string> Offers { get; } = [];

    /// <summary>What a caller must send.</summary>
    public HashSet<(string Call, string Name)> Demands { get; } = [];

    private void AddCall(string call, JsonNode operation)
    {
        Offers.Add(call);
        foreach (var parameter in ItemsOf(operation["parameters"]))
        {
            var name = $"{parameter["in"]}.{parameter["name"]}";
            AddSchema($"{call} {name}", parameter["schema"], []);
            if (parameter["required"]?.GetValue<bool>() == true)
            {
                Demands.Add((call, name));
            }
        }

        var body = operation["requestBody"]?["content"]?["application/json"]?["schema"];
        AddSchema($"{call} body", body, []);
        foreach (var field in ItemsOf(Resolve(body)?["required"]))
        {
            Demands.Add((call, $"body.{field}"));
        }

        foreach (var (status, response) in operation["responses"]!.AsObject())
        {
            Offers.Add($"{call} {status}");
            AddSchema($"{call} {status}", response!["content"]?["application/json"]?["schema"], []);
        }
    }

    private void AddSchema(string place, JsonNode? reference, JsonNode[] enclosing)
    {
        var schema = Resolve(reference);
        if (schema is null || enclosing.Contains(schema))
        {
            return;
        }

        Offers.Add(place);
        Offers.UnionWith(ItemsOf(schema["type"]).Select(type => $"{place} is {type}"));
        Offers.UnionWith(ItemsOf(schema["enum"]).Select(value => $"{place} = {value}"));

        JsonNode[] path = [.. enclosing, schema];
        AddSchema($"{place}[]", schema["items"], path);
        AddSchema($"{place}.*", schema["additionalProperties"], path);
        foreach (var choice in ItemsOf(schema["oneOf"]))
        {
            AddSchema(place, choice, path);
        }

        foreach (var (name, field) in schema["properties"]?.AsObject() ?? [])
        {
            AddSchema($"{place}.{name}", field, path);
        }
    }

    private JsonObject? Resolve(JsonNode? schema)
    {
        var target = (schema as JsonObject)?["$ref"]?.ToString();
        return (target is null ? schema : schemas[target.Split('/')[^1]]) as JsonObject;
    }

    private static IEnumerable<JsonNode> ItemsOf(JsonNode? node) => node switch
    {
        null => [],
        JsonArray items => items.OfType<JsonNode>(),
        _ => [node],
    };
}
