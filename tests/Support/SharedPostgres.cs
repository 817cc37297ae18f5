using Lada.Silo.Database;
using Npgsql;

[assembly: AssemblyFixture(typeof(SharedPostgres))]

namespace Lada.Tests.Support;

/// <summary>One server for the whole run. Each Lada that is not about its embedded server gets a database on it.</summary>
public sealed class SharedPostgres : IAsyncLifetime
{
    private static readonly TempFolder Folder = new();
    private static EmbeddedPostgres? server;

    public static async Task<string> CreateDatabaseAsync(string options = "")
    {
        var name = $"test_{Guid.NewGuid():N}";
        await ExecuteAsync(ConnectionTo("postgres"), $"CREATE DATABASE {name} {options}");
        return ConnectionTo(name);
    }

    public static async Task<object?> ExecuteAsync(string database, string sql)
    {
        await using var connection = new NpgsqlConnection(ConnectionStrings.Tune(database + ";Pooling=false"));
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public async ValueTask InitializeAsync()
    {
        server = await EmbeddedPostgres.StartAsync(Folder.Path, null, CancellationToken.None);

        // No test crashes this server, and nothing reads a database after its test.
        string[] statements = ["ALTER SYSTEM SET fsync = off", "ALTER SYSTEM SET autovacuum = off", "SELECT pg_reload_conf()"];
        foreach (var statement in statements)
        {
            await ExecuteAsync(ConnectionTo("postgres"), statement);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await server!.DisposeAsync();
        await Folder.DisposeAsync();
    }

    private static string ConnectionTo(string name) =>
        $"Host={EmbeddedPostgres.FolderIn(Folder.Path)};Username=lada;Database={name}";
}
