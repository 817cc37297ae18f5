using System.Numerics;
using System.Runtime.InteropServices;
using CsCheck;
using Lada.Grains.Features.Maps;
using Lada.Grains.Features.Maps.Drawing;
using Lada.Grains.Features.Maps.Labels;
using Lada.Grains.Features.Maps.Sea;
using Lada.Grains.Features.Maps.Styles;
using Lada.Grains.Features.Maps.Tiles;
using NetTopologySuite.Geometries;
using SkiaSharp;

namespace Lada.Tests.Features.Maps;

[Fast]
public class DrawingTests
{
    private static readonly Gen<(double X, double Y)> Points = Gen.Select(Gen.Int[-400_000, 400_000], Gen.Int[-400_000, 400_000])
        .Select(point => (point.Item1 / 1000.0, point.Item2 / 1000.0));

    [Fact]
    public void Places_and_metatiles_convert_there_and_back()
    {
        Points.HoldsFor(point =>
        {
            Assert.Equal(point.X / 5, Mercator.Latitude(Mercator.Y(point.X / 5)), 1e-9);
            Assert.Equal(point.Y / 3, Mercator.Longitude(Mercator.X(point.Y / 3)), 1e-9);
        });
        Gen.Select(Gen.Int[0, 20], Gen.Int[0, 1 << 20], Gen.Int[0, 1 << 20]).HoldsFor(tile =>
        {
            var metatile = Metatile.Of("osm", tile.Item1, tile.Item2 % (1 << tile.Item1), tile.Item3 % (1 << tile.Item1));
            Assert.Equal((metatile, metatile), (Metatile.FromPath(metatile.Path), Metatile.FromKey(metatile.Key)));
        });
        Assert.Equal("osm/16/0/133/105/206/0.meta", Metatile.Of("osm", 16, 34503, 23015).Path);
        Assert.Equal((34500, 23013), Mapping.TileAt(16, 47.139, 9.5165));
    }

    [Fact]
    public void A_ring_that_is_cut_to_the_picture_and_thinned_covers_the_same_pixels() => Points.Array[3, 14].HoldsFor(corners =>
    {
        var view = new Viewport(0, 0, 0);
        Vector2[] ring = [.. corners.Append(corners[0]).Select(corner => new Vector2((float)corner.X, (float)corner.Y) * 150_000)];
        using SKPath whole = PathOf([.. ring.Select(corner => new SKPoint((float)view.X(corner.X), (float)view.Y(corner.Y)))]),
            cut = PathOf(new Tracer(view).Trace([ring], areRings: true).FirstOrDefault().Points ?? []);
        var edge = new LineString([.. ring.Select(corner => new Coordinate(view.X(corner.X), view.Y(corner.Y)))]);
        foreach (var (x, y) in Enumerable.Range(0, 36).Select(i => (i / 6 * 51, i % 6 * 51))
            .Where(at => edge.Distance(new Point(at.Item1, at.Item2)) > 1))
        {
            Assert.Equal(whole.Contains(x, y), cut.Contains(x, y));
        }

        static SKPath PathOf(SKPoint[] points)
        {
            using var builder = new SKPathBuilder { FillType = SKPathFillType.EvenOdd };
            builder.AddPoly(points.Length == 0 ? [default] : points, true);
            return builder.Detach();
        }
    });

    [Fact]
    public void The_sea_is_on_the_right_of_any_coastline_across_a_cell() => Gen.Int[5, 95].Array[2, 12].HoldsFor(
        heights =>
        {
            Coordinate[] eastwards = [.. heights.Select((y, i) => new Coordinate(-10 + (120.0 * i / (heights.Length - 1)), y))];
            var cell = new Bounds(0, 0, 100, 100);
            var (south, north) = (SeaFaces.In(cell, [new(eastwards)]), SeaFaces.In(cell, [new([.. Enumerable.Reverse(eastwards)])]));
            Assert.True(south.Contains(new Point(50, 1)) && north.Contains(new Point(50, 99)));
            Assert.Equal(10_000, south.Area + north.Area, 1e-6);
        },
        count: 100);

    [Fact]
    public void A_tile_keeps_the_colours_of_large_areas_exactly_and_others_nearly() => Gen.Int.HoldsFor(
        seed =>
        {
            var random = new Random(seed);
            var (ground, ink) = (new SKColor((uint)random.Next() | 0xFF000000), new SKColor((uint)random.Next() | 0xFF000000));
            using var picture = new SKBitmap(256, 256);
            using var canvas = new SKCanvas(picture);
            using var paint = new SKPaint { IsAntialias = true, Color = ink };
            picture.Erase(ground, SKRectI.Create(256, 128));
            picture.Erase(SKColors.Transparent, SKRectI.Create(0, 128, 256, 128));
            canvas.DrawCircle(128, 128, random.Next(30, 100), paint);

            using var decoded = SKBitmap.Decode(new PngWriter().Write(MemoryMarshal.Cast<byte, uint>(picture.GetPixelSpan()), 256));
            Assert.Equal((ground, ink, 0), (decoded.GetPixel(0, 0), decoded.GetPixel(128, 128), (int)decoded.GetPixel(0, 255).Alpha));
            Assert.InRange(picture.Pixels.Zip(decoded.Pixels, (one, other) => Math.Abs(one.Alpha - other.Alpha)).Max(), 0, 25);
        },
        count: 10);

    [Fact]
    public void Text_is_shaped_in_its_own_direction_and_falls_back_to_another_font_or_name()
    {
        using var shaper = new Shaper();
        Assert.True(Width("AV") < Width("A") + Width("V"), "It is kerned.");
        Assert.Equal(Ids("é"), Ids("e\u0301"));
        Assert.Equal([.. Ids("ב"), .. Ids("א")], Ids("אב"));
        Assert.Equal(Ids("12"), Ids("אב 12")[..2]);
        Assert.DoesNotContain(Ids("ب")[0], Ids("ببب"));
        Assert.Equal("Nowhere", shaper.Writable(new Name("\U000F0001", "Nowhere"), Face.Regular));
        Properties.AwkwardText.HoldsFor(text => Assert.True(
            shaper.Writable(new Name(text), Face.Italic) is not { } shown || shaper.Shape(shown, Face.Italic)!.Width >= 0), count: 100);

        float Width(string text) => shaper.Shape(text, Face.Regular)!.Width;

        ushort[] Ids(string text) => [.. shaper.Shape(text, Face.Regular)!.Glyphs.Select(glyph => glyph.Id)];
    }

    [Fact]
    public void The_style_names_only_colours_and_icons_that_exist()
    {
        var shapes = MapStyle.Standard.Groups.SelectMany(group => group.Rules)
            .SelectMany(rule => new[] { rule.Fill, rule.Casing?.Colour, rule.Line?.Colour, rule.Line?.Thin, rule.Over?.Colour });
        var colours = shapes.Concat(MapStyle.Standard.Labels.SelectMany(rule => new[] { rule.Colour, rule.Halo })).OfType<string>();
        Assert.DoesNotContain(colours, colour => Layer.Named("osm")[colour] is null || Layer.Named("dark")[colour] is null);
        Assert.DoesNotContain(MapStyle.Standard.Labels.SelectMany(rule => rule.Icons.Values), icon => Icons.Named(icon).IsEmpty);
    }
}
