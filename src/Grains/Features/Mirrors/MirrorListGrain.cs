using Lada.Grains.Features.Mirrors.Fetching;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Mirrors;

/// <param name="Name">Its folder in software/.</param>
/// <param name="UpdatedAt">When its upstream last changed, as far as the mirror knows; null while it has no database.</param>
/// <param name="ServerPath">What follows its address in pacman's Server line, such as "$repo/os/$arch".</param>
/// <param name="Source">The id of a source that fills it.</param>
/// <param name="CheckedAt">When that last ended well.</param>
[GenerateSerializer, Immutable, Alias("mirror")]
internal sealed record Mirror(
    string Name, DateTime? UpdatedAt, string? ServerPath, List<string> Repositories, string? Source, TaskState? State, DateTime? CheckedAt);

[Alias("mirror-list")]
internal interface IMirrorListGrain : IGrainWithStringKey
{
    /// <summary>The presets, filled or not, and then any other folder that has a source or a package database.</summary>
    [Alias("list")]
    Task<List<Mirror>> ListAsync();
}

[GrainType("mirror-list"), StatelessWorker]
internal sealed class MirrorListGrain(ArchiveFiles archive) : Grain, IMirrorListGrain
{
    private const int Deepest = 4;

    // Any folder may lie in software/, and a large one must not hold up the page.
    private const int MostFolders = 300;

    public async Task<List<Mirror>> ListAsync()
    {
        var list = GrainFactory.Get<ISourceListGrain>();
        var sources = (await list.ListKindAsync(RsyncSource.Kind)).Concat(await list.ListKindAsync(IndexSource.Kind))
            .ToLookup(view => Preset.FolderOf(view.Source.Settings).Split('/')[1]);
        return await archive.Disks.Of(Preset.Root).RunAsync(() => Preset.All.Select(preset => preset.Name)
            .Union(sources.Select(group => group.Key).Concat(Entries(Preset.Root).Select(entry => entry.Name)).Order())
            .Where(name => !Preset.IsReserved(name))
            .Select(name => Describe(name, sources[name].FirstOrDefault()))
            .Where(mirror => mirror.Source is not null || mirror.UpdatedAt is not null || Preset.Named(mirror.Name) is not null)
            .ToList());
    }

    private static string ServerPathOf(string database) => string.Join('/', ArchivePath.Parent(database).Split('/').Select(name =>
        name == Path.GetFileNameWithoutExtension(database) ? "$repo" : name is "x86_64" or "aarch64" or "i686" ? "$arch" : name));

    private Mirror Describe(string name, SourceView? source)
    {
        var top = $"{Preset.Root}/{name}";
        var databases = FindDatabases(top);
        var stamp = archive.Locate(top) is { } folder && long.TryParse(MirrorFolder.ReadStamp(folder.RealPath), out var seconds)
            && seconds is > 0 and < uint.MaxValue ? DateTime.UnixEpoch.AddSeconds(seconds) : (DateTime?)null;
        return new Mirror(
            name,
            databases is [] ? null : stamp ?? databases.Max(database => database.Modified),
            databases.CountBy(database => ServerPathOf(database.Path)).OrderByDescending(form => form.Value).FirstOrDefault().Key,
            [.. databases.Select(database => Path.GetFileNameWithoutExtension(database.Path)).Distinct().Order()],
            source?.Source.Id,
            source?.LastSync?.State,
            source?.LastSync is { State: TaskState.Done } sync ? sync.EndedAt?.UtcDateTime : null);
    }

    private List<(string Path, DateTime Modified)> FindDatabases(string top)
    {
        var (found, waiting) = (new List<(string, DateTime)>(), new Queue<string>([""]));
        for (var count = 0; count < MostFolders && waiting.TryDequeue(out var folder); count++)
        {
            // With the tens of thousands of packages beside it, looking for the usual name is much quicker than listing.
            var usual = $"{folder}/{folder.Split('/')[0]}.db";
            if (DatabaseAt($"{top}/{usual}") is { } database)
            {
                found.Add((usual, database.Status.Modified));
                continue;
            }

            foreach (var entry in Entries($"{top}/{folder}".TrimEnd('/')))
            {
                var path = ArchivePath.Join(folder, entry.Name);
                if (entry.Kind == EntryKind.Folder && entry.Name is not ("pool" or "sources" or "iso") && path.Count('/') < Deepest)
                {
                    waiting.Enqueue(path);
                }
                else if (path.EndsWith(".db", StringComparison.Ordinal) && DatabaseAt($"{top}/{path}") is { } file)
                {
                    found.Add((path, file.Status.Modified));
                }
            }
        }

        return found;
    }

    private ArchiveEntry? DatabaseAt(string path) =>
        archive.Resolve(path) is { Status.IsFile: true } file && PacmanDatabase.IsDatabase(file.RealPath) ? file : null;

    private List<FolderEntry> Entries(string path)
    {
        try
        {
            return archive.Resolve(path) is { Status.IsFolder: true } folder
                ? Disk.List(folder.RealPath).FindAll(entry => !NameRules.IsIgnored(entry.Name))
                : [];
        }
        catch (IOException)
        {
            return [];
        }
    }
}
