using Dapper;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Metadata;

/// <summary>Looks up online what the files do not say.</summary>
internal interface IFactLookups
{
    /// <summary>Starts that in the background, if it is turned on and anything is wanted.</summary>
    Task QueueAsync();
}

/// <summary>What both the readers and the writers of the table fetched_facts need.</summary>
internal static class FetchedFacts
{
    public const string SelectOne = "SELECT metadata FROM fetched_facts WHERE work = @work";

    public static string SeasonOf(string series, int number) => $"{series}/{number}";

    /// <param name="json">The column metadata.</param>
    public static WorkMetadata? Parse(string? json) => json is null ? null : Sql.FromJson<WorkMetadata>(json);

    /// <summary>For a series, that of its seasons and episodes goes too. It runs inside the caller's transaction.</summary>
    /// <param name="keptPictures">Those that new rows are about to name.</param>
    public static async Task ForgetAsync(NpgsqlConnection database, string work, params List<string?> keptPictures)
    {
        var pictures = await database.QueryAsync<(string? Poster, string? Backdrop)>(
            """
            DELETE FROM fetched_facts WHERE work = @work OR starts_with(work, @work || '/') OR work IN (
                SELECT item_id FROM files WHERE (library, parent) = (split_part(@work, ':', 1), split_part(@work, ':', 2)))
            RETURNING poster, backdrop
            """,
            new { work });
        var named = pictures.SelectMany(row => new[] { row.Poster, row.Backdrop });
        await StoredPictures.DropUnusedAsync(database, named.Except(keptPictures));
    }
}
