using Lada.Grains.Admin.Backups;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;

namespace Lada.Web.Admin.Backups;

internal static class BackupRoutes
{
    private const string Zip = "application/zip";

    public static void MapBackup(this IEndpointRouteBuilder routes) => routes.MapApi("Backups", Policies.Admin)
        .MapGet("/backup", DownloadAsync)
        .WithSummary("Makes a backup, as `lada backup` does.")
        .Produces(StatusCodes.Status200OK, contentType: Zip);

    private static async Task<IResult> DownloadAsync(
        HttpResponse response, BackupWriter writer, TimeProvider time, CancellationToken cancel)
    {
        var file = ScratchFile.In(Path.GetTempPath());
        response.RegisterForDisposeAsync(file);
        await writer.WriteAsync(file, cancel);
        (file.Position, response.Headers.CacheControl) = (0, "no-store");
        return Results.File(file, Zip, $"lada-{time.GetLocalNow():yyyy-MM-dd}.zip");
    }
}
