using System.Text;
using System.Xml.Linq;
using Lada.Grains.Platform.FileSystem;
using SkiaSharp;

namespace Lada.Grains.Admin.Demo;

/// <summary>An invented NFO file. Its cast are types, and bear no one's name.</summary>
internal sealed record DemoNfo(string Plot, string[] Genres, double? Rating)
{
    public static readonly SKSizeI BackdropSize = new(1280, 720);

    public string? Tagline { get; init; }

    public string? Certificate { get; init; }

    public string? Collection { get; init; }

    public (string Name, string Role)[] Cast { get; init; } = [];

    /// <param name="root">The name of its outermost element.</param>
    public void Write(string path, string root)
    {
        var nfo = new XElement(
            root,
            new XElement("plot", Plot),
            new XElement("tagline", Tagline),
            new XElement("rating", Rating),
            new XElement("mpaa", Certificate),
            new XElement("set", new XElement("name", Collection)),
            Genres.Select(genre => new XElement("genre", genre)),
            Cast.Select(
                member => new XElement("actor", new XElement("name", member.Name), new XElement("role", member.Role))));
        WholeFile.Write(path, Encoding.UTF8.GetBytes($"{nfo}\n"));
    }
}
