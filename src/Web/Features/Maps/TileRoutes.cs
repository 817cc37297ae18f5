using System.Globalization;
using System.IO.Hashing;
using Lada.Grains.Features.Maps;
using Lada.Grains.Features.Maps.Styles;
using Lada.Grains.Features.Maps.Tiles;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Maps;

/// <summary>Sends tiles: Lada's own, those of another renderer's cache in the archive, and satellite pictures.</summary>
internal sealed class TileRoutes(TileCache cache, Atlas atlas, ArchiveFiles archive, SiloRoles roles, IGrainFactory grains)
{
    private const string OtherCaches = "maps/tiles";
    private const string Satellite = "maps/satellite";

    // A diff can touch a tile at any time, and a browser that asks again mostly gets a 304.
    private const string AsFresh = "max-age=600";
    private const string AsStale = "no-cache";
    private const string AsStatic = "max-age=86400";

    private static readonly TimeSpan AtOnce = TimeSpan.FromMilliseconds(150);

    public bool HasTilesInArchive() => HasSatellite || AskBriefly(() => archive.List(OtherCaches)) is [_, ..];

    public bool HasSatellite => AskBriefly(() => archive.Resolve(Satellite)) is not null;

    public List<string> ListLayers() =>
    [
        .. Layer.Names.Union(
            (AskBriefly(() => archive.List(OtherCaches)) ?? [])
                .Where(entry => entry.Kind == EntryKind.Folder)
                .Select(entry => entry.Name)
                .Order()),
    ];

