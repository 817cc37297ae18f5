using Lada.Grains.Features.Maps.Sea;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Drawing;

/// <summary>What the map shows everywhere, with or without an import.</summary>
internal static class WorldScene
{
    // Up to here, its lakes and borders also fill the metatiles that the import has nothing in.
    private const int LastStandInZoom = 11;

    // A country is named from the zoom at which it covers this many pixels.
    private const double NamedPixels = 650;

    private static readonly (string Name, double Latitude, double Longitude, int From)[] Seas =
    [
        ("North Atlantic Ocean", 33, -42, 1), ("South Atlantic Ocean", -28, -15, 2), ("North Pacific Ocean", 25, -150, 1),
        ("South Pacific Ocean", -30, -125, 1), ("Indian Ocean", -22, 80, 1), ("Arctic Ocean", 82, -150, 2), ("Southern Ocean", -61, 80, 2),
        ("Mediterranean Sea", 34.8, 18.5, 4), ("Caribbean Sea", 15, -75, 3), ("Arabian Sea", 15, 64, 3), ("Bay of Bengal", 14, 87, 3),
        ("South China Sea", 14, 114, 4), ("North Sea", 56.3, 3, 4), ("Baltic Sea", 56.2, 18.7, 5), ("Black Sea", 43.2, 34, 4),
        ("Caspian Sea", 41.8, 50.7, 5), ("Coral Sea", -16, 155, 3), ("Tasman Sea", -39, 161, 3), ("Hudson Bay", 59.5, -86, 3),
    ];

    /// <param name="hasImport">Its lakes and borders take over where Natural Earth's would be seen to be off.</param>
    public static void AddTo(Scene scene, bool hasImport)
    {
        var (view, world, tracer) = (scene.View, NaturalEarth.World, new Tracer(scene.View));
        var near = view.Around(Viewport.ShapeMargin);
        Add("land", world.Land, areRings: true);
        if (view.Zoom <= SceneReader.LastWorldZoom || !hasImport || (view.Zoom <= LastStandInZoom && !scene.HasDetail))
        {
            Add("world_lake", world.Lakes, areRings: true);
            Add("world_border", world.Borders, areRings: false);
        }

        if (view.Zoom is 0 or > SceneReader.LastWorldZoom)
        {
            return;
        }

        var smallest = view.Zoom >= 7 ? 0 : NamedPixels * Math.Pow(Mercator.PixelWidth(view.Zoom), 2);
        scene.Spots.AddRange(world.Countries.Where(country => view.Zoom >= 2 && country.Area >= smallest).Select((country, index) =>
            new Spot("country", index, (float)country.Area, view.Pixel(country.Middle.X, country.Middle.Y), new Name(country.Name))));
        scene.Spots.AddRange(Seas.Where(sea => sea.From <= view.Zoom).Select((sea, index) =>
            new Spot("ocean", index, 0, view.Pixel(Mercator.X(sea.Longitude), Mercator.Y(sea.Latitude)), new Name(sea.Name))));

        void Add(string kind, List<Outline> outlines, bool areRings)
        {
            foreach (var (index, outline) in outlines.Index().Where(entry => entry.Item.Bounds.Meets(near)))
            {
                var parts = tracer.Trace(outline.Parts, areRings);
                if (kind == "land" && parts is [var ring] && Covers(ring.Points, view.Size))
                {
                    scene.IsInland = true;
                }
                else if (parts is [_, ..])
                {
                    scene.Shapes.Add(new Shape(kind, index, areRings ? float.MaxValue : 0, parts));
                }
            }
        }
    }

    private static bool Covers(SKPoint[] ring, int size)
    {
        var (side, area) = (size + (2.0 * Viewport.ShapeMargin), 0.0);
        for (var i = 0; i < ring.Length; i++)
        {
            var (from, to) = (ring[i], ring[(i + 1) % ring.Length]);
            area += (((double)from.X * to.Y) - ((double)to.X * from.Y)) / 2;
        }

        return Math.Abs(area) > (side * side) - 1;
    }
}
