using Lada.Grains.Library.Items;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Library.Artwork;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Http;
using RazorSlices;

namespace Lada.Web.Library.Items;

/// <summary>The pictures of series, movies and discs, and their missing files.</summary>
internal static class FileRoutes
{
    private const string ForgetMissing = "/admin/catalogue/forget-missing";

    public static string Poster(this MediaFile file) => $"/pictures/poster/{file.Id}.jpg?v={file.StampFor(PictureShape.Poster)}";

    /// <summary>For where the picture's stamp is not at hand. A browser asks for it every time.</summary>
    public static string CurrentPoster(string file) => $"/pictures/poster/{file}.jpg";

    public static string Still(this MediaFile file) => $"/pictures/still/{file.Id}.jpg?v={file.StampFor(PictureShape.Still)}";

    /// <summary>Null if it has no picture for that.</summary>
    public static string? BackdropUrl(this MediaFile file) =>
        file.Backdrop is null ? null : $"/pictures/backdrop/{file.Id}.jpg?v={file.StampFor(PictureShape.Backdrop)}";

    public static void MapFileRoutes(this IEndpointRouteBuilder routes)
    {
        var pictures = routes.MapGroup("/pictures").RequireAuthorization(Policies.Viewer);
        foreach (var shape in Enum.GetValues<PictureShape>())
        {
            var route = $"/{shape.ToString().ToLowerInvariant()}/{{id}}.jpg";
            pictures.MapMethods(route, Verbs.Read, (string id, HttpContext http) =>
                PictureAnswer.ServeAsync(http, FileArtwork.Source, id, $"{shape}"));
        }

        routes.MapPost(ForgetMissing, ForgetMissingAsync).RequireAuthorization(Policies.Admin);
    }

    public static async Task<RazorSlice?> MissingPanelAsync(IGrainFactory grains) =>
        await grains.Get<IMissingFilesGrain>().ListAsync(MissingFiles.Shown) is { Total: > 0 } missing
            ? new MissingFiles("missing media file", missing, ForgetMissing).ToSlice()
            : null;

    private static async Task<IResult> ForgetMissingAsync(IGrainFactory grains)
    {
        await grains.Get<IMissingFilesGrain>().ForgetAsync();
        return Results.Redirect("/admin");
    }
}
