using System.Net.Sockets;
using System.Security.Cryptography;
using Dapper;
using Lada.Grains.Platform.Database;
using Lada.Silo.Settings;
using Npgsql;

namespace Lada.Silo.Database;

/// <summary>The database, running and up to date: Lada's own, or the one that LADA_DATABASE names.</summary>
internal sealed class LadaDatabase : IAsyncDisposable
{
    // Lada's statements each have one good plan, and planning or compiling them anew costs more than running them.
    // They read a few rows each from pages that are in memory, which is not what PostgreSQL's costs assume.
    private const string SessionSettings = "SET plan_cache_mode = force_generic_plan; SET jit = off; SET random_page_cost = 1.1";

    private readonly EmbeddedPostgres? embedded;

    private LadaDatabase(EmbeddedPostgres? embedded, string connectionString)
    {
        this.embedded = embedded;
        var named = new NpgsqlConnectionStringBuilder(connectionString) { ApplicationName = SiloName };
        Address = new DatabaseAddress(ConnectionStrings.Tune(named.ConnectionString));
        Source = new NpgsqlSlimDataSourceBuilder(Address.ConnectionString)
            .EnableArrays()
            .EnableTransportSecurity()
            .EnableIntegratedSecurity()
            .UsePhysicalConnectionInitializer(
                connection => connection.Execute(SessionSettings),
                connection => connection.ExecuteAsync(SessionSettings))
            .Build();
    }

    /// <summary>New at each start. It also names this silo's sessions.</summary>
    public string SiloName { get; } = $"lada-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";

    public DatabaseAddress Address { get; }

    public NpgsqlDataSource Source { get; }

    public string InstallationId { get; private set; } = "";

    /// <summary>True for an installation that is older than the check of host names.</summary>
    public bool HasAnsweredAnyHost { get; private set; }

    public static async Task<LadaDatabase> OpenAsync(LadaSettings settings, TextWriter progress, CancellationToken cancel)
    {
        // The demo never writes its samples into a real database.
        var embedded = settings.Database is null || settings.IsDemo
            ? await EmbeddedPostgres.StartAsync(settings.StateFolder, settings.PostgresPrograms, cancel)
            : null;
        var database = new LadaDatabase(embedded, embedded?.ConnectionString ?? settings.Database!);
        try
        {
            await database.PrepareAsync(progress, cancel);
            return database;
        }
        catch (Exception failure)
        {
            await database.DisposeAsync();
            if (failure is NpgsqlException or SocketException)
            {
                throw Unusable(failure);
            }

            throw;
        }
    }

    public static OperatorException Unusable(Exception failure)
    {
        var reason = (failure as PostgresException)?.MessageText ?? failure.Message;
        var cause = failure.InnerException is { } inner ? $" ({inner.Message})" : "";
        return new OperatorException($"The database cannot be used: {reason}{cause}.");
    }

    public async ValueTask DisposeAsync()
    {
        await Source.DisposeAsync();
        if (embedded is not null)
        {
            await embedded.DisposeAsync();
        }
    }

    private async Task PrepareAsync(TextWriter progress, CancellationToken cancel)
    {
        await Migrations.ApplyAsync(Address, progress, cancel);
        await using var connection = await Source.OpenConnectionAsync(cancel);
        InstallationId = await connection.QuerySingleAsync<string>("SELECT id FROM installation");
        HasAnsweredAnyHost = await connection.QuerySingleAsync<bool>(
            "SELECT EXISTS (SELECT FROM upgrade_notes WHERE name = 'answers-any-host')");
        if (embedded is not null)
        {
            // No other silo can be using this database, so none that is listed is worth waiting for.
            await connection.ExecuteAsync("DELETE FROM cluster_versions");
        }
    }
}
