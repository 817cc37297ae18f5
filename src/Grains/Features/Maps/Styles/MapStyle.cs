using System.Text.Json;
using System.Text.Json.Serialization;

namespace Lada.Grains.Features.Maps.Styles;

/// <summary>style.json, which says how each kind of thing is drawn. Colours are names, which each layer's palette resolves.</summary>
/// <param name="Groups">From the bottom up.</param>
/// <param name="Labels">An earlier rule's labels take their room first.</param>
internal sealed record MapStyle(List<ShapeGroup> Groups, List<LabelRule> Labels)
{
    private static readonly JsonSerializerOptions Format = new(JsonSerializerOptions.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter() },
    };

    public static readonly MapStyle Standard = JsonSerializer.Deserialize<MapStyle>(Resources.Text("style.json"), Format)!;
}

internal enum Stacking
{
    /// <summary>In the order of the rules.</summary>
    Rules,

    /// <summary>The smaller area on top.</summary>
    Size,

    /// <summary>Tunnels, the ground, then bridges; on each level all casings before all lines.</summary>
    Level,
}

internal sealed record ShapeGroup(Stacking Stacking, List<ShapeRule> Rules);

/// <param name="Casing">Its width is what it adds on each side of the line.</param>
/// <param name="Over">On top of the line, such as a railway's dashes.</param>
internal sealed record ShapeRule(string[] Kinds, string? Fill, Stroke? Casing, Stroke? Line, Stroke? Over);

/// <param name="Thin">The colour at zooms where the line has no casing.</param>
/// <param name="Dash">Lengths of dashes and gaps, in widths of the line.</param>
internal sealed record Stroke(string Colour, ByZoom Width, int From, string? Thin, float[]? Dash);

/// <summary>Pixels at some zooms. Between them it grows by a constant factor, and beyond them not at all.</summary>
internal sealed class ByZoom : SortedDictionary<int, float>
{
    public float At(int zoom)
    {
        var (below, above) =
            (this.LastOrDefault(stop => stop.Key <= zoom, this.First()), this.FirstOrDefault(stop => stop.Key >= zoom, this.Last()));
        return below.Key == above.Key
            ? below.Value
            : below.Value * MathF.Pow(above.Value / below.Value, (float)(zoom - below.Key) / (above.Key - below.Key));
    }
}

internal enum Face
{
    Regular,
    Italic,
    Bold,
}

internal enum Placing
{
    Point,

    /// <summary>The name follows the line.</summary>
    Along,

    /// <summary>A road's number in a box.</summary>
    Shield,

    /// <summary>The direction of a one-way street.</summary>
    Arrow,
}

internal sealed record LabelRule
{
    public string[] Kinds { get; init; } = [];

    /// <summary>Further kinds, each with the name of its Maki icon.</summary>
    public Dictionary<string, string> Icons { get; init; } = [];

    public Placing Placing { get; init; }

    public int From { get; init; }

    public int To { get; init; } = MapOptions.HighestZoom;

    /// <summary>Below this zoom, only the icon shows.</summary>
    public int TextFrom { get; init; }

    public Face Face { get; init; }

    public ByZoom Size { get; init; } = new() { [0] = 11 };

    public required string Colour { get; init; }

    public string? Halo { get; init; } = "halo";

    /// <summary>Free pixels that it keeps around itself.</summary>
    public int Room { get; init; } = 2;

    public float IconSize { get; init; } = 13;
}
