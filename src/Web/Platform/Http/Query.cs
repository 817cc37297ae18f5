using System.Globalization;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Web.Platform.Http;

/// <summary>Reads the parameters that lists share. A wrong one is refused with its name and what would be right.</summary>
internal static class Query
{
    private const int LastPage = 1_000_000;

    public static string? Text(this HttpRequest request, string name) =>
        request.Query[name] is [{ Length: > 0 } value, ..] ? value : null;

    public static Window PageWindow(this HttpRequest request, int size) =>
        int.TryParse(request.Text("page") ?? "1", CultureInfo.InvariantCulture, out var page) && page is >= 1 and <= LastPage
            ? new Window((page - 1) * size, size)
            : throw new BadHttpRequestException($"page must be a number from 1 to {LastPage:N0}.");

    /// <summary>A parameter that is on or off. It is off if it is absent.</summary>
    public static bool Switch(string name, string? text) => text?.ToLowerInvariant() switch
    {
        "1" or "true" or "yes" or "on" => true,
        null or "" or "0" or "false" or "no" or "off" => false,
        _ => throw new BadHttpRequestException($"{name} must be 1 or 0."),
    };

    public static bool Switch(this HttpRequest request, string name) => Switch(name, request.Text(name));

    /// <summary>The first choice is the default.</summary>
    public static TOrder Order<TOrder>(this HttpRequest request, IReadOnlyList<Choice<TOrder>> choices) =>
        request.Text("sort") is not { } key
            ? choices[0].Value
            : (
                choices.FirstOrDefault(choice => choice.Key.Equals(key, StringComparison.OrdinalIgnoreCase))
                ?? throw new BadHttpRequestException(
                    $"sort must be one of: {string.Join(", ", choices.Select(choice => choice.Key))}.")).Value;

    /// <summary>Null where nothing was typed.</summary>
    public static string? SearchText(string? typed) => typed?.Length > SearchWords.LongestQuery
        ? throw new BadHttpRequestException($"A search can be at most {SearchWords.LongestQuery} characters long.")
        : Prose.Line(typed);

    /// <summary>This page's address with some parameters changed; a null value removes one.</summary>
    public static string With(this HttpRequest request, params (string Name, string? Value)[] changes)
    {
        var kept = request.Query
            .Where(parameter => changes.All(change => change.Name != parameter.Key))
            .Select(parameter => (Name: parameter.Key, Value: parameter.Value[0]));

        // Relative to the page, so that the path needs no escaping again.
        return QueryOf([.. kept, .. changes]) is { Length: > 0 } query ? query : "?";
    }

    /// <summary>"?a=1&amp;b=2" from the parameters that have a value; empty if none has.</summary>
    public static string QueryOf(params ReadOnlySpan<(string Name, string? Value)> parameters)
    {
        var query = "";
        foreach (var (name, value) in parameters)
        {
            if (!string.IsNullOrEmpty(value))
            {
                query = $"{query}{(query.Length == 0 ? '?' : '&')}{Uri.EscapeDataString(name)}={Uri.EscapeDataString(value)}";
            }
        }

        return query;
    }
}

internal record Choice(string Key, string Label);

internal sealed record Choice<TValue>(string Key, string Label, TValue Value) : Choice(Key, Label);
