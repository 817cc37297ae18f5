using Lada.Grains.Features.Youtube;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Pictures;
using Lada.Web.Shell;

namespace Lada.Web.Youtube;

internal static class PictureRoutes
{
    public static void MapPictures(this RouteGroupBuilder group)
    {
        foreach (var kind in Enum.GetValues<PictureKind>())
        {
            var route = $"/{kind.ToString().ToLowerInvariant()}/{{id}}.jpg";
            group.MapMethods(route, Verbs.Read, (string id, HttpContext http, IGrainFactory grains) =>
                PictureAnswer.ServeAsync(http, id, () => grains.Get<IPictureGrain>().FindAsync(kind, id)));
        }
    }
}
