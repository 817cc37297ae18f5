namespace Lada.Grains.Features.Maps.Tiles;

/// <summary>Eight by eight tiles, named by the first.</summary>
internal readonly record struct Metatile(string Layer, int Zoom, int X, int Y)
{
    public const int Span = 8;

    /// <summary>Its grain's key.</summary>
    public string Key => $"{Layer}/{Zoom}/{X}/{Y}";

    /// <summary>As mod_tile has it: each folder's number is a nibble of x and a nibble of y.</summary>
    public string Path => $"{Layer}/{Zoom}/{Nibbles(16)}/{Nibbles(12)}/{Nibbles(8)}/{Nibbles(4)}/{Nibbles(0)}.meta";

    public static Metatile Of(string layer, int zoom, int x, int y) => new(layer, zoom, x & -Span, y & -Span);

    public static Metatile FromKey(string key) => key.Split('/') is var parts
        ? new Metatile(parts[0], int.Parse(parts[1], null), int.Parse(parts[2], null), int.Parse(parts[3], null))
        : default;

    /// <returns>Null if it is no metatile's path.</returns>
    public static Metatile? FromPath(string path)
    {
        if (path.Split('/', '.') is not [var layer, .. { Length: 6 } steps, "meta"] || !steps.All(step => byte.TryParse(step, out _)))
        {
            return null;
        }

        var numbers = Array.ConvertAll(steps, step => int.Parse(step, null));
        var (x, y) = numbers.Skip(1)
            .Aggregate((X: 0, Y: 0), (tile, nibbles) => ((tile.X << 4) | (nibbles >> 4), (tile.Y << 4) | (nibbles & 15)));
        return numbers[0] <= MapOptions.HighestZoom && Math.Max(x, y) < 1 << numbers[0] ? Of(layer, numbers[0], x, y) : null;
    }

    public static int IndexOf(int x, int y) => ((x & (Span - 1)) * Span) + (y & (Span - 1));

    private int Nibbles(int shift) => (((X >> shift) & 15) << 4) | ((Y >> shift) & 15);
}
