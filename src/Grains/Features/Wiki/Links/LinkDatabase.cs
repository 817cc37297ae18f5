using System.Net.Sockets;
using Dapper;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Features.Wiki.Links;

/// <summary>An edition whose links are imported.</summary>
/// <param name="Kept">The target languages that were chosen; empty for all.</param>
[GenerateSerializer, Immutable, Alias("wiki-import")]
internal sealed record ImportedSite(Site Site, long Pages, long Links, bool HasRedirects, string[] Kept, DateTime ImportedAt);

/// <summary>
/// Where the links live: the table wikilangs.sites, and a schema wikilangs_NAME for each edition. An import makes them and no
/// migration does, so they can be in any database, and be dropped or left out of a backup.
/// </summary>
internal sealed class LinkDatabase(WikiOptions options, NpgsqlDataSource main, DatabaseAddress mainAddress) : IDisposable
{
    /// <summary>Of the editions' schemas.</summary>
    public const int Format = 1;

    // Until the transaction ends, pages, links and redirects are the tables of this schema, and it is not dropped.
    private const string Enter =
        "SELECT set_config('search_path', quote_ident(@schema), true) FROM pg_advisory_xact_lock_shared(hashtextextended(@schema, 0));";

    private readonly NpgsqlDataSource? own = options.Database is null ? null : NpgsqlDataSource.Create(options.Database);

    public static string SchemaOf(Site site) => $"wikilangs_{site.Name}";

    /// <summary>One import or removal at a time, for the whole cluster.</summary>
    public async Task<DatabaseLock> LockAsync(CancellationToken cancel)
    {
        var turn = await DatabaseLock.TakeAsync(
            options.Database is { } other ? new DatabaseAddress(other) : mainAddress, "wikilangs", cancel);
        try
        {
            await turn.Connection.ExecuteAsync(
                """
                SET client_min_messages = warning; SET maintenance_work_mem = '64MB';
                CREATE SCHEMA IF NOT EXISTS wikilangs;
                CREATE TABLE IF NOT EXISTS wikilangs.sites (
                    language text, is_wiktionary boolean, format integer NOT NULL, pages bigint NOT NULL, links bigint NOT NULL,
                    has_redirects boolean NOT NULL, kept text[] NOT NULL, imported_at timestamptz NOT NULL,
                    PRIMARY KEY (language, is_wiktionary));
                CREATE PROCEDURE pg_temp.run(pattern text, VARIADIC names text[]) LANGUAGE plpgsql
                    AS 'BEGIN EXECUTE format(pattern, VARIADIC names); END'
                """);
            return turn;
        }
        catch
        {
            await turn.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs a statement that has %I for each name, on a connection from <see cref="LockAsync"/>.</summary>
    public static Task RunAsync(NpgsqlConnection connection, string pattern, params string[] names) =>
        connection.ExecuteAsync("CALL pg_temp.run(@pattern, VARIADIC @names)", new { pattern, names });

    public static Task EnterAsync(NpgsqlConnection connection, string schema) => connection.ExecuteAsync(Enter, new { schema });

    public static async Task<bool> DropAsync(NpgsqlConnection connection, Site site)
    {
        // The tables' own locks are taken one by one, and could deadlock with a look-up.
        await connection.ExecuteAsync("SELECT pg_advisory_xact_lock(hashtextextended(@schema, 0))", new { schema = SchemaOf(site) });
        await RunAsync(connection, "DROP SCHEMA IF EXISTS %I CASCADE", SchemaOf(site));
        return await connection.ExecuteAsync(
            "DELETE FROM wikilangs.sites WHERE language = @Language AND is_wiktionary = @IsWiktionary", site) > 0;
    }

    public async Task<List<ImportedSite>> ListAsync()
    {
        await using var connection = await OpenAsync();
        if (!await connection.ExecuteScalarAsync<bool>("SELECT to_regclass('wikilangs.sites') IS NOT NULL"))
        {
            return [];
        }

        var rows = await connection.QueryAsync<(string, bool, long, long, bool, string[], DateTime)>(
            """
            SELECT language, is_wiktionary, pages, links, has_redirects, kept, imported_at FROM wikilangs.sites
            WHERE format = @Format ORDER BY is_wiktionary, language
            """,
            new { Format });
        List<ImportedSite> sites = [];
        foreach (var (language, isWiktionary, pages, links, hasRedirects, kept, at) in rows)
        {
            sites.Add(new ImportedSite(new Site(language, isWiktionary), pages, links, hasRedirects, kept, at));
        }

        return sites;
    }

    /// <summary>Runs a query on the tables of one edition. Both statements travel together, and so are one transaction.</summary>
    public async Task<List<T>> QueryAsync<T>(Site site, string query, object arguments)
    {
        var all = new DynamicParameters(arguments);
        all.Add("schema", SchemaOf(site));
        await using var connection = await OpenAsync();
        await using var results = await connection.QueryMultipleAsync(Enter + query, all);
        await results.ReadFirstAsync<string>();
        return await results.ListAsync<T>();
    }

    public void Dispose() => own?.Dispose();

    private async Task<NpgsqlConnection> OpenAsync()
    {
        try
        {
            return await (own ?? main).OpenConnectionAsync();
        }
        catch (Exception failure) when (own is not null && failure is NpgsqlException or SocketException)
        {
            throw new TimeoutException($"The database of LADA_WIKILANGS_DATABASE cannot be used: {failure.Message}");
        }
    }
}
