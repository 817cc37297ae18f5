using System.Collections.Concurrent;
using Lada.Grains.Platform.Text;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using Microsoft.Net.Http.Headers;

namespace Lada.Web.Platform.Pages;

/// <summary>The stylesheet, scripts, icons and fonts. They are compiled in, so Lada finds them wherever it is installed.</summary>
internal static class Assets
{
    public const string CacheForever = "max-age=31536000, immutable";

    private static readonly HashSet<string> Names = [.. typeof(Assets).Assembly.GetManifestResourceNames()];
    private static readonly ConcurrentDictionary<string, Asset> Loaded = [];

    /// <summary>An address that changes with the content.</summary>
    public static string Url(string name) => Load(name).Url;

    public static void MapAssets(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").RequireAuthorization(Policies.Public);
        group.MapMethods("/assets/{name}", Verbs.Read, Serve);
        group.MapMethods("/favicon.ico", Verbs.Read, () => Results.Redirect(Url("logo.svg")));
    }

    private static IResult Serve(string name, string? v, HttpResponse response)
    {
        if (!Names.Contains(name))
        {
            return Results.NotFound();
        }

        var asset = Load(name);

        // Code is imported with no version, and must match the code that imports it.
        var isCode = Path.GetExtension(name) is ".js" or ".css" or ".wasm";
        var unversioned = isCode ? "no-cache" : "max-age=86400";
        response.Headers.CacheControl = v == asset.Version ? CacheForever : unversioned;
        return Results.Bytes(asset.Content, ContentTypes.Of(name), entityTag: new EntityTagHeaderValue($"\"{asset.Version}\""));
    }

    private static Asset Load(string name) => Loaded.GetOrAdd(name, static name =>
    {
        using var resource = typeof(Assets).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name);
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        var version = Digest.Of(content)[..8];
        return new Asset(content, version, $"/assets/{name}?v={version}");
    });

    private sealed record Asset(byte[] Content, string Version, string Url);
}
