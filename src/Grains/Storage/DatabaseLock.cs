using Dapper;
using Npgsql;

namespace Lada.Grains.Storage;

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
        // Unpooled, because closing the session is what frees the lock.
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString) { Pooling = false, CommandTimeout = 0 };
        var connection = new NpgsqlConnection(settings.ConnectionString);
        try
        {
            await connection.OpenAsync(cancel);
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

internal sealed record DatabaseAddress(string ConnectionString);