    /// <summary>Whether another renderer's cache has this place in the layer "osm".</summary>
    public bool IsInArchive(int zoom, double latitude, double longitude)
    {
        var x = (int)((Mercator.Edge + Mercator.X(longitude)) / Mercator.TileWidth(zoom));
        var y = (int)((Mercator.Edge - Mercator.Y(latitude)) / Mercator.TileWidth(zoom));
        return FromArchive(Metatile.Of("osm", zoom, x, y), Metatile.IndexOf(x, y)) is not null;
    }

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapMethods("/maps/{layer}/{z}/{x}/{y}.png", Verbs.Read, TileAsync);
        routes.MapMethods("/satellite/ocean.jpg", Verbs.Read, Ocean);
        routes.MapMethods("/satellite/{z}/{x}/{y}.jpg", Verbs.Read, (string z, string x, string y, HttpResponse response) =>
            Picture(Address.Of(z, x, y), response) ?? Ocean(response));
        routes.MapMethods("/satellite-fallback/{z}/{x}/{y}.jpg", Verbs.Read, (string z, string x, string y, HttpResponse response) =>
            Picture(Address.Of(z, x, y), response) ?? Enlarged(Address.Of(z, x, y), response) ?? Ocean(response));
    }

    private static BytesAnswer Send(HttpResponse response, byte[] picture, string type, string caching)
    {
        response.Headers.CacheControl = caching;
        return new BytesAnswer(picture, type, $"\"{XxHash3.HashToUInt64(picture):x}\"");
    }

    private static Failure Later(HttpResponse response, string reason)
    {
        (response.Headers.RetryAfter, response.Headers.CacheControl) = ("5", "no-store");
        return new Failure(StatusCodes.Status503ServiceUnavailable, reason);
    }

    private async Task<IResult> TileAsync(string layer, string z, string x, string y, HttpResponse response)
    {
        var address = Address.Of(z, x, y);
        var (metatile, index) = (Metatile.Of(layer, address.Zoom, address.X, address.Y), Metatile.IndexOf(address.X, address.Y));
        if (!Layer.Names.Contains(layer))
        {
            return FromArchive(metatile, index) is { } png
                ? Send(response, png, "image/png", AsStatic)
                : Failure.NotFound($"There is no such tile. The layers are: {string.Join(", ", ListLayers())}.");
        }

        var data = await atlas.GetAsync();
        var tile = cache.Read(metatile, index, data);
        if (tile is null && data?.Import is null && FromArchive(metatile, index) is { } older)
        {
            return Send(response, older, "image/png", AsStale);
        }

        if (tile is null
            ? await roles.AnyHasSoonAsync(Role.Render, response.HttpContext.RequestAborted)
            : tile.Freshness != Freshness.Fresh && roles.AnyHas(Role.Render))
        {
            tile = await AskAsync(grains.Get<IMetatileGrain>(metatile.Key), index, tile) ?? tile;
        }

        // Before an import, the browser must not keep the empty world.
        return tile is not null
            ? Send(response, tile.Png, "image/png", tile.Freshness == Freshness.Fresh && data?.Import is not null ? AsFresh : AsStale)
            : Later(response, roles.AnyHas(Role.Render) ? "Too many tiles are being drawn. Ask again soon." : PrerenderTask.NoRenderer);
    }

    private static async Task<CachedTile?> AskAsync(IMetatileGrain grain, int index, CachedTile? own)
    {
        try
        {
            var isStale = own?.Freshness == Freshness.Stale;
            return await grain.GetTileAsync(index, mayWait: !isStale).WaitAsync(isStale ? AtOnce : Timeout.InfiniteTimeSpan);
        }
        catch (Exception failure) when (own is not null && (failure is RenderException || Outages.IsPassing(failure)))
        {
            return null;
        }
        catch (RenderException failure)
        {
            throw new BadHttpRequestException(failure.Message, StatusCodes.Status500InternalServerError);
        }
    }

    // The map and the admin page do without what the archive adds, for as long as its disk is silent.
    private T? AskBriefly<T>(Func<T?> question)
        where T : class
    {
        try
        {
            return GuardedDisk.Wait(archive.Disks.Of(OtherCaches).RunBrieflyAsync(question));
        }
        catch (DiskNotAnsweringException)
        {
            return null;
        }
    }

    private byte[]? FromArchive(Metatile metatile, int index) => archive.Disks.Of(OtherCaches).Run(() =>
        archive.Resolve($"{OtherCaches}/{metatile.Path}") is { } file
            ? MetaFile.Read(file.RealPath, metatile, index)?.Png
            : null);

    private ArchiveEntry? FindPicture(string name) =>
        archive.Resolve($"{Satellite}/{name}.jpg") is { Status.IsFile: true } file ? file : null;

    private IResult? Picture(Address tile, HttpResponse response) => FindPicture($"{tile}") is { } file ? SendFile(file, response) : null;

    private BytesAnswer? Enlarged(Address tile, HttpResponse response) => Enumerable.Range(1, tile.Zoom)
        .Select(steps => FindPicture($"{new Address(tile.Zoom - steps, tile.X >> steps, tile.Y >> steps)}") is { } file
            ? file.Disk.Run(() => SatellitePictures.Enlarge(file.RealPath, steps, tile.X, tile.Y))
            : null)
        .FirstOrDefault(jpeg => jpeg is not null) is { } part ? Send(response, part, "image/jpeg", AsFresh) : null;

    // Not for long: the real picture may still be on its way into the archive.
    private IResult Ocean(HttpResponse response) =>
        FindPicture("ocean") is { } own ? SendFile(own, response, AsFresh) : Send(response, SatellitePictures.Ocean, "image/jpeg", AsFresh);

    private static IResult SendFile(ArchiveEntry file, HttpResponse response, string caching = AsStatic)
    {
        response.Headers.CacheControl = caching;
        return FileAnswer.OrRefusal(() => FileAnswer.Open(file, "image/jpeg"));
    }

    private readonly record struct Address(int Zoom, int X, int Y)
    {
        public static Address Of(string z, string x, string y) =>
            Number(z) is <= MapOptions.HighestZoom and var zoom && Math.Max(Number(x), Number(y)) < 1 << zoom
                ? new Address(zoom, Number(x), Number(y))
                : throw new BadHttpRequestException(
                    $"There is no such tile: z is from 0 to {MapOptions.HighestZoom}, and x and y are from 0 to 2^z - 1.",
                    StatusCodes.Status404NotFound);

        public override string ToString() => $"{Zoom}/{X}/{Y}";

        private static int Number(string text) => int.TryParse(text, NumberStyles.None, null, out var number) ? number : int.MaxValue;
    }
}
