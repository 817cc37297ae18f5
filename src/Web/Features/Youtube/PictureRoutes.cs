using Lada.Grains.Features.Youtube;
using Lada.Web.Library.Artwork;
using Lada.Web.Platform.Http;

namespace Lada.Web.Features.Youtube;

internal static class PictureRoutes
{
    public static void MapPictures(this RouteGroupBuilder group)
    {
        foreach (var kind in Enum.GetValues<PictureKind>())
        {
            var route = $"/{kind.ToString().ToLowerInvariant()}/{{id}}.jpg";
            group.MapMethods(route, Verbs.Read, (string id, HttpContext http) =>
                PictureAnswer.ServeAsync(http, YoutubeArtwork.Source, id, $"{kind}"));
        }
    }
}
