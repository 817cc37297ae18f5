using SkiaSharp;

namespace Lada.Grains.Features.Maps.Drawing;

/// <summary>All that one metatile shows, in its pixels.</summary>
internal sealed class Scene(Viewport view)
{
    public Viewport View => view;

    public List<Shape> Shapes { get; } = [];

    public List<Spot> Spots { get; } = [];

    /// <summary>Natural Earth has land all over it, which then needs no shape.</summary>
    public bool IsInland { get; set; }

    /// <summary>False if it has only Natural Earth's outlines.</summary>
    public bool HasDetail { get; set; }
}

[Flags]
internal enum ShapeFlags
{
    None = 0,
    Bridge = 1,
    Tunnel = 2,
    OneWay = 4,
}

/// <param name="Size">An area's square metres; 0 for a line.</param>
internal sealed record Shape(string Kind, long Id, float Size, List<Part> Parts)
{
    public int Level { get; init; }

    public ShapeFlags Flags { get; init; }

    public Name? Name { get; init; }

    public string? Ref { get; init; }
}

/// <summary>A ring, or a piece of a line.</summary>
/// <param name="Offset">How much of the line was cut off before it, so that dashes carry on from the next metatile.</param>
internal readonly record struct Part(SKPoint[] Points, double Offset = 0);

/// <param name="Size">Of two of a kind, the larger is labelled first.</param>
internal sealed record Spot(string Kind, long Id, float Size, SKPointI At, Name? Name);

/// <param name="Latin">Stands in where no font has the letters of the other.</param>
internal sealed record Name(string Local, string? Latin = null);
