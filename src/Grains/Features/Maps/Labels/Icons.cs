using System.Collections.Concurrent;
using System.Xml.Linq;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Labels;

/// <summary>The Maki icons, as outlines in a square of 15 units.</summary>
internal static class Icons
{
    public const string Arrow = "one-way";
    public const float Units = 15;

    private static readonly ConcurrentDictionary<string, SKPath> Loaded = new()
    {
        [Arrow] = SKPath.ParseSvgPathData("M0 6.7H9V4L15 7.5 9 11V8.3H0Z"),
    };

    public static SKPath Named(string name) => Loaded.GetOrAdd(name, static name =>
    {
        using var outline = new SKPathBuilder();
        foreach (var data in XDocument.Parse(Resources.Text($"icons/{name}.svg")).Descendants().Attributes("d"))
        {
            using var path = SKPath.ParseSvgPathData(data.Value);
            outline.AddPath(path);
        }

        return outline.Detach();
    });
}
