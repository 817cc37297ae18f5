using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Lada.Web.Jobs;

/// <param name="Paths">Files on the server, from its root.</param>
/// <param name="Languages">For wikilangs, the only target languages to keep.</param>
internal sealed record ImportRequest(string? Kind, List<string?>? Paths, List<string?>? Languages = null);

internal static class ImportApi
{
    public static void MapImportApi(this IEndpointRouteBuilder routes) => routes.MapApi("Imports", Policies.Admin)
        .MapPost("/imports", StartAsync)
        .WithSummary("Reads files on the server into the database.");

    private static async Task<Accepted<StartedTask>> StartAsync(ImportRequest request, HttpContext http, IGrainFactory grains)
    {
        var importers = http.RequestServices.GetServices<IImporter>().ToList();
        var importer = importers.Find(importer => importer.Kind.Equals(request.Kind, StringComparison.OrdinalIgnoreCase))
            ?? throw new BadHttpRequestException($"kind must be one of: {string.Join(", ", importers.Select(known => known.Kind))}.");
        var disks = http.RequestServices.GetRequiredService<IDiskFinder>();
        var paths = request.Paths is [_, ..]
            ? request.Paths.ConvertAll(path => Check(path, disks))
            : throw new BadHttpRequestException("paths must name at least one file.");
        return StartedTask.Answer(await ImportTask.StartAsync(grains, importer, paths, Check(request.Languages ?? [], importer)));
    }

    private static List<string> Check(List<string?> given, IImporter importer)
    {
        List<string> languages = [.. given.SelectMany(list => (list ?? "").Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries))];
        try
        {
            _ = languages is [] ? importer : importer.KeepingOnly(languages);
            return languages;
        }
        catch (InvalidDataException refusal)
        {
            throw new BadHttpRequestException(refusal.Message);
        }
    }

    private static string Check(string? path, IDiskFinder disks) => path switch
    {
        not ['/', ..] => throw new BadHttpRequestException($"A path must begin at the server's root, and \"{path}\" does not."),
        _ when path.Contains('\0', StringComparison.Ordinal)
            || disks.Holding(path).Run(() => Disk.Stat(path)) is not { IsFile: true } =>
            throw new BadHttpRequestException($"The server has no file {path}, or Lada may not see it."),
        _ => path,
    };
}
