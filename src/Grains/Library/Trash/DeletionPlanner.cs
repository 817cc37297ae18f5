using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Trash;

/// <summary>Who wants to delete.</summary>
internal enum Deleter
{
    /// <summary>May delete the user's own files too, in a library that allows it.</summary>
    Admin,

    /// <summary>May delete only what Lada has made.</summary>
    Rule,
}

/// <summary>
/// Works out which files deleting would move, and whether it may. It is the only place that decides so, and changes
/// nothing.
/// </summary>
internal sealed class DeletionPlanner(ArchiveFiles archive, MadeSidecars made, IEnumerable<IItemTitles> titles, Sql sql)
{
    private static readonly string[] KindsWithFolders =
        [ItemKinds.Movie, ItemKinds.Disc, ItemKinds.Audiobook, ItemKinds.Episode, ItemKinds.Track];

    /// <summary>In the order of the items. One that has no present file is left out.</summary>
    public async Task<List<Deletion>> PlanAsync(List<string> items, Deleter deleter)
    {
        var rows = await sql.ListAsync<ItemFileRow>(ItemFileRow.Select, new { items = items.Distinct().ToList() });
        var groups = GroupBySharedFiles(await WithTitlesAsync(rows));
        var finder = new SidecarFinder(archive, made, sql);
        var plans = new List<Deletion>();
        foreach (var files in groups)
        {
            plans.Add(await PlanOneAsync(files, finder, deleter));
        }

        if (deleter == Deleter.Admin)
        {
            await AddFolderSidecarsAsync(groups, plans, finder);
        }

        return plans;
    }

    public string WhyUsersFileStays(string path)
    {
        var name = FileNames.Display(ArchivePath.Name(path));
        return archive.Layout.LibraryOf(path) is { } library
            ? $"Lada did not make {name}, and the library {library.Name} does not allow it to change your own files. "
                + "An admin can allow that on the library's page."
            : $"Lada did not make {name}, and it lies in no library that could allow Lada to change it.";
    }

    public bool MayChangeUsersFile(string path) => archive.Layout.LibraryOf(path)?.MayDelete == true;

    private static List<List<ItemFileRow>> GroupBySharedFiles(List<ItemFileRow> rows) =>
    [
        .. rows.GroupBy(row => row.ItemId)
            .GroupBy(item => item.SelectMany(row => row.ItemsOfPath).Min(StringComparer.Ordinal))
            .Select(sharing => sharing.SelectMany(item => item).ToList()),
    ];

    private static Replaceability ReplaceabilityOf(List<ItemFileRow> files)
    {
        if (files.Exists(file => file.IsOnlyHere))
        {
            return Replaceability.OnlyHere;
        }

        return files.TrueForAll(file => file.IsStillUpstream) ? Replaceability.StillUpstream : Replaceability.Unknown;
    }

    private static async Task<long> SizeOfAsync(IEnumerable<string> paths, SidecarFinder finder)
    {
        long size = 0;
        foreach (var path in paths)
        {
            size += (await finder.FindAsync(path))?.Size ?? 0;
        }

        return size;
    }

    private async Task<List<ItemFileRow>> WithTitlesAsync(List<ItemFileRow> rows)
    {
        foreach (var source in titles)
        {
            foreach (var parent in rows.Where(row => row.Kind == source.Kind).Select(row => row.Parent).Distinct().ToList())
            {
                var byId = await source.ListAsync(parent);
                rows = rows.ConvertAll(row => row with { Title = byId.GetValueOrDefault(row.ItemId, row.Title) });
            }
        }

        return rows;
    }

    private async Task<Deletion> PlanOneAsync(List<ItemFileRow> files, SidecarFinder finder, Deleter deleter)
    {
        var items = files.Select(file => file.ItemId).Distinct().ToList();
        var pieces = files.SelectMany(file => file.ReadContents().Pieces).Select(piece => piece.Path).ToList();
        var media = files.Select(file => file.Path).Union(pieces).ToList();
        var sidecars = new List<string>();
        var sidecarsLeft = 0;
        foreach (var sidecar in await finder.OfItemsAsync(files, [.. media]))
        {
            if (await finder.FindAsync(sidecar) is null)
            {
                continue;
            }

            if (MayDeleteUsersFile(sidecar, deleter) || await finder.IsMadeByLadaAsync(sidecar))
            {
                sidecars.Add(sidecar);
            }
            else
            {
                sidecarsLeft++;
            }
        }

        List<string> paths = [.. media, .. sidecars];
        var title = items.Count == 1 ? files[0].Title : $"{files[0].Title} and {items.Count - 1:N0} more";
        return new Deletion(title, files[0].Library, items, paths, await SizeOfAsync(paths, finder))
        {
            Replaceability = ReplaceabilityOf(files),
            Refusal = await FindRefusalAsync(files, pieces, finder, deleter),
            SidecarsLeft = sidecarsLeft,
            ScanKeys = [.. files.Select(file => (file.Folder, file.ScanItem)).Distinct()],
        };
    }

    private async Task<string?> FindRefusalAsync(List<ItemFileRow> files, List<string> pieces, SidecarFinder finder, Deleter deleter)
    {
        foreach (var file in files)
        {
            var name = FileNames.Display(ArchivePath.Name(file.Path));
            if (!file.IsMadeByLada && !MayDeleteUsersFile(file.Path, deleter))
            {
                return WhyUsersFileStays(file.Path);
            }

            if (await finder.FindAsync(file.Path) is not { } onDisk)
            {
                return $"{name} is not where the last scan found it. Mount its disk, or scan again.";
            }

            // It may be another file by now.
            if (onDisk.Size != file.Size || onDisk.Modified.Ticks != file.ModifiedTicks)
            {
                return $"{name} has changed since the last scan. Scan again first.";
            }

            if (file.ItemsOfPath.Except(files.Select(other => other.ItemId)).Any())
            {
                return $"{name} holds {file.ItemsOfPath.Length:N0} tracks, which can only be deleted together.";
            }
        }

        foreach (var piece in pieces)
        {
            if (await finder.FindAsync(piece) is null)
            {
                return $"{FileNames.Display(ArchivePath.Name(piece))} is not where the last scan found it. Scan again first.";
            }

            if (!MayDeleteUsersFile(piece, deleter) && !await finder.IsMadeByLadaAsync(piece))
            {
                return WhyUsersFileStays(piece);
            }
        }

        return null;
    }

    // A folder's poster goes with the last of its items.
    private async Task AddFolderSidecarsAsync(List<List<ItemFileRow>> groups, List<Deletion> plans, SidecarFinder finder)
    {
        var leaving = plans.Where(plan => plan.Refusal is null).SelectMany(plan => plan.Paths).ToHashSet();
        var seen = new HashSet<string>();
        for (var i = plans.Count - 1; i >= 0; i--)
        {
            var file = groups[i][0];
            var home = file.Kind == ItemKinds.Track ? file.Folder : file.Home;
            if (plans[i].Refusal is not null || !KindsWithFolders.Contains(file.Kind) || home is null)
            {
                continue;
            }

            if (seen.Add(home) && MayChangeUsersFile(home))
            {
                var sidecars = await finder.OfFolderAsync(home, leaving);
                leaving.UnionWith(sidecars);
                var size = await SizeOfAsync(sidecars, finder);
                plans[i] = plans[i] with { Paths = [.. plans[i].Paths, .. sidecars], Size = plans[i].Size + size };
            }
        }
    }

    private bool MayDeleteUsersFile(string path, Deleter deleter) => deleter == Deleter.Admin && MayChangeUsersFile(path);
}
