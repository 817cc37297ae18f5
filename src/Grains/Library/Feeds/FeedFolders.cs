using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Library.Feeds;

/// <summary>Reads and writes the folders that feeds fill.</summary>
internal sealed class FeedFolders(Sql sql, ArchiveFiles archive, ArchiveWriter writer, FolderScan scan, DatabaseAddress database)
{
    /// <summary>The files in @folder and below it. "0" is the character after the slash.</summary>
    private const string Within = "f.path > @folder || '/' AND f.path < @folder || '0'";

    // Files that were put there just before, by year or by season, must be seen in time to be adopted.
    private const int DepthAtFirst = 2;

    /// <summary>Whoever changes a ledger below this folder holds it.</summary>
    public Task<DatabaseLock> LockAsync(string folder, CancellationToken cancel) =>
        DatabaseLock.TakeAsync(database, $"feeds {folder}", cancel);

    /// <summary>Null if the folder has none, or does not exist.</summary>
    public Ledger? ReadLedger(string folder, LedgerPart part = LedgerPart.Whole)
    {
        try
        {
            return archive.Locate(folder) is { } found ? Ledger.Read(found.RealPath, part) : null;
        }
        catch (InvalidDataException damage)
        {
            throw new FetchException(FailureKind.Permanent, damage.Message);
        }
    }

    /// <summary>Makes the folder, and reads what is in it now.</summary>
    public async Task<FeedFolder> OpenAsync(string folder, List<Entry> entries, CancellationToken cancel)
    {
        await writer.OpenFolderAsync(folder);
        await ScanAsync(folder, Ledger.IsIn(archive, folder) ? 0 : DepthAtFirst, cancel);
        var rows = await sql.ListAsync<FileRow>($"{FileRow.Select} WHERE {Within} AND state <> 'hidden' ORDER BY f.path", new { folder });
        var files = rows.ConvertAll(row => row.ToFile() with { Missing = row.Missing || archive.Locate(row.Path) is null });
        return new FeedFolder(folder, files, await LinksAsync(entries));
    }

    public async Task<Dictionary<string, EntryFile>> LinksAsync(IEnumerable<Entry> entries)
    {
        var ids = entries.Select(entry => entry.Id).ToArray();
        var links = await sql.ListAsync<EntryFile>("SELECT entry, file, held_since FROM entry_files WHERE entry = ANY(@ids)", new { ids });
        return links.ToDictionary(link => link.Entry);
    }

    /// <param name="wanted">The entries that are to be downloaded, whatever they have had before.</param>
    public async Task SaveAsync(
        FeedFolder folder, Ledger ledger, Dictionary<string, MediaFile> joined, List<Entry> wanted, CancellationToken cancel)
    {
        ledger.Write(await writer.OpenFolderAsync(folder.Path));
        var changed = joined.Select(pair => (Entry: pair.Key, File: (string?)pair.Value.Id))
            .Concat(wanted.Select(entry => (Entry: entry.Id, File: (string?)null)))
            .Where(link => link.File != folder.Links.GetValueOrDefault(link.Entry)?.File)
            .ToList();
        if (changed.Count > 0)
        {
            await sql.ExecuteAsync(
                $"""
                INSERT INTO entry_files SELECT * FROM unnest(@entries, @files) ON CONFLICT (entry) DO UPDATE SET file = excluded.file;
                WITH changed AS (SELECT library, parent FROM files WHERE id = ANY(@files))
                {ParentRevisions.RaiseChanged}
                """,
                new { entries = changed.ConvertAll(link => link.Entry), files = changed.ConvertAll(link => link.File) });
        }

        await scan.RunAsync(folder.Path, cancel);
    }

    private async Task ScanAsync(string folder, int depth, CancellationToken cancel)
    {
        await scan.RunAsync(folder, cancel);
        foreach (var inner in (depth > 0 ? archive.List(folder) ?? [] : []).Where(entry => entry.Kind == EntryKind.Folder))
        {
            await ScanAsync(ArchivePath.Join(folder, inner.Name), depth - 1, cancel);
        }
    }
}
