using Dapper;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Features.Maps.Data;

/// <summary>The right to change the map's data, which one import or diff in the cluster has at a time.</summary>
internal sealed class MapSession : IAsyncDisposable
{
    public const string LockName = "maps";
    public const string Live = "osm";
    public const string Next = "osm_next";

    /// <summary>A render holds this from its first query until its file is in place.</summary>
    public const string BeginRender = $"SELECT pg_advisory_xact_lock_shared({RenderLock})";

    /// <summary>Waits for the renders that are under way, and holds up new ones until the transaction ends.</summary>
    public const string AwaitRenders = $"SELECT pg_advisory_xact_lock({RenderLock})";

    private const string RenderLock = "hashtextextended('renders', 0)";

    private readonly DatabaseLock turn;
    private readonly CancellationToken cancel;

    private MapSession(DatabaseLock turn, CancellationToken cancel) => (this.turn, this.cancel) = (turn, cancel);

    public NpgsqlConnection Connection => turn.Connection;

    public CancellationToken Cancel => cancel;

    /// <param name="schema">Where its statements find their tables.</param>
    public static async Task<MapSession> OpenAsync(DatabaseAddress database, string schema, CancellationToken cancel)
    {
        var session = new MapSession(await DatabaseLock.TakeAsync(database, LockName, cancel), cancel);
        try
        {
            await session.ExecuteAsync(
                """
                SELECT set_config('search_path', @schema || ', ' || current_setting('search_path'), false);
                SET jit = off; SET work_mem = '64MB'; SET maintenance_work_mem = '256MB'; SET client_min_messages = warning
                """,
                new { schema });
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    public Task<int> ExecuteAsync(string statements, object? arguments = null) => Connection.ExecuteAsync(Command(statements, arguments));

    public async Task<List<T>> ListAsync<T>(string statement, object? arguments = null) =>
        (await Connection.QueryAsync<T>(Command(statement, arguments))).AsList();

    public async Task<T> OneAsync<T>(string statement, object? arguments = null) => (await ListAsync<T>(statement, arguments))[0];

    public async Task CopyAsync(string table, IEnumerable<object[]> rows)
    {
        await using var copy = await Connection.BeginBinaryImportAsync($"COPY {table} FROM STDIN (FORMAT BINARY)", cancel);
        foreach (var row in rows)
        {
            await copy.WriteRowAsync(cancel, row);
        }

        await copy.CompleteAsync(cancel);
    }

    /// <summary>Renaming locks no table, so it cannot deadlock with a search. The old schema goes once its readers have.</summary>
    public async Task PutInPlaceAsync(string finished, string schema, Atlas atlas)
    {
        await ExecuteAsync(
            $"""
            BEGIN;
            DROP SCHEMA IF EXISTS osm_old CASCADE;
            {AwaitRenders};
            CREATE SCHEMA IF NOT EXISTS {schema};
            ALTER SCHEMA {schema} RENAME TO osm_old;
            ALTER SCHEMA {finished} RENAME TO {schema};
            COMMIT
            """);
        await atlas.AnnounceAsync();
        await Connection.ExecuteAsync("DROP SCHEMA osm_old CASCADE");
    }

    public Task<bool> HasDataAsync() => OneAsync<bool>($"SELECT to_regclass('{Live}.about') IS NOT NULL");

    public ValueTask DisposeAsync() => turn.DisposeAsync();

    // Dapper would take a single word, such as BEGIN, for a procedure's name.
    private CommandDefinition Command(string text, object? arguments) =>
        new(text, arguments, commandType: System.Data.CommandType.Text, cancellationToken: cancel);
}
