using Dapper;
using Npgsql;

namespace Lada.Grains.Platform.Database;

/// <summary>
/// A lock for the whole cluster, held by one PostgreSQL session. Work that it guards goes through
/// <see cref="Connection"/>, so that a holder that has lost the lock can no longer write.
/// </summary>
internal sealed class DatabaseLock : IAsyncDisposable
{
    private DatabaseLock(NpgsqlConnection connection) => Connection = connection;

    public NpgsqlConnection Connection { get; }

    public static async Task<DatabaseLock> TakeAsync(DatabaseAddress database, string name, CancellationToken cancel)
    {
        // Closing the session is what frees the lock.
        var connection = await database.OpenAloneAsync(cancel);
        try
        {
            await connection.ExecuteAsync(new CommandDefinition(
                "SELECT pg_advisory_lock(hashtextextended(@name, 0))", new { name }, cancellationToken: cancel));
            return new DatabaseLock(connection);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => Connection.DisposeAsync();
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
