using Lada.Grains.Platform.Database;
using Lada.Silo.Database;
using Lada.Silo.Settings;

namespace Lada.Tests.Support;

/// <summary>A migrated database with no silo, opened as Lada opens it. Tests of stores use it.</summary>
internal sealed class TestDatabase : IAsyncDisposable
{
    private readonly LadaDatabase database;

    private TestDatabase(LadaDatabase database)
    {
        this.database = database;
        Sql = new Sql(database.Source);
    }

    public Sql Sql { get; }

    public DatabaseAddress Address => database.Address;

    public static async Task<TestDatabase> CreateAsync()
    {
        var environment = new Dictionary<string, string> { ["LADA_DATABASE"] = await SharedPostgres.CopyPreparedDatabaseAsync() };
        var settings = new LadaSettings(new SettingSources(new Dictionary<string, string?>(), environment), false);
        return new TestDatabase(await LadaDatabase.OpenAsync(settings, TextWriter.Null, CancellationToken.None));
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
