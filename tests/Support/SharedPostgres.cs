using System.Security.Cryptography;
using Lada.Grains.Platform.Database;
using Lada.Silo.Database;
using Npgsql;

[assembly: AssemblyFixture(typeof(SharedPostgres))]

namespace Lada.Tests.Support;

/// <summary>One server for the whole run, which the first test that asks for a database starts.</summary>
public sealed class SharedPostgres : IAsyncDisposable
{
    // tests/run.sh runs 2.5 tests for each core. One test may have two silos with 20 connections each, and a map update with 31.
    private const int ConnectionsPerCore = 200;

    private static readonly Lazy<TempFolder> Folder = new();
    private static readonly Lazy<Task<EmbeddedPostgres>> Server = new(() => Task.Run(StartAndPrepareAsync));

    public static async Task<string> CreateDatabaseAsync(string options = "")
    {
        await Server.Value;
        var name = $"test_{Guid.NewGuid():N}";
        await ExecuteAsync(ConnectionTo("postgres"), $"CREATE DATABASE {name} {options}");
        return ConnectionTo(name);
    }

    /// <summary>As a release with only the first migrations would have made it.</summary>
    public static async Task<string> CreateDatabaseAsOfAsync(int migrations)
    {
        var database = await CreateDatabaseAsync();
        await ExecuteAsync(database, $"CREATE TABLE {Migrations.Journal} (schemaversionsid serial, scriptname text, applied timestamp)");
        foreach (var name in Migrations.Names.Take(migrations))
        {
            await ExecuteAsync(database, $"{Migrations.Read(name)}; INSERT INTO {Migrations.Journal} (scriptname) VALUES ('{name}')");
        }

        return database;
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

    public async ValueTask DisposeAsync()
    {
        if (Server.IsValueCreated)
        {
            var server = await Server.Value;
            await server.DisposeAsync();
            await Folder.Value.DisposeAsync();
        }
    }

    private static async Task<EmbeddedPostgres> StartAndPrepareAsync()
    {
        var server = await StartServerAsync();
        await ExecuteAsync(ConnectionTo("postgres"), "CREATE DATABASE prepared");

        var hash = Rfc2898DeriveBytes.Pbkdf2(LadaClient.Password, "salt"u8, 1, HashAlgorithmName.SHA512, 32);
        await Migrations.ApplyAsync(new DatabaseAddress($"{ConnectionTo("prepared")};Pooling=false"), TextWriter.Null, CancellationToken.None);
        await ExecuteAsync(
            ConnectionTo("prepared"),
            $$"""
            INSERT INTO grain_states (service_id, state_name, key_high, key_low, key_text, version, payload) VALUES
            ('lada', 'account', 0, 0, 'k:admin', 1, '{"PasswordHash":"pbkdf2-sha512:1:c2FsdA==:{{Convert.ToBase64String(hash)}}","Stamp":"S"}')
            """);
        return server;
    }

    private static async Task<EmbeddedPostgres> StartServerAsync()
    {
        // No test crashes this server, and nothing reads a database after its test.
        string[] settings = ["fsync = off", "autovacuum = off", $"max_connections = {ConnectionsPerCore * Environment.ProcessorCount}"];
        await using (await EmbeddedPostgres.StartAsync(Folder.Value.Path, null, CancellationToken.None))
        {
            foreach (var setting in settings)
            {
                await ExecuteAsync(ConnectionTo("postgres"), $"ALTER SYSTEM SET {setting}");
            }
        }

        // PostgreSQL reads its limit on connections only when it starts.
        return await EmbeddedPostgres.StartAsync(Folder.Value.Path, null, CancellationToken.None);
    }

    private static string ConnectionTo(string name) =>
        $"Host={EmbeddedPostgres.FolderIn(Folder.Value.Path)};Username=lada;Database={name}";
}
