using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Mirrors.Fetching;

/// <summary>
/// Puts what was fetched in place, in an order that may be cut anywhere: new files, changed files, the databases whose packages
/// are all there, deletions, and the stamps. A repository whose database names a missing package stays as it was.
/// </summary>
internal sealed class MirrorUpdate(MirrorFolder mirror, UpstreamFiles upstream)
{
    private const int MostLinksInARow = 8;

    private readonly HashSet<string> staged = [.. upstream.Paths.Where(path => Path.Exists(mirror.Staged(path)))];

    // In another kind of mirror, x.db may be any file.
    private readonly bool hasPackages = upstream.Paths.Concat(mirror.Known.Keys).Any(PacmanDatabase.IsPackage);

    private int published;
    private int deleted;
    private long bytes;

    public bool HasChanged => published + deleted > 0;

    /// <param name="prunes">Files that the upstream has never listed go too.</param>
    /// <returns>One line on what was done.</returns>
    /// <exception cref="FetchException">Some repository had to stay as it was. All else is done.</exception>
    public string Apply(bool prunes)
    {
        foreach (var path in upstream.Paths)
        {
            mirror.Known.TryAdd(path, null);
        }

        mirror.Save();
        var plain = staged.Where(path => PacmanDatabase.RepositoryOf(path) is null).Except(MirrorFolder.Stamps).ToList();
        Publish(plain.Where(path => !Path.Exists(mirror.Live(path))));

        var faults = staged.Where(PacmanDatabase.IsNamed)
            .Select(path => (Path: path, Reason: FaultOf(path))).Where(fault => fault.Reason is not null).ToList();
        var held = faults.Select(fault => PacmanDatabase.RepositoryOf(fault.Path)).ToHashSet();
        Publish(plain.Intersect(staged).Except(NamedBy(upstream.Paths.Where(path => held.Contains(PacmanDatabase.RepositoryOf(path))))));
        Publish(staged.Where(path => PacmanDatabase.RepositoryOf(path) is { } repository && !held.Contains(repository)));
        if (upstream.IsWhole)
        {
            DeleteStale(prunes);
        }

        mirror.Save();
        if (faults is [var (database, reason), ..])
        {
            throw Refusal(database, reason!);
        }

        Publish(MirrorFolder.Stamps.Intersect(staged));
        Directory.Delete(Directory.CreateDirectory(mirror.Incoming).FullName, recursive: true);
        return Formats.Facts(
            published > 0 ? $"Fetched {Prose.Count(published, "file")} ({Formats.Size(bytes)})" : "Up to date",
            deleted > 0 ? $"removed {deleted:N0}" : null,
            upstream.IsWhole ? null : "nothing was removed, as part of the upstream cannot be read");
    }

    private FetchException Refusal(string database, string reason) => hasPackages
        ? new FetchException(FailureKind.Unexplained, $"The upstream's {database} {reason}, so that repository stays as it was.")
        : new FetchException(
            FailureKind.Permanent,
            $"{database} {reason}. If they are links into pool/, give the top of the mirror, which has that folder.");

    private void Publish(IEnumerable<string> paths)
    {
        var files = paths.Select(path => (Path: path, File: new FileInfo(mirror.Staged(path)))).ToList();
        if (files is [])
        {
            return;
        }

        mirror.Flush();
        foreach (var (path, file) in files.OrderBy(one => one.File.LinkTarget is not null))
        {
            var isCounted = file.LinkTarget is null && !MirrorFolder.Stamps.Contains(path);
            (published, bytes) = isCounted ? (published + 1, bytes + file.Length) : (published, bytes);
            mirror.Publish(path);
            staged.Remove(path);
        }

        mirror.Flush();
    }

    private string? FaultOf(string database)
    {
        var file = Locate(Follow(database, staged).Last());
        try
        {
            if (Disk.Stat(file)?.Size == 0 && Disk.Stat(mirror.Live(database))?.Size > 0)
            {
                return "is empty";
            }

            var wrong = PacmanDatabase.Read(file).Where(package => !IsThere(ArchivePath.Parent(database), package)).ToList();
            return wrong is [] ? null : $"names {Prose.Count(wrong.Count, "package")} missing or of another size, such as {wrong[0].File}";
        }
        catch (InvalidDataException)
        {
            return hasPackages && !PacmanDatabase.IsOtherProgramsFile(file) ? "is damaged" : null;
        }
    }

    private bool IsThere(string folder, Package package)
    {
        var path = Follow(ArchivePath.Join(folder, package.File), staged).Last();
        if (Disk.Stat(Locate(path)) is { IsFile: true } file && file.Size == (package.Size ?? file.Size))
        {
            return true;
        }

        // So that the next try asks for it again.
        if (mirror.Known.ContainsKey(path))
        {
            mirror.Known[path] = null;
        }

        return false;
    }

    private void DeleteStale(bool prunes)
    {
        // Below what is now a link, a path leads to another file.
        var stale = mirror.Known.Keys.Union(prunes ? mirror.Walk() : []).Except(upstream.Paths).Except(MirrorFolder.Stamps)
            .Where(path => !ArchivePath.Ancestors(path).Any(upstream.Paths.Contains)).ToList();
        var needed = stale is [] ? [] : NamedBy(upstream.Paths);
        foreach (var path in stale.Except(needed).OrderBy(path => PacmanDatabase.RepositoryOf(path) is null))
        {
            deleted += new FileInfo(mirror.Live(path)) is { Exists: true, LinkTarget: null } ? 1 : 0;
            mirror.Delete(path);
        }
    }

    /// <summary>The packages of the databases that are being served, with their signatures and what their links lead to.</summary>
    private HashSet<string> NamedBy(IEnumerable<string> paths) =>
    [
        .. from database in paths
           where PacmanDatabase.IsNamed(database)
           from package in PacmanDatabase.ReadOrNothing(mirror.Live(database))
           from ending in (string[])["", ".sig"]
           from path in Follow(ArchivePath.Join(ArchivePath.Parent(database), package.File + ending), [])
           select path,
    ];

    private string Locate(string path) => staged.Contains(path) ? mirror.Staged(path) : mirror.Live(path);

    /// <summary>The path, and each that its links lead to once the incoming ones are in place.</summary>
    private IEnumerable<string> Follow(string path, HashSet<string> incoming)
    {
        for (var links = 0; links < MostLinksInARow; links++)
        {
            yield return path;
            if (new FileInfo(incoming.Contains(path) ? mirror.Staged(path) : mirror.Live(path)).LinkTarget is not { } target)
            {
                break;
            }

            path = Path.GetRelativePath(mirror.Root, Path.GetFullPath(target, mirror.Live(ArchivePath.Parent(path))));
        }
    }
}
