using System.Security.Cryptography;
using Dapper;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Series.Scanning;

/// <summary>Finds or makes the series that episodes belong to. Progress is stored under its id, so a renamed one keeps that.</summary>
internal sealed class SeriesStore(NpgsqlConnection database, ArchiveFiles archive, string shelf)
{
    public async Task<List<FoundFile>> CollectAsync(List<FoundFile> files)
    {
        var collected = new List<FoundFile>();
        foreach (var episodes in files.GroupBy(file => KeyOf(SeriesOf(file))))
        {
            var name = SeriesOf(episodes.First());
            var id = await database.ExecuteScalarAsync<string>("SELECT id FROM series WHERE name_key = @Key", new { episodes.Key })
                ?? await FindRenamedAsync(name, [.. episodes.Select(file => file.Traits)])
                ?? await NewIdAsync(name);
            var words = SearchWords.Of(name.Title, $"{name.Year}");
            await database.ExecuteAsync(
                """
                INSERT INTO series VALUES (@id, @Key, @Title, @Year, @titleKey, @words::tsvector, @shelf)
                ON CONFLICT (id) DO UPDATE SET
                    name_key = excluded.name_key, title = excluded.title, year = excluded.year,
                    title_key = excluded.title_key, words = excluded.words
                """,
                new { id, episodes.Key, name.Title, name.Year, titleKey = Folding.SortKey(name.Title), words, shelf });
            collected.AddRange(episodes.Select(file => file with { Collection = id }));
        }

        return collected;
    }

    private static SeriesName SeriesOf(FoundFile file) => ((EpisodeReading)file.Reading).Series;

    private string KeyOf(SeriesName name) => shelf == SeriesScanner.Shelf ? name.Key() : $"{shelf}/{name.Key()}";

    // A series that had one of these very files, or this title with no year, and has no file left where it was.
    private async Task<string?> FindRenamedAsync(SeriesName name, List<FileTraits> files)
    {
        var suspects = await database.QueryAsync<(string Id, string Path)>(
            """
            SELECT collection, path FROM catalogue WHERE shelf = @shelf AND collection = ANY(ARRAY(
                SELECT collection FROM unnest(@fingerprints, @ticks) AS found (fingerprint, modified_ticks)
                JOIN catalogue USING (fingerprint, modified_ticks)
                UNION SELECT id FROM series WHERE name_key = @yearless))
            ORDER BY collection, missing
            """,
            new
            {
                shelf,
                fingerprints = files.ConvertAll(file => file.Fingerprint),
                ticks = files.ConvertAll(file => file.ModifiedTicks),
                yearless = KeyOf(name with { Year = null }),
            });
        return suspects.GroupBy(file => file.Id).FirstOrDefault(series => series.All(file => archive.Locate(file.Path) is null))?.Key;
    }

    private async Task<string> NewIdAsync(SeriesName name)
    {
        var id = Ids.From(Folding.Fold($"{name.Title} {name.Year}").Trim().Replace(' ', '-'));
        return await database.ExecuteScalarAsync<bool>("SELECT EXISTS (SELECT FROM series WHERE id = @id)", new { id })
            ? Ids.Distinguish(id, RandomNumberGenerator.GetHexString(16))
            : id;
    }
}
