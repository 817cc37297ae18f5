using Dapper;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Series;

/// <summary>
/// The one place where a series' folder names and NFO files become what pages, search, sorting and the API use.
/// Lists sort and search in SQL, so the result is kept in the table series.
/// A series' id and name key depend on its folders' names alone.
/// </summary>
internal static class SeriesFacts
{
    private const string Folders =
        $"""
        SELECT s.id AS series, s.name_key, f.home, f.is_missing, f.reading, d.details
        FROM series s, LATERAL (
            SELECT DISTINCT ON (home) home, state <> 'present' AS is_missing, reading FROM files
            WHERE library = '{SeriesScanner.Shelf}' AND parent = s.id AND {FileRow.IsListed}
            ORDER BY home, state <> 'present'
        ) f LEFT JOIN folder_details d ON d.folder = f.home
        WHERE s.id = ANY(@ids) ORDER BY f.is_missing, f.home
        """;

    private const string Write =
        """
        UPDATE series s
        SET title = new.title, year = new.year, title_key = new.title_key, words = new.words,
            metadata = new.metadata
        FROM json_populate_recordset(NULL::series, @rows::json) AS new WHERE s.id = new.id
        """;

    /// <summary>Works the facts of these series out again. The caller raises their revisions.</summary>
    public static async Task RefreshAsync(NpgsqlConnection database, List<string> ids)
    {
        if (ids.Count == 0)
        {
            return;
        }

        var folders = await database.QueryAsync<SeriesFolder>(Folders, new { ids });
        var rows = folders.GroupBy(folder => folder.Series).Select(series =>
        {
            var name = NameOf([.. series]);
            var metadata = Of(name, [.. series]);
            return new
            {
                Id = series.Key,
                metadata.Title,
                metadata.Year,
                TitleKey = Folding.SortKey(metadata.SortTitle ?? metadata.Title!),
                Words = SearchWords.Of(
                    metadata.Title, metadata.OriginalTitle, name.Title, name.Qualifier, $"{metadata.Year}"),
                Metadata = Sql.ToJson(metadata),
            };
        });
        await database.ExecuteAsync(Write, new { rows = Sql.ToJson(rows) });
    }

    /// <param name="stored">The column metadata.</param>
    public static WorkMetadata Read(string? stored) =>
        stored is null ? WorkMetadata.None : Sql.FromJson<WorkMetadata>(stored);

    private static WorkMetadata Of(SeriesName name, List<SeriesFolder> folders)
    {
        var named = new WorkMetadata
        {
            Title = name.Title,
            Year = name.Year,
            Ids = Providers.InName(string.Join(' ', folders.Select(folder => ArchivePath.Name(folder.Home ?? "")))),
        };
        var nfos =
            folders.Select(folder => folder.Details is null ? null : Sql.FromJson<FolderDetails>(folder.Details).Work);
        return nfos.OfType<WorkMetadata>().Append(named).Aggregate((stronger, weaker) => stronger.Over(weaker));
    }

    // While a renamed series is being read, some of its files still have the old name.
    private static SeriesName NameOf(List<SeriesFolder> folders)
    {
        var names = folders.ConvertAll(folder => Sql.FromJson<EpisodeReading>(folder.Reading).Series);
        return names.Find(name => name.Key() == folders[0].NameKey) ?? names[0];
    }

    private sealed record SeriesFolder(
        string Series, string NameKey, string? Home, bool IsMissing, string Reading, string? Details);
}
