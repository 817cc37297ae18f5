using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Styles;

/// <summary>The style in one palette. What has no colour in a palette is not drawn, which is all that makes the overlay.</summary>
internal sealed class Layer
{
    public static readonly string[] Names = ["osm", "dark", "overlay"];

    // Raised when the renderer draws the same style differently.
    private const int RendererVersion = 1;

    private static readonly ConcurrentDictionary<string, Layer> Loaded = [];

    private readonly Dictionary<string, SKColor> colours;

    private Layer(string name)
    {
        var palette = Resources.Text($"{name}.palette.json");
        colours = JsonSerializer.Deserialize<Dictionary<string, string>>(
            palette)!.ToDictionary(entry => entry.Key, entry => Parse(entry.Value));
        Version = (long)System.IO.Hashing.XxHash3.HashToUInt64(
            Encoding.UTF8.GetBytes(Resources.Text("style.json") + palette), RendererVersion);
    }

    /// <summary>Differs when the look does, which makes cached tiles stale.</summary>
    public long Version { get; }

    public SKColor? this[string? colour] => colour is not null && colours.TryGetValue(colour, out var found) ? found : null;

    public static Layer Named(string name) => Loaded.GetOrAdd(name, static name => new Layer(name));

    // As in CSS, where the opacity comes last.
    private static SKColor Parse(string hex) =>
        SKColor.Parse(hex[..7]).WithAlpha(hex.Length > 7 ? Convert.FromHexString(hex[7..])[0] : byte.MaxValue);
}
