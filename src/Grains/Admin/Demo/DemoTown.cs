using System.Xml.Linq;
using Lada.Grains.Features.Maps;

namespace Lada.Grains.Admin.Demo;

/// <summary>A harbour town on an invented island in the Atlantic, as an OpenStreetMap file.</summary>
internal sealed class DemoTown : IDemoPart
{
    private static readonly string[] Streets = ["Harbour Street", "Market Street", "High Street", "Orchard Lane", "Mill Lane"];
    private static readonly string[] Avenues = ["Ferry Road", "Rope Walk", "Church Road", "Lantern Way", "School Road", "Gull Close"];

    private static readonly string[] Sights =
    [
        "amenity=cafe;name=Tide Table", "shop=bakery;name=Morning Loaf", "amenity=library;name=Island Library", "amenity=pharmacy",
        "tourism=museum;name=Net Museum", "amenity=restaurant;name=Anchor", "tourism=hotel;name=Seaview", "amenity=post_office",
    ];

    public string Root => "maps";

    public Task WriteAsync(string folder, CancellationToken cancel) =>
        File.WriteAllTextAsync(Path.Join(folder, Path.GetFileName(MapOptions.DemoExtract)), Draw().ToString(), cancel);

    private static XElement Draw()
    {
        var map = new Sketch();
        map.Area("natural=coastline", Blob(0, 250, 1150, 760));
        map.Area("boundary=administrative;admin_level=8;name=Port Lada", Blob(0, 250, 1300, 900));
        map.Area("landuse=residential", Box(-430, -290, 860, 560));
        map.Area("landuse=forest;name=North Wood", Blob(-250, 660, 520, 230));
        map.Area("natural=water;name=Mill Pond", Blob(480, 520, 150, 90));
        map.Area("landuse=farmland", Blob(-740, 150, 220, 260));
        map.Area("leisure=park;name=Town Green", Box(-70, -10, 140, 100));
        map.Line("waterway=stream;name=Mill Brook", (520, 470), (600, 300), (570, 100), (660, -120), (790, -330));
        map.Line("highway=path;name=Hill Path", (-80, 220), (-110, 400), (-260, 520), (-200, 680));
        map.Line("highway=primary;ref=A1;name=Coast Road", [.. Blob(0, 250, 1020, 640), Blob(0, 250, 1020, 640)[0]]);
        map.Point("place=town;name=Port Lada;population=2400", (0, 160));
        map.Point("natural=peak;name=Beacon Hill;ele=212", (-200, 690));
        map.Point("man_made=lighthouse;name=East Light", (1090, 280));
        foreach (var (column, name) in Avenues.Index())
        {
            var (x, isThrough) = (-400 + (160 * column), column == 3);
            (double, double)[] crossings = [.. Streets.Select((_, row) => ((double)x, -260.0 + (120 * row)))];
            map.Line($"highway={(isThrough ? "tertiary" : "residential")};name={name}", isThrough
                ? [(x, -409), .. crossings, (x, 847)]
                : crossings);
        }

        foreach (var (row, name) in Streets.Index())
        {
            var y = -260 + (120 * row);
            map.Line($"highway={(row == 2 ? "secondary" : "residential")};name={name}", [.. Avenues.Select(
                (_, column) => (-400.0 + (160 * column), y))]);
            for (var house = 0; house < 40; house++)
            {
                var (x, isNorth) = (-384 + (house / 8 * 160) + (house / 2 % 4 * 34), house % 2 == 0);
                if (house / 8 != 2 || row != (isNorth ? 2 : 3))
                {
                    var sight = house % 13 == 5 && row is >= 1 and <= 3 ? Sights.ElementAtOrDefault(((row - 1) * 3) + (house / 13)) : null;
                    var box = Box(x, isNorth ? y + 14 : y - 36, 20 + (house * 7 % 3 * 3), 22);
                    map.Area($"building=yes;addr:street={name};addr:housenumber={house + 1};{sight}", box);
                }
            }
        }

        return map.ToXml();
    }

    private static (double, double)[] Box(double x, double y, double width, double height) =>
        [(x, y), (x + width, y), (x + width, y + height), (x, y + height)];

    // Anticlockwise, as a coastline must be.
    private static (double, double)[] Blob(double x, double y, double across, double down) =>
    [
        .. from step in Enumerable.Range(0, 90)
           let angle = step * Math.Tau / 90
           let reach = 1 + (0.05 * Math.Sin(3 * angle)) + (0.03 * Math.Cos(7 * angle))
           select (x + (across * reach * Math.Cos(angle)), y + (down * reach * Math.Sin(angle))),
    ];

    /// <summary>Takes metres from the town's middle, and tags as "key=value;key=value".</summary>
    private sealed class Sketch
    {
        private readonly List<XElement> nodes = [];
        private readonly List<XElement> ways = [];

        public int Point(string tags, (double X, double Y) at)
        {
            XAttribute[] place = [new("lat", Math.Round(44 + (at.Y / 111_200), 7)), new("lon", Math.Round(-20 + (at.X / 80_000), 7))];
            nodes.Add(Element("node", nodes.Count + 1, tags, place));
            return nodes.Count;
        }

        public void Line(string tags, params (double, double)[] points) => Way(tags, [.. points.Select(point => Point("", point))]);

        public void Area(string tags, (double, double)[] points)
        {
            int[] corners = [.. points.Select(point => Point("", point))];
            Way(tags, [.. corners, corners[0]]);
        }

        public XElement ToXml() => new("osm", new XAttribute("version", "0.6"), nodes, ways);

        private static XElement Element(string type, int id, string tags, object content) => new(
            type,
            new XAttribute("id", id),
            content,
            tags.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(tag => tag.Split('='))
                .Select(tag => new XElement("tag", new XAttribute("k", tag[0]), new XAttribute("v", tag[1]))));

        private void Way(string tags, int[] ids) =>
            ways.Add(Element("way", ways.Count + 1, tags, ids.Select(id => new XElement("nd", new XAttribute("ref", id)))));
    }
}
