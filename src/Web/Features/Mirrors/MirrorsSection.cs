using Lada.Grains.Features.Mirrors;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Library.Playback;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Access;
using Lada.Web.Platform.Api;
using Lada.Web.Platform.Http;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Features.Mirrors;

/// <param name="Server">For pacman's Server line; null while the mirror has no database.</param>
/// <param name="UpdatedAt">When its upstream last changed, as far as the mirror knows.</param>
internal sealed record ApiMirror(string Name, string? Server, List<string> Repositories, DateTime? UpdatedAt, DateTime? CheckedAt);

/// <summary>Serves the package mirrors to anyone, as pacman cannot sign in.</summary>
internal sealed class MirrorsSection(IGrainFactory grains, ArchiveFiles archive) : Section("Mirrors", "/mirrors", "package")
{
    public static string UrlOf(Mirror mirror) =>
        Preset.Named(mirror.Name)?.Name == mirror.Name ? $"/{mirror.Name}/" : DataUrls.Folder($"{Preset.Root}/{mirror.Name}");

    public static string? ServerOf(Mirror mirror, HttpContext http)
    {
        // A preset's mirror is public, and its address goes on working whatever becomes of an account.
        var links = Preset.Named(mirror.Name)?.Name == mirror.Name ? PlayLinks.For(http) with { Token = "" } : PlayLinks.For(http);
        return mirror.ServerPath is { } path ? links.Absolute(UrlOf(mirror) + path).TrimEnd('/') : null;
    }

    public override async Task<List<string>?> ListFilledPathsAsync()
    {
        var entries = await archive.Disks.Of(Preset.Root).RunBrieflyAsync(() => archive.List(Preset.Root) ?? []);
        return entries.Exists(entry => entry.Kind == EntryKind.Folder && !Preset.IsReserved(entry.Name)) ? [Preset.Root] : [];
    }

    public override void Map(IEndpointRouteBuilder routes)
    {
        routes.MapMethods(Href, Verbs.Read, async () =>
                new Page(Title, new Features_Mirrors_ListPage { Model = await ListAsync() }) { Script = "copy.js" })
            .RequireAuthorization(Policies.Viewer);
        routes.MapApi("Mirrors", Policies.Viewer)
            .MapGet("/mirrors", async ([AsParameters] ListRange range, HttpContext http) => range.ToWindow().Over(await ListAsync()).ToApi(
                mirror => new ApiMirror(mirror.Name, ServerOf(mirror, http), mirror.Repositories, mirror.UpdatedAt, mirror.CheckedAt)))
            .WithSummary("Lists the package mirrors with their age.");
        foreach (var preset in Preset.All)
        {
            routes.MapMethods($"/{preset.Name}/{{**path}}", Verbs.Read, (string? path, HttpContext http) =>
                    FileAnswer.OrRefusal(() => Serve(preset, path ?? "", http)))
                .RequireAuthorization(Policies.Public);
        }
    }

    public override bool Holds(PathString path) => base.Holds(path) || Preset.All.Any(preset => path.StartsWithSegments($"/{preset.Name}"));

    private Task<List<Mirror>> ListAsync() => grains.Get<IMirrorListGrain>().ListAsync();

    private IResult Serve(Preset preset, string asked, HttpContext http)
    {
        // A Server line that ends in a slash makes pacman ask for "x86_64//core.db".
        var path = string.Join('/', [preset.Folder, .. asked.Split('/', StringSplitOptions.RemoveEmptyEntries)]);

        // archzfs once had a folder for the architecture, which the Server lines of its users still name.
        if (preset.Name == "archzfs" && archive.Resolve(path) is null)
        {
            path = path.Replace($"{preset.Folder}/x86_64/", $"{preset.Folder}/", StringComparison.Ordinal);
        }

        // A link must not lead to the rest of the archive, which may be private.
        if (archive.Resolve(preset.Folder)?.RealPath is not { } top || archive.Resolve(path) is not { } entry
            || !ArchivePath.IsWithin(entry.RealPath, top))
        {
            return Failure.NotFound($"The mirror of {preset.Title} has no such file.");
        }

        if (entry.Status.IsFile)
        {
            http.Response.Headers.CacheControl = "no-cache";
            http.Response.Headers.ContentSecurityPolicy = "sandbox; default-src 'none'";
            return FileAnswer.Open(entry, path.Contains('.') ? ContentTypes.Of(path) : "text/plain; charset=utf-8");
        }

        if (!http.Request.Path.Value!.EndsWith('/'))
        {
            return Results.Redirect($"{http.Request.Path}/");
        }

        var entries = entry.Disk.Run(() => List(entry.RealPath, top));
        var shown = path[(Preset.Root.Length + 1)..];
        return new Page(shown, new Features_Mirrors_IndexPage { Model = (shown, entries) });
    }

    private static List<FolderEntry> List(string folder, string top) =>
    [
        .. Disk.List(folder)
            .Where(one => !NameRules.IsIgnored(one.Name) && !NameRules.IsInfoJson(one.Name))
            .Select(one => one.Kind is EntryKind.File or EntryKind.Folder ? one : Follow(one, folder, top))
            .OfType<FolderEntry>()
            .OrderBy(one => one.Kind != EntryKind.Folder).ThenBy(one => one.Name, StringComparer.Ordinal),
    ];

    private static FolderEntry? Follow(FolderEntry link, string folder, string top) =>
        Disk.RealPath(Path.Join(folder, link.Name)) is { } real && ArchivePath.IsWithin(real, top) && Disk.Stat(real) is { } status
            ? Disk.EntryFor(link.Name, status)
            : null;
}
