using Dapper;
using Lada.Grains.Features.Series;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Corrections;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Features.Tmdb;

/// <summary>A row of the table fetched_facts, which explains its fields.</summary>
internal sealed record FetchedWork(string Work, string Asked, WorkMetadata? Metadata, string? Poster = null, string? Backdrop = null);

/// <summary>How an earlier lookup of a work stands.</summary>
/// <param name="IsOld">It is time to ask again.</param>
internal sealed record LookupState(string Work, string Asked, long? Revision, bool IsOld)
{
    public bool Answers(string asked) => Asked == asked && !IsOld;
}

/// <summary>All that one movie or series has brought, which is stored together.</summary>
internal sealed class Findings
{
    public List<FetchedWork> Works { get; } = [];

    /// <summary>By their ids in stored_pictures.</summary>
    public Dictionary<string, byte[]> Pictures { get; } = [];
}

/// <summary>Keeps what TMDB has said, so that it is there with no internet.</summary>
internal sealed class TmdbStore(Sql sql)
{
    // TMDB's terms ask that nothing is kept for more than six months without asking again. It also learns of new works.
    private const string States =
        """
        SELECT work, asked, revision, fetched_at < now() - interval '1 day' * CASE WHEN metadata IS NULL THEN 30 ELSE 150 END AS is_old
        FROM fetched_facts WHERE work = ANY(@works)
        """;

    private const string Replace =
        """
        DELETE FROM fetched_facts WHERE work = ANY(@works) RETURNING poster, backdrop;
        INSERT INTO fetched_facts (work, asked, metadata, words, poster, backdrop)
        SELECT work, asked, metadata, words, poster, backdrop FROM json_populate_recordset(NULL::fetched_facts, @rows::json)
        """;

    public async Task<Dictionary<string, LookupState>> ListStatesAsync(IEnumerable<string> works) =>
        (await sql.ListAsync<LookupState>(States, new { works = works.ToArray() })).ToDictionary(state => state.Work);

    /// <summary>Null if it has not been found.</summary>
    public async Task<WorkMetadata?> GetAsync(string work) =>
        FetchedFacts.Parse(await sql.FirstAsync<string>(FetchedFacts.SelectOne, new { work }));

    public Task<bool> HasPictureAsync(string id) => sql.FirstAsync<bool>("SELECT true FROM stored_pictures WHERE id = @id", new { id });

    public Task StoreAsync(WantedWork wanted, Findings findings) => sql.InTransactionAsync(async database =>
    {
        // An admin may have stopped its lookups while this one ran.
        var correction = CorrectionTable.Parse(await database.ExecuteScalarAsync<string>(CorrectionTable.SelectOne, new { wanted.Work }));
        if (correction.TmdbId == Correction.NotOnTmdb)
        {
            return;
        }

        // The seasons and episodes of a series that has turned out to be another one must not stay.
        if (wanted is { Series: not null, IsKnown: false })
        {
            var kept = findings.Works.SelectMany(row => new[] { row.Poster, row.Backdrop });
            await FetchedFacts.ForgetAsync(database, wanted.Work, [.. kept]);
        }

        await WriteAsync(database, findings);
        if (wanted.Series is { } series)
        {
            await SeriesFacts.RefreshAsync(database, [series]);

            // The revision rises below. Should a scan have raised it meanwhile, the series is looked at again.
            await database.ExecuteAsync(
                "UPDATE fetched_facts SET revision = @Revision + 1 WHERE work = @Work", new { wanted.Revision, wanted.Work });
        }

        await database.ExecuteAsync(ParentRevisions.Raise, new { library = wanted.Library, parents = new[] { wanted.Series ?? "" } });
    });

    private static async Task WriteAsync(NpgsqlConnection database, Findings findings)
    {
        foreach (var (id, content) in findings.Pictures)
        {
            await StoredPictures.AddAsync(database, id, content);
        }

        var rows = findings.Works.Select(row => new
        {
            row.Work,
            row.Asked,
            Metadata = row.Metadata is null ? null : Sql.ToJson(row.Metadata),
            Words = row.Metadata?.Title is { } title ? SearchWords.Of(title) : null,
            row.Poster,
            row.Backdrop,
        });
        var former = await database.QueryAsync<(string? Poster, string? Backdrop)>(
            Replace, new { works = findings.Works.ConvertAll(row => row.Work), rows = Sql.ToJson(rows) });
        await StoredPictures.DropUnusedAsync(database, former.SelectMany(row => new[] { row.Poster, row.Backdrop }));
    }
}
