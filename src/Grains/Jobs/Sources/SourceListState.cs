using Lada.Grains.Platform.Http;

namespace Lada.Grains.Jobs.Sources;

[GenerateSerializer, Alias("source-list-state")]
internal sealed record SourceListState
{
    [Id(0)] public Dictionary<string, SourceEntry> Entries { get; init; } = [];
}

/// <summary>The addresses of a source, without their logins. The property names are the stored format.</summary>
/// <param name="Given">The address that it was added with, if its site has moved it since.</param>
[GenerateSerializer, Immutable, Alias("source-entry")]
internal sealed record SourceEntry(string Kind, string Url, string? Given = null)
{
    /// <summary>The addresses of later sources that turned out to lead here, by the ids that those had.</summary>
    [Id(0)] public Dictionary<string, string>? Merged { get; init; }

    public static SourceEntry Of(string kind, SourceSettings settings) =>
        new(kind, Secrets.WithoutLogin(settings.Url), settings.Given is null ? null : Secrets.WithoutLogin(settings.Given));

    /// <summary>True if the address is one of this source's, whatever its login and its final slash, and with http or https.</summary>
    public bool Covers(string address)
    {
        var key = KeyOf(address);
        string?[] known = [Url, Given, .. Merged?.Values.ToArray() ?? []];
        return known.OfType<string>().Any(own => KeyOf(own) == key);
    }

    private static string KeyOf(string address)
    {
        var parts = Secrets.WithoutLogin(address).Split('#')[0].Split('?', 2);
        var path = parts[0].TrimEnd('/');
        if (path.StartsWith("https:", StringComparison.Ordinal))
        {
            path = "http:" + path["https:".Length..];
        }

        return $"{path}?{parts.ElementAtOrDefault(1)}";
    }
}
