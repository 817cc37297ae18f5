using System.Security.Cryptography;
using Lada.Grains.Storage;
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

    /// <summary>Migrated, and with the admin's password under a cheap hash: both would take most of a start.</summary>
    public static async Task<string> CopyPreparedDatabaseAsync()
    {
        var database = await CreateDatabaseAsync("TEMPLATE prepared");
        await ExecuteAsync(database, "UPDATE installation SET id = left(gen_random_uuid()::text, 8)");
        return database;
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
        // The fault drill, run again inside its namespaces, has a server of its own.
        if (Cluster.Drill.Network.HasNamespaces)
        {
            return;
        }

        server = await EmbeddedPostgres.StartAsync(Folder.Path, null, CancellationToken.None);

        // No test crashes this server, and nothing reads a database after its test.
        string[] statements =
            ["ALTER SYSTEM SET fsync = off", "ALTER SYSTEM SET autovacuum = off", "SELECT pg_reload_conf()", "CREATE DATABASE prepared"];
        foreach (var statement in statements)
        {
            await ExecuteAsync(ConnectionTo("postgres"), statement);
        }

        var hash = Rfc2898DeriveBytes.Pbkdf2(LadaClient.Password, "salt"u8, 1, HashAlgorithmName.SHA512, 32);
        await Migrations.ApplyAsync(new DatabaseAddress($"{ConnectionTo("prepared")};Pooling=false"), CancellationToken.None);
        await ExecuteAsync(
            ConnectionTo("prepared"),
            $$"""
            INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload) VALUES
            ('lada', 'account', 0, 0, 'k:admin', 1, '{"PasswordHash":"pbkdf2-sha512:1:c2FsdA==:{{Convert.ToBase64String(hash)}}","Stamp":"S"}')
            """);
    }

    public async ValueTask DisposeAsync()
    {
        await (server?.DisposeAsync() ?? default);
        await Folder.DisposeAsync();
    }

    private static string ConnectionTo(string name) =>
        $"Host={EmbeddedPostgres.FolderIn(Folder.Path)};Username=lada;Database={name}";
}
