using Dapper;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Library.Corrections;

/// <summary>What an admin has changed of a work.</summary>
/// <param name="Facts">All of its corrections from now on. With no poster in it, the former one is removed.</param>
/// <param name="NewPoster">A JPEG that takes the place of the poster.</param>
[GenerateSerializer, Immutable, Alias("correction-change")]
internal sealed record CorrectionChange(Correction Facts, byte[]? NewPoster = null);

/// <summary>Statements on the table corrections. Those that write run inside the caller's transaction.</summary>
internal static class CorrectionTable
{
    public const string SelectOne = "SELECT to_json(c)::text FROM corrections c WHERE work = @work";

    public static Correction Parse(string? json) => json is null ? Correction.None : Sql.FromJson<Correction>(json);

    /// <summary>By work. One with no correction is left out.</summary>
    public static Task<Dictionary<string, Correction>> OfWorksAsync(NpgsqlConnection database, IEnumerable<string> works) =>
        ListAsync(database, "SELECT work, to_json(c)::text FROM corrections c WHERE work = ANY(@keys)", works);

    /// <summary>Those of the files' items, by the files' ids.</summary>
    public static Task<Dictionary<string, Correction>> OfFilesAsync(NpgsqlConnection database, IEnumerable<string> files) => ListAsync(
        database, "SELECT f.id, to_json(c)::text FROM files f JOIN corrections c ON work = item_id WHERE f.id = ANY(@keys)", files);

    public static async Task WriteAsync(NpgsqlConnection database, string work, CorrectionChange change)
    {
        var facts = change.Facts;
        if (change.NewPoster is { } picture)
        {
            facts = facts with { Poster = StoredPictures.IdOf(work, Digest.Of(picture)) };
            await StoredPictures.AddAsync(database, facts.Poster, picture);
        }

        var former = Parse(await database.ExecuteScalarAsync<string>(SelectOne, new { work }));
        await database.ExecuteAsync("DELETE FROM corrections WHERE work = @work", new { work });
        if (facts != Correction.None)
        {
            await database.ExecuteAsync(
                """
                INSERT INTO corrections SELECT * FROM jsonb_populate_record(
                    NULL::corrections, @row::jsonb || jsonb_build_object('work', @work::text, 'words', @words::text))
                """,
                new { work, row = Sql.ToJson(facts), words = facts.Title is null ? null : SearchWords.Of(facts.Title) });
        }

        await StoredPictures.DropUnusedAsync(database, [former.Poster]);

        // What was fetched is another work's, and must go even while TMDB cannot be reached.
        if (facts.TmdbId != former.TmdbId)
        {
            await FetchedFacts.ForgetAsync(database, work);
        }
    }

    /// <summary>For an item that has turned out to be another one. That one's own corrections stay.</summary>
    public static async Task CarryOverAsync(NpgsqlConnection database, string from, string into)
    {
        await database.ExecuteAsync(
            """
            INSERT INTO corrections
            SELECT (jsonb_populate_record(c, jsonb_build_object('work', @into::text))).* FROM corrections c WHERE work = @from
            ON CONFLICT DO NOTHING;
            UPDATE corrections SET extra_of = @into WHERE extra_of = @from
            """,
            new { from, into });

        // Some kinds take their corrections in when a scan stores them.
        var files = await database.QueryAsync<string>(
            "SELECT id FROM files JOIN corrections ON work = @into WHERE item_id IN (@from, @into)", new { from, into });
        await FileTable.UnsettleAsync(database, files.AsList());
    }

    private static async Task<Dictionary<string, Correction>> ListAsync(NpgsqlConnection database, string query, IEnumerable<string> keys)
    {
        var rows = await database.QueryAsync<(string Key, string Json)>(query, new { keys = keys.ToArray() });
        return rows.ToDictionary(row => row.Key, row => Parse(row.Json));
    }
}
