using Dapper;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

/// <param name="Ids">The ids that the found files have got, in their order.</param>
/// <param name="Changed">The ids of all files that have changed or gone.</param>
internal sealed record StoredFiles(List<string> Ids, List<string> Changed);

/// <summary>Writes what a scan has found in a library whose files are known by their names. A row outlives its file.</summary>
internal sealed class LibraryStore(NpgsqlConnection database, LibraryRules rules, ArchiveFiles archive)
{
    private const int ChangesWorthNewStatistics = 200;

    private const string Candidates =
        $"""
        {KnownFile.Select} WHERE {FileTable.IsInLibrary} AND f.id = ANY(ARRAY(
            SELECT id FROM files WHERE fingerprint = ANY(@fingerprints)
            UNION SELECT id FROM files WHERE path = ANY(@paths)
            UNION SELECT id FROM unnest(@parents, @slots) AS named (parent, slot) JOIN files USING (parent, slot)
                WHERE library = @library));
        SELECT id FROM files WHERE id = ANY(@newIds) UNION SELECT id FROM items WHERE id = ANY(@newIds);
        SELECT clock_timestamp()
        """;

    /// <summary>Replaces the files of the given scan items by what was found.</summary>
    public async Task<StoredFiles> ReplaceAsync(IReadOnlyList<ItemKey> replaced, List<FoundFile> found)
    {
        var library = rules.Name;
        var lost = await FileTable.MarkMissingAsync(database, library, replaced);
        var placements = found is [] ? [] : await PlaceAsync(found.ConvertAll(file => file.Traits));
        await FileTable.WriteAsync(database, library, [.. found.Zip(placements)]);

        var files = placements.ConvertAll(placement => placement.File);
        var moves = placements
            .Where(placement => placement.Former is not null)
            .Select(placement => (From: placement.Former!.Parent, To: placement.File.Parent))
            .ToList();
        await FileTable.SumUpItemsAsync(database, rules, [.. files.Select(file => file.ItemId), .. lost.Select(file => file.Item)]);
        await FileTable.NoteMovesAsync(database, library, moves);
        string[] parents = [.. files.Select(file => file.Parent), .. lost.Select(file => file.Parent), .. moves.Select(move => move.From)];
        await database.ExecuteAsync(ParentRevisions.Raise, new { library, parents });

        var ids = files.ConvertAll(file => file.Id);
        return new StoredFiles(ids, [.. ids.Union(lost.Select(file => file.Id))]);
    }

    /// <summary>Runs once a scan has seen the whole library.</summary>
    public async Task FinishAsync(int changedItems)
    {
        if (changedItems >= ChangesWorthNewStatistics)
        {
            await database.ExecuteAsync("ANALYZE (SKIP_LOCKED) files, items");
        }

        await new ItemRegrouping(database, rules).RunAsync();
    }

    private async Task<List<Placement>> PlaceAsync(List<FileTraits> found)
    {
        await using var results = await database.QueryMultipleAsync(Candidates, new
        {
            library = rules.Name,
            fingerprints = found.Select(file => file.Fingerprint).Where(fingerprint => fingerprint != 0).Distinct().ToArray(),
            paths = found.ConvertAll(file => file.Path),
            parents = found.ConvertAll(file => file.Parent),
            slots = found.ConvertAll(file => file.Slot),
            newIds = found.ConvertAll(IdOfPath),
        });
        var known = await results.ReadAsync<KnownFile>();
        var takenIds = (await results.ReadAsync<string>()).ToHashSet();
        var now = await results.ReadSingleAsync<DateTime>();
        return new FileMatching(rules, known, file => file.IsInPlace(archive)).Place(found, now, NewId);

        // The id comes from the path where that is free, so that a rebuilt database has the same ids.
        string NewId(FileTraits file) => takenIds.Contains(IdOfPath(file)) ? FileTable.RandomId() : IdOfPath(file);
    }

    private string IdOfPath(FileTraits file) => Digest.Of(rules.HasIdsOfPaths ? file.Path : $"{rules.Name} {file.Parent} {file.Path}");
}
