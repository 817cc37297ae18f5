using System.Runtime.InteropServices;
using Lada.Grains.Features.Maps.Styles;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Labels;

/// <param name="At">The start of its baseline.</param>
/// <param name="Angle">In radians, clockwise.</param>
internal readonly record struct PlacedGlyph(Typeface Font, ushort Id, SKPoint At, float Angle = 0);

/// <summary>A label that has its place.</summary>
/// <param name="Boxes">The pixels that it covers.</param>
internal sealed record Label(LabelRule Rule, float Size, string? Text, List<PlacedGlyph> Glyphs, List<SKRectI> Boxes)
{
    public (string Name, SKPoint Centre, float Angle)? Icon { get; init; }
}

/// <summary>Which parts of a metatile are taken, in squares of a few pixels.</summary>
internal sealed class Occupancy(int size)
{
    private const int Shift = 1;

    private readonly bool[] taken = new bool[(size >> Shift) * (size >> Shift)];
    private readonly Dictionary<string, List<SKPointI>> texts = [];

    public List<Label> Labels { get; } = [];

    /// <summary>Takes its room if that is free and wholly inside the metatile.</summary>
    /// <param name="apart">How far it stays from a label with the same text.</param>
    public bool TryAdd(Label label, int apart)
    {
        var middle = label.Boxes[label.Boxes.Count / 2];
        if (label.Boxes.Exists(
            box => !SKRectI.Create(size, size).Contains(box) || IsTaken(SKRectI.Inflate(box, label.Rule.Room, label.Rule.Room)))
            || (label.Text is not null && HasNearby(label.Text, new SKPoint(middle.MidX, middle.MidY), apart)))
        {
            return false;
        }

        Add(label);
        return true;
    }

    public bool HasNearby(string text, SKPoint point, int distance) =>
        texts.GetValueOrDefault(text)?.Exists(other => SKPoint.Distance(other, point) < distance) == true;

    public void Add(Label label)
    {
        Labels.Add(label);
        foreach (var box in label.Boxes)
        {
            var cells = CellsOf(box);
            for (var row = cells.Top; row < cells.Bottom; row++)
            {
                Row(cells, row).Fill(true);
            }
        }

        if (label.Text is not null)
        {
            var middle = label.Boxes[label.Boxes.Count / 2];
            (CollectionsMarshal.GetValueRefOrAddDefault(texts, label.Text, out _) ??= []).Add(new SKPointI(middle.MidX, middle.MidY));
        }
    }

    private bool IsTaken(SKRectI box)
    {
        var cells = CellsOf(box);
        for (var row = cells.Top; row < cells.Bottom; row++)
        {
            if (Row(cells, row).Contains(true))
            {
                return true;
            }
        }

        return false;
    }

    private Span<bool> Row(SKRectI cells, int row) => taken.AsSpan((row * (size >> Shift)) + cells.Left, cells.Width);

    private SKRectI CellsOf(SKRectI box) =>
        new(Cell(box.Left), Cell(box.Top), Cell(box.Right + (1 << Shift) - 1), Cell(box.Bottom + (1 << Shift) - 1));

    private int Cell(int pixel) => Math.Clamp(pixel, 0, size) >> Shift;
}
