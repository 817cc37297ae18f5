using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.Processes;

namespace Lada.Silo.Database;

/// <summary>One installed version of the PostgreSQL server.</summary>
internal sealed partial record PostgresPrograms(string Folder, int Major)
{
    public const int OldestMajor = 14;

    /// <summary>Looked for where Debian, Red Hat's packages, Arch and a build from source keep extensions.</summary>
    public bool HasPostGis => new[] { $"/usr/share/postgresql/{Major}", $"{Folder}/../share", $"{Folder}/../share/postgresql" }
        .Any(shared => File.Exists(Path.Join(shared, "extension/postgis.control")));

    /// <summary>The version that made the database in this folder; with none there yet, the newest.</summary>
    /// <param name="configured">LADA_POSTGRES_BIN, which rules out every other folder.</param>
    public static async Task<PostgresPrograms> ChooseAsync(string databaseFolder, string? configured)
    {
        var installed = await FindAsync(configured);
        var marker = Path.Join(databaseFolder, "PG_VERSION");
        if (File.Exists(marker) && (await File.ReadAllTextAsync(marker)).Trim() is var made)
        {
            var present =
                installed.Count == 0
                    ? "none is installed"
                    : $"only {string.Join(" and ", installed.Select(one => one.Major).Distinct())} is installed";
            return installed.Find(one => $"{one.Major}" == made) ?? throw new OperatorException(
                $"The database in {databaseFolder} was made by PostgreSQL {made}, but {present}; "
                + $"install postgresql-{made}, or upgrade the folder with pg_upgrade.");
        }

        return installed.Where(one => one.Major >= OldestMajor).MaxBy(one => one.Major) ?? throw new OperatorException(configured is null
            ? $"PostgreSQL {OldestMajor} or newer is not installed; "
                + "run `apt install postgresql`, or set LADA_DATABASE to use a server elsewhere."
            : $"LADA_POSTGRES_BIN is {configured}, which has no postgres and initdb of version {OldestMajor} or newer.");
    }

    private static async Task<List<PostgresPrograms>> FindAsync(string? configured)
    {
        var found = new List<PostgresPrograms>();
        foreach (var folder in (configured is null ? UsualFolders() : [configured]).Distinct())
        {
            if (File.Exists(Path.Join(folder, "postgres"))
                && File.Exists(Path.Join(folder, "initdb"))
                && await MajorOfAsync(folder) is { } major)
            {
                found.Add(new PostgresPrograms(folder, major));
            }
        }

        return found;
    }

    // Debian, Red Hat, Alpine and Arch each keep versions side by side in their own way.
    private static IEnumerable<string> UsualFolders() =>
    [
        .. Below("/usr/lib/postgresql", "*", "bin"),
        .. Below("/usr", "pgsql-*", "bin"),
        .. Below("/usr/libexec", "postgresql*", ""),
        .. Below("/opt", "pgsql-*", "bin"),
        .. Environment.GetEnvironmentVariable("PATH")?.Split(':', StringSplitOptions.RemoveEmptyEntries) ?? [],
    ];

    private static IEnumerable<string> Below(string parent, string pattern, string child) =>
        Directory.Exists(parent)
            ? Directory
                .GetDirectories(parent, pattern, new EnumerationOptions { IgnoreInaccessible = true })
                .Select(folder => Path.Join(folder, child))
            : [];

    private static async Task<int?> MajorOfAsync(string folder)
    {
        try
        {
            var answer = await ProgramRunner.RunAsync(
                Path.Join(folder, "postgres"),
                ["--version"],
                TimeSpan.FromSeconds(30),
                CancellationToken.None);
            return FirstNumber().Match(Encoding.UTF8.GetString(answer)) is { Success: true } major
                ? int.Parse(major.Value, CultureInfo.InvariantCulture)
                : null;
        }
        catch (Exception failure) when (failure is ProgramFailedException or ProgramUnavailableException)
        {
            return null;
        }
    }

    [GeneratedRegex("[0-9]{1,3}")]
    private static partial Regex FirstNumber();
}
