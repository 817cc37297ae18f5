using Dapper;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Series.Scanning;

/// <summary>
/// Finds or makes the series that episodes belong to. A renamed one keeps its id, and so its address and its settings. Ticks do
/// not depend on that, because they belong to the episodes.
/// </summary>
internal sealed class SeriesStore(NpgsqlConnection database, ArchiveFiles archive, string shelf)
{
    // A new episode goes where an admin has moved all others of its folder, or of its series if the folder is new.
    private const string ChosenParents =
        $"""
        SELECT found.folder, coalesce(in_folder.parent, in_home.parent) FROM unnest(@folders, @homes) AS found (folder, home),
            LATERAL (
                SELECT CASE WHEN count(DISTINCT coalesce(chosen_parent, '')) > 1 THEN '' ELSE min(coalesce(chosen_parent, '')) END
                FROM files WHERE folder = found.folder AND {FileRow.IsListed}
            ) AS in_folder (parent),
            LATERAL (
                SELECT CASE WHEN count(DISTINCT coalesce(chosen_parent, '')) = 1 THEN min(chosen_parent) END
                FROM files WHERE path > found.home || '/' AND path < found.home || '0' AND home = found.home AND {FileRow.IsListed}
            ) AS in_home (parent)
        WHERE EXISTS (SELECT FROM files WHERE home = found.home AND chosen_parent IS NOT NULL)
        """;

    /// <summary>Adds a series that no folder names, for episodes that an admin takes out of another.</summary>
    /// <returns>Its id.</returns>
    public static async Task<string> AddUnnamedAsync(NpgsqlConnection database, SeriesName name, SeriesTitle from)
    {
        var id = await NewIdAsync(database, name);
        await database.ExecuteAsync(
            "INSERT INTO series VALUES (@id, '/' || @id, @Title, NULL, '', '', @Shelf, '', NULL, @from)",
            new { id, name.Title, from.Shelf, from = from.Id });
        return id;
    }

    public async Task<List<FoundFile>> CollectAsync(List<FoundFile> files)
    {
        var chosen = await FindChosenParentsAsync(files);
        var byIsMoved = files.ToLookup(file => chosen.ContainsKey(file.Key.Folder));
        var collected = byIsMoved[true].Select(file => MovedTo(chosen[file.Key.Folder], file)).ToList();
        foreach (var episodes in byIsMoved[false].GroupBy(file => (KeyOf(SeriesOf(file)), SeriesOf(file).Variant())))
        {
            var id = await StoreAsync(SeriesOf(episodes.First()), [.. episodes.Select(file => file.Traits)]);
            collected.AddRange(episodes.Select(file => file with { Traits = file.Traits with { Parent = id } }));
        }

        return collected;
    }

    private static SeriesName SeriesOf(FoundFile file) => ((EpisodeReading)file.Reading!).Series;

    private static FoundFile MovedTo(string series, FoundFile file) =>
        file with { Traits = file.Traits with { Parent = series, ChosenParent = series } };

    private async Task<Dictionary<string, string>> FindChosenParentsAsync(List<FoundFile> files)
    {
        var folders = files.DistinctBy(file => file.Key.Folder).ToList();
        var rows = await database.QueryAsync<(string Folder, string? Parent)>(
            ChosenParents,
            new { folders = folders.ConvertAll(file => file.Key.Folder), homes = folders.ConvertAll(file => file.Traits.Home) });
        return rows.Where(row => !string.IsNullOrEmpty(row.Parent)).ToDictionary(row => row.Folder, row => row.Parent!);
    }

    private string KeyOf(SeriesName name) => shelf == SeriesScanner.Shelf ? name.Key() : $"{shelf}/{name.Key()}";

    private async Task<string> StoreAsync(SeriesName name, List<FileTraits> files)
    {
        var id = await FindByNameAsync(name, files);
        var former = id is null ? await FindFormerAsync(files) : null;
        if (former is not null && await HasLeftItsPlaceAsync(former))
        {
            id = former;
        }

        id ??= await NewIdAsync(database, name);
        await database.ExecuteAsync(
            """
            INSERT INTO series VALUES (@id, @key, @Title, @Year, @titleKey, @words::tsvector, @shelf, @variant, @Qualifier, @former)
            ON CONFLICT (id) DO UPDATE SET
                name_key = excluded.name_key, variant = excluded.variant, title = excluded.title, qualifier = excluded.qualifier,
                year = excluded.year, title_key = excluded.title_key, words = excluded.words
            """,
            new
            {
                id,
                key = KeyOf(name),
                variant = name.Variant(),
                name.Title,
                name.Qualifier,
                name.Year,
                titleKey = Folding.SortKey(name.Title),
                words = SearchWords.Of(name.Title, name.Qualifier, $"{name.Year}"),
                shelf,
                former,
            });
        return id;
    }

    // A series of an earlier release has no variant, and may be several works. The first of them to be read again keeps it.
    private Task<string?> FindByNameAsync(SeriesName name, List<FileTraits> files) => database.ExecuteScalarAsync<string>(
        """
        SELECT id FROM series s WHERE name_key = @key AND (variant = @variant OR (variant IS NULL AND (
            @variant = '' OR EXISTS (SELECT FROM files WHERE path = ANY(@paths) AND parent = s.id))))
        ORDER BY variant LIMIT 1
        """,
        new { key = KeyOf(name), variant = name.Variant(), paths = files.ConvertAll(file => file.Path) });

    // The series that has had most of these very files. A like name proves nothing, as a remake has one too.
    private Task<string?> FindFormerAsync(List<FileTraits> files) => database.ExecuteScalarAsync<string>(
        $"""
        SELECT parent FROM unnest(@fingerprints) WITH ORDINALITY AS found (fingerprint, number) JOIN files USING (fingerprint)
        WHERE {FileTable.IsInLibrary} AND fingerprint <> 0 AND state <> 'replaced' AND chosen_parent IS NULL
        GROUP BY parent HAVING count(DISTINCT number) * 2 > cardinality(@fingerprints)
        ORDER BY count(DISTINCT number) DESC, parent LIMIT 1
        """,
        new { library = shelf, fingerprints = files.ConvertAll(file => file.Fingerprint) });

    private async Task<bool> HasLeftItsPlaceAsync(string series)
    {
        var files = await database.QueryAsync<FileTraits>(
            $"""
            SELECT path, size, modified_ticks, fingerprint, middle_hash FROM files
            WHERE library = @shelf AND parent = @series AND {FileRow.IsListed}
            """,
            new { shelf, series });
        return !files.Any(file => file.IsInPlace(archive));
    }

    private static async Task<string> NewIdAsync(NpgsqlConnection database, SeriesName name)
    {
        var id = Ids.From(Folding.Fold($"{name.Title} {name.Year}").Trim().Replace(' ', '-'));
        var distinguished = Ids.Distinguish(id, name.Variant());
        var taken = await database.QueryAsync<string>("SELECT id FROM series WHERE id IN (@id, @distinguished)", new { id, distinguished });
        return new[] { id, distinguished }.Except(taken).FirstOrDefault() ?? Ids.Distinguish(id, FileTable.RandomId());
    }
}
