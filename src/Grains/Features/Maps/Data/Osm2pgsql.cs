using System.Text.RegularExpressions;
using CliWrap;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Maps.Data;

/// <summary>The only class that knows osm2pgsql's flags. They are those that 1.8 and 2.x share.</summary>
internal sealed partial class Osm2pgsql(DatabaseAddress database)
{
    private const string Program = "osm2pgsql";

    public static Task<ProgramStatus> StatusAsync() => ProgramStatus.OfAsync(Program, "--version", new Version(1, 8), Program);

    /// <returns>Null if it runs; otherwise what to install.</returns>
    public static async Task<string?> FindLackAsync() =>
        (await StatusAsync()).Warning is { } warning ? $"The map's data needs osm2pgsql. {warning}" : null;

    public static async Task RequireAsync()
    {
        if (await FindLackAsync() is { } advice)
        {
            throw new InvalidDataException(advice);
        }
    }

    /// <param name="report">Gets how many nodes, ways and relations have been read; none while it builds its indexes.</param>
    public Task CreateAsync(string format, IEnumerable<string> files, Action<long[]> report, CancellationToken cancel) =>
        RunAsync(MapSession.Next, ["--create", "--input-reader", format, .. files], report, cancel);

    public Task AppendAsync(string tidiedDiff, Action<long[]> report, CancellationToken cancel) =>
        RunAsync(MapSession.Live, ["--append", "--input-reader", "osc", tidiedDiff], report, cancel);

    private async Task RunAsync(string schema, string[] arguments, Action<long[]> report, CancellationToken cancel)
    {
        using var style = new NamelessFile(Resources.Text("osm2pgsql.lua"));
        var lastLines = new Queue<string>();
        string[] common = ["--output", "flex", "--style", style.Path, "--slim", "--middle-schema", schema, "--log-progress", "true"];
        var result = await TetheredProgram.Wrap(Program, [.. common, .. arguments], Connection(schema))
            .WithStandardErrorPipe(PipeTarget.ToDelegate(Read))
            .ExecuteAsync(cancel);
        if (!result.IsSuccess)
        {
            var complaint = string.Join(' ', lastLines.SkipWhile(line => !line.Contains("ERROR", StringComparison.Ordinal)));
            var cause = Prose.Line(Prefix().Replace(complaint, "")) ?? $"it ended with code {result.ExitCode}";
            throw new InvalidDataException($"osm2pgsql has stopped: {cause.TrimEnd('.')}.");
        }

        void Read(string line)
        {
            if (Counts().Match(line) is { Success: true, Groups: var counts })
            {
                var numbers = counts.Values.Skip(1).Select(count => long.Parse(count.Value, null)).ToArray();
                report([numbers[0] * 1000, numbers[1] * 1000, numbers[2]]);
            }
            else if (line.Contains("Clustering", StringComparison.Ordinal))
            {
                report([]);
            }

            lastLines.Enqueue(line);
            _ = lastLines.Count > 12 && lastLines.TryDequeue(out _);
        }
    }

    // Through the environment, where no other user can read the password.
    private Dictionary<string, string?> Connection(string schema)
    {
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString);
        var servers = settings.Host!.Split(',').Select(host => HostAndPort().Match(host.Trim()).Groups).ToList();
        return new Dictionary<string, string?>
        {
            ["LADA_OSM_SCHEMA"] = schema,
            ["PGHOST"] = string.Join(',', servers.Select(server => server["host"].Value))
                .Replace("/proc/self/", $"/proc/{Environment.ProcessId}/", StringComparison.Ordinal),
            ["PGPORT"] = string.Join(',', servers.Select(server => server["port"].Success ? server["port"].Value : $"{settings.Port}")),
            ["PGDATABASE"] = settings.Database ?? settings.Username,
            ["PGUSER"] = settings.Username,
            ["PGPASSWORD"] = settings.Password,
            ["PGPASSFILE"] = settings.Passfile,
            ["PGSSLMODE"] = $"{settings.SslMode}".Replace("Verify", "verify-", StringComparison.Ordinal).ToLowerInvariant(),
            ["PGSSLROOTCERT"] = settings.RootCertificate,
            ["PGSSLCERT"] = settings.SslCertificate,
            ["PGSSLKEY"] = settings.SslKey,
            ["PGOPTIONS"] = "-c jit=off -c maintenance_work_mem=256MB",
        }.Where(variable => variable.Value is not null).ToDictionary();
    }

    [GeneratedRegex(@"Node\(([0-9]+)k.*Way\(([0-9]+)k.*Relation\(([0-9]+)")]
    private static partial Regex Counts();

    [GeneratedRegex(@"^.*?ERROR: *")]
    private static partial Regex Prefix();

    [GeneratedRegex(@"^(?:(?:\[(?<host>.*)\]|(?<host>[^:/]*))(?::(?<port>[0-9]+))?|(?<host>.*))$")]
    private static partial Regex HostAndPort();
}
