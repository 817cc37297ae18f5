using Dapper;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Series;

/// <summary>
/// The one place where a series' corrections, NFO files, fetched facts and folder names become what pages, search, sorting and
/// the API use. Lists sort and search in SQL, so the result is kept in the table series.
/// A series' id and name key depend on its folders' names alone.
/// </summary>
internal static class SeriesFacts
{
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

        var folders = await database.QueryAsync<SeriesFolder>(FoldersIn(Visibility.Everything), new { ids });
        var rows = folders.GroupBy(folder => folder.Series).Select(series =>
        {
            var name = NameOf([.. series]);
            var metadata = SourcesOf([.. series], name).Combine();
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

    /// <summary>By id. They come only from the folders that the caller may see, which the stored facts do not.</summary>
    public static async Task<Dictionary<string, WorkSources>> ListSourcesAsync(Sql sql, List<string> ids)
    {
        var visibility = Visibility.Current;
        var folders = await sql.ListAsync<SeriesFolder>(FoldersIn(visibility), new { ids, visibility.Visible });
        return folders
            .GroupBy(folder => folder.Series)
            .ToDictionary(series => series.Key, series => SourcesOf([.. series], NameOf([.. series])));
    }

    /// <param name="stored">The column metadata.</param>
    public static WorkMetadata Read(string? stored) =>
        stored is null ? WorkMetadata.None : Sql.FromJson<WorkMetadata>(stored);

    private static string FoldersIn(Visibility visibility) =>
        $"""
        SELECT s.id AS series, s.name_key, s.title, f.home, f.is_moved, f.reading, d.details,
            to_json(c)::text AS correction, fetched.metadata AS fetched
        FROM series s CROSS JOIN LATERAL (
            SELECT DISTINCT ON (home) home, chosen_parent IS NOT NULL AS is_moved, state <> 'present' AS is_missing, reading
            FROM files WHERE library = s.shelf AND parent = s.id AND {FileRow.IsListed} AND {visibility.Condition("path")}
            ORDER BY home, is_moved, is_missing
        ) f LEFT JOIN folder_details d ON d.folder = f.home
            LEFT JOIN corrections c ON c.work = s.shelf || ':' || s.id
            LEFT JOIN fetched_facts fetched ON fetched.work = s.shelf || ':' || s.id
        WHERE s.id = ANY(@ids) ORDER BY f.is_missing, f.home
        """;

    private static WorkSources SourcesOf(List<SeriesFolder> folders, SeriesName name)
    {
        var own = folders.FindAll(folder => folder.IsOwn());
        var named = new WorkMetadata
        {
            Title = name.Title,
            Year = name.Year,
            Ids = Providers.InName(string.Join(' ', own.Select(folder => ArchivePath.Name(folder.Home ?? "")))),
        };
        var nfos = own.Select(folder => folder.Details is null ? null : Sql.FromJson<FolderDetails>(folder.Details).Work);
        var correction = CorrectionTable.Parse(folders[0].Correction);
        return new WorkSources(correction, [.. nfos.OfType<WorkMetadata>()], FetchedFacts.Parse(folders[0].Fetched), named);
    }

    // While a renamed series is being read, some of its files still have the old name.
    private static SeriesName NameOf(List<SeriesFolder> folders)
    {
        var names = folders.FindAll(folder => folder.IsOwn()).ConvertAll(folder => folder.Name());
        return names.Find(name => name.Key() == folders[0].NameKey)
            ?? names.FirstOrDefault()
            ?? new SeriesName(folders[0].Title, Year: null);
    }

    private sealed record SeriesFolder(
        string Series,
        string NameKey,
        string Title,
        string? Home,
        bool IsMoved,
        string Reading,
        string? Details,
        string? Correction,
        string? Fetched)
    {
        public SeriesName Name() => Sql.FromJson<EpisodeReading>(Reading).Series;

        /// <summary>The folder of an episode that an admin has moved here describes another series.</summary>
        public bool IsOwn() => !IsMoved || Name().Key() == NameKey;
    }
}
