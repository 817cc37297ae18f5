using System.Globalization;
using System.Xml.Linq;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using SkiaSharp;

namespace Lada.Web.Platform.Pages;

/// <summary>What a phone needs to put Lada on its home screen: a manifest, and the logo as pixels.</summary>
internal static class HomeScreenApp
{
    public const string Manifest = "/manifest.webmanifest";
    public const string Colour = "#0e1014";

    private const float LogoSize = 32;

    // Phones cut the icon to a shape of their own, so the mark keeps away from the edges.
    private const float MarkScale = 0.8f;

    private static readonly Dictionary<int, Lazy<byte[]>> IconsBySize = new[] { 180, 192, 512 }
        .ToDictionary(size => size, size => new Lazy<byte[]>(() => Draw(size)));

    public static string IconUrl(int size) => $"/icon-{size}.png";

    /// <summary>They are public, because a browser fetches them without its cookies.</summary>
    public static void MapHomeScreenApp(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Public);
        group.MapMethods(Manifest, Verbs.Read, () => Results.Text(ManifestText(), "application/manifest+json"));
        foreach (var (size, png) in IconsBySize)
        {
            group.MapMethods(IconUrl(size), Verbs.Read, (HttpResponse response) =>
            {
                response.Headers.CacheControl = "max-age=86400";
                return Results.Bytes(png.Value, "image/png");
            });
        }
    }

    private static string ManifestText() =>
        $$"""
        {
          "name": "Lada",
          "short_name": "Lada",
          "id": "/",
          "start_url": "/",
          "display": "standalone",
          "background_color": "{{Colour}}",
          "theme_color": "{{Colour}}",
          "icons": [
            { "src": "{{IconUrl(192)}}", "sizes": "192x192", "type": "image/png" },
            { "src": "{{IconUrl(512)}}", "sizes": "512x512", "type": "image/png" },
            { "src": "{{IconUrl(512)}}", "sizes": "512x512", "type": "image/png", "purpose": "maskable" }
          ]
        }
        """;

    // Skia reads no SVG, so the logo's colours and paths are taken from it one by one.
    private static byte[] Draw(int size)
    {
        using var file = typeof(HomeScreenApp).Assembly.GetManifestResourceStream("logo.svg")!;
        var logo = XDocument.Load(file).Descendants().ToLookup(element => element.Name.LocalName);
        var colours = logo["stop"].Select(stop => SKColor.Parse(stop.Attribute("stop-color")!.Value)).ToArray();

        using var bitmap = new SKBitmap(size, size);
        using var canvas = new SKCanvas(bitmap);
        using var gradient = SKShader.CreateLinearGradient(SKPoint.Empty, new SKPoint(size, size), colours, SKShaderTileMode.Clamp);
        using var background = new SKPaint { Shader = gradient };
        canvas.DrawPaint(background);
        canvas.Scale(size / LogoSize);
        canvas.Scale(MarkScale, MarkScale, LogoSize / 2, LogoSize / 2);
        foreach (var element in logo["path"])
        {
            using var path = SKPath.ParseSvgPathData(element.Attribute("d")!.Value);
            using var paint = PaintFor(element);
            canvas.DrawPath(path, paint);
        }

        using var png = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    private static SKPaint PaintFor(XElement path) => new()
    {
        Color = SKColor.Parse(path.Attribute("stroke")!.Value),
        Style = path.Attribute("fill")!.Value == "none" ? SKPaintStyle.Stroke : SKPaintStyle.StrokeAndFill,
        StrokeWidth = float.Parse(path.Attribute("stroke-width")!.Value, CultureInfo.InvariantCulture),
        StrokeCap = SKStrokeCap.Round,
        StrokeJoin = SKStrokeJoin.Round,
        IsAntialias = true,
    };
}
