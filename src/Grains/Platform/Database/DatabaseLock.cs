using Dapper;
using Npgsql;

namespace Lada.Grains.Platform.Database;

/// <summary>
/// A lock for the whole cluster, held by one PostgreSQL session. Work that it guards goes through
/// <see cref="Connection"/>, so that a holder that has lost the lock can no longer write.
/// </summary>
internal sealed class DatabaseLock : IAsyncDisposable
{
    private const string Take = "SELECT pg_advisory_lock(hashtextextended(@name, 0))";

    private DatabaseLock(NpgsqlConnection connection) => Connection = connection;

    public NpgsqlConnection Connection { get; }

    public static Task<DatabaseLock> TakeAsync(DatabaseAddress database, string name, CancellationToken cancel) =>
        OpenAsync(database, Take, name, cancel);

    /// <summary>Null if someone else holds the lock for longer than the given time.</summary>
    public static async Task<DatabaseLock?> TryTakeAsync(DatabaseAddress database, string name, TimeSpan patience, CancellationToken cancel)
    {
        // The limit lasts for the statement's own transaction, and so does not bind the work that follows.
        var limit = $"SELECT set_config('lock_timeout', '{(int)patience.TotalMilliseconds}ms', true);";
        try
        {
            return await OpenAsync(database, limit + Take, name, cancel);
        }
        catch (PostgresException refusal) when (refusal.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            return null;
        }
    }

    public ValueTask DisposeAsync() => Connection.DisposeAsync();

    private static async Task<DatabaseLock> OpenAsync(DatabaseAddress database, string statements, string name, CancellationToken cancel)
    {
        // Closing the session is what frees the lock.
        var connection = await database.OpenAloneAsync(cancel);
        try
        {
            await connection.ExecuteAsync(new CommandDefinition(statements, new { name }, cancellationToken: cancel));
            return new DatabaseLock(connection);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}

internal sealed record DatabaseAddress(string ConnectionString)
{
    /// <summary>A session outside the pool, whose statements may take any time.</summary>
    public async Task<NpgsqlConnection> OpenAloneAsync(CancellationToken cancel)
    {
        var settings = new NpgsqlConnectionStringBuilder(ConnectionString) { Pooling = false, CommandTimeout = 0 };
        var connection = new NpgsqlConnection(settings.ConnectionString);
        await connection.OpenAsync(cancel);
        return connection;
    }
}
