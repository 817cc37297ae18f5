using System.Text.Json.Nodes;

namespace Lada.Tests.Support;

internal static class JsonValues
{
    /// <summary>Each value with its path, as "$.items[0].id = 7". One list contains another if a document has only gained fields.</summary>
    public static IEnumerable<string> Of(JsonNode? node, string path = "$") => node switch
    {
        JsonObject { Count: > 0 } fields => fields.SelectMany(field => Of(field.Value, $"{path}.{field.Key}")),
        JsonArray { Count: > 0 } items => items.SelectMany((item, i) => Of(item, $"{path}[{i}]")),
        _ => [$"{path} = {node}"],
    };
}
