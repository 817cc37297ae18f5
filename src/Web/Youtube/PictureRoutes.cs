using Lada.Grains.Pictures;
using Lada.Grains.Storage;
using Lada.Grains.Youtube;
using Lada.Web.Archive;
using Lada.Web.Shell;

namespace Lada.Web.Youtube;

internal static class PictureRoutes
{
    public static void MapPictures(this RouteGroupBuilder group)
    {
        foreach (var kind in Enum.GetValues<PictureKind>())
        {
            group.MapMethods(
                $"/{kind.ToString().ToLowerInvariant()}/{{id}}.jpg",
                Verbs.Read,
                (string id, string? v, HttpResponse response, PictureCache cache, IGrainFactory grains) =>
                    ServeAsync(kind, id, v, response, cache, grains));
        }
    }

    private static async Task<IResult> ServeAsync(
        PictureKind kind,
        string id,
        string? asked,
        HttpResponse response,
        PictureCache cache,
        IGrainFactory grains)
    {
        var stamp = File.Exists(cache.PathOf(asked))
            ? asked
            : await Lookups.FindAsync("picture", id, () => grains.Get<IPictureGrain>().MakeAsync(kind, id));
        if (cache.PathOf(stamp) is not { } path || !File.Exists(path))
        {
            return Results.Redirect(Assets.Url("no-picture.svg"));
        }

        response.Headers.CacheControl = stamp == asked ? $"private, {Assets.CacheForever}" : "no-cache";
        return FileAnswer.Open(path, "image/jpeg");
    }
}
