using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lada.Silo.Database;
using Npgsql;

namespace Lada.Tests.Releases;

/// <summary>The files that <see cref="ReleaseRecorder"/> has made with one release, in a folder of its name.</summary>
internal sealed class Release(string name)
{
    public static readonly string Parent = Path.Join(Checkout.Root, "tests/Releases");

    public static TheoryData<string> Names => [.. Directory.GetDirectories(Parent).Select(folder => Path.GetFileName(folder))];

    public string Folder => Path.Join(Parent, name);

    public string DumpFile => Path.Join(Folder, "database.sql");

    public string BackupFile => Path.Join(Folder, "backup.zip");

    public string FeedInfoFile => Path.Join(Folder, "feed.info.json");

    public string OpenApiFile => Path.Join(Folder, "openapi.json");

    /// <summary>One line for each method and pattern of its endpoints.</summary>
    public string RoutesFile => Path.Join(Folder, "routes.txt");

    /// <summary>What its API answered, by account and address.</summary>
    public string AnswersFile => Path.Join(Folder, "answers.json");

    public JsonObject ReadAnswers() => JsonNode.Parse(File.ReadAllText(AnswersFile))!.AsObject();

    public async Task SaveDumpAsync(string database)
    {
        var dump = await RunClientAsync("pg_dump", database, "--no-owner", "--no-privileges");

        // Comments name the machine's version of PostgreSQL, and an older psql does not know \restrict.
        var lines = dump.Split('\n').Where(line => !Regex.IsMatch(line, @"^(--|\\(un)?restrict|$)"));
        await File.WriteAllLinesAsync(DumpFile, lines);
    }

    /// <returns>The connection string of a new database that holds the dump.</returns>
    public async Task<string> LoadDumpAsync()
    {
        var database = await SharedPostgres.CreateDatabaseAsync();
        await RunClientAsync("psql", database, "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", "--file", DumpFile);
        return database;
    }

    private static async Task<string> RunClientAsync(string program, string database, params string[] arguments)
    {
        await using var noDatabase = new TempFolder();
        var programs = await PostgresPrograms.ChooseAsync(noDatabase.Path, configured: null);
        var address = new NpgsqlConnectionStringBuilder(database);
        string[] connection = ["--host", address.Host!, "--username", address.Username!, "--dbname", address.Database!];
        return await Shell.RunAsync([Path.Join(programs.Folder, program), .. connection, .. arguments]);
    }
}
