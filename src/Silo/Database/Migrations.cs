using Dapper;
using DbUp;
using Lada.Grains;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Silo.Database;

/// <summary>
/// Brings the schema up to date. Scripts are the files of src/Grains/Migrations; they run in the order of their names,
/// each in a transaction, and a released one never changes.
/// </summary>
internal static class Migrations
{
    public const string Journal = "migrations";

    public static IEnumerable<string> Names =>
        typeof(GrainServices).Assembly.GetManifestResourceNames().Where(IsScript).Order(StringComparer.Ordinal);

    public static string Read(string name)
    {
        using var script = new StreamReader(typeof(GrainServices).Assembly.GetManifestResourceStream(name)!);
        return script.ReadToEnd();
    }

    /// <param name="progress">Told of each step of an upgrade, which can take a while in a large archive.</param>
    public static async Task ApplyAsync(DatabaseAddress database, TextWriter progress, CancellationToken cancel)
    {
        await using var turn = await DatabaseLock.TakeAsync(database, Journal, cancel);
        await CheckServerAsync(turn.Connection);
        var applied = await turn.Connection.ExecuteScalarAsync<bool>($"SELECT to_regclass('{Journal}') IS NOT NULL")
            ? (await turn.Connection.QueryAsync<string>($"SELECT scriptname FROM {Journal}")).AsList()
            : [];
        if (applied.Except(Names).FirstOrDefault() is { } unknown)
        {
            throw new OperatorException($"The database belongs to a newer Lada (it has had {unknown}); update Lada to open it.");
        }

        var pending = Names.Except(applied).ToList();
        if (pending.Count > 0)
        {
            // A new database is made within a moment, so only an upgrade shows its steps.
            var schema = await turn.Connection.ExecuteScalarAsync<string>("SELECT current_schema()") ?? "public";
            Upgrade(database, schema, pending, applied.Count > 0 ? progress : TextWriter.Null);
        }
    }

    public static async Task CheckServerAsync(NpgsqlConnection connection)
    {
        if (connection.PostgreSqlVersion.Major < PostgresPrograms.OldestMajor)
        {
            throw new OperatorException(
                $"The database runs PostgreSQL {connection.PostgreSqlVersion.Major}, "
                + $"but Lada needs {PostgresPrograms.OldestMajor} or newer.");
        }

        if (await connection.ExecuteScalarAsync<string>("SHOW server_encoding") is var encoding and not "UTF8")
        {
            throw new OperatorException(
                $"The database's encoding is {encoding}; create one with ENCODING 'UTF8' TEMPLATE template0.");
        }
    }

    private static void Upgrade(DatabaseAddress database, string schema, List<string> pending, TextWriter progress)
    {
        using var source = NpgsqlDataSource.Create(database.ConnectionString);
        var engine = DeployChanges.To.PostgresqlDatabase(new DbUp.Postgresql.PostgresqlConnectionManager(source))
            .WithScriptsEmbeddedInAssembly(typeof(GrainServices).Assembly, IsScript)
            .JournalToPostgresqlTable(schema, Journal)
            .WithTransactionPerScript()
            .WithVariablesDisabled()
            .WithExecutionTimeout(TimeSpan.Zero)
            .LogToNowhere()
            .Build();
        var done = 0;
        engine.ScriptExecuted += (_, _) =>
        {
            done++;
            Announce();
        };
        Announce();
        var result = engine.PerformUpgrade();
        if (!result.Successful)
        {
            throw new OperatorException(
                $"The database could not be brought up to date ({result.ErrorScript?.Name}): {result.Error.Message}");
        }

        void Announce()
        {
            if (done == pending.Count)
            {
                progress.WriteLine("The database is up to date.");
                return;
            }

            // "0031_video_files.sql" becomes "video files".
            var subject = Path.GetFileNameWithoutExtension(pending[done]).Split('_', 2)[1].Replace('_', ' ');
            progress.WriteLine($"Upgrading the database, step {done + 1} of {pending.Count}: {subject}");
        }
    }

    private static bool IsScript(string name) => char.IsAsciiDigit(name[0]) && name.EndsWith(".sql", StringComparison.Ordinal);
}
