using System.Data;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Dapper;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Admin.Backups;

/// <summary>Reads the tables as they all were at one moment, and holds up no writer.</summary>
internal sealed class BackupWriter(DatabaseAddress database, TimeProvider time)
{
    /// <summary>Whatever the server's own settings are, the text of a value must mean the same to the next.</summary>
    public const string PortableText = "SET DateStyle = ISO; SET IntervalStyle = postgres; SET extra_float_digits = 3";

    private const string Tables =
        """
        SELECT name::text, condition, ARRAY(
            SELECT attname::text FROM pg_attribute WHERE attrelid = name::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum)
        FROM backup_tables ORDER BY name
        """;

    /// <summary>For COPY, which takes no parameters.</summary>
    public static string ListOf(IEnumerable<string> names) => string.Join(", ", names.Select(Quoted));

    public static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <param name="file">It is written with blocking calls, so it is a file and no response.</param>
    public async Task WriteAsync(FileStream file, CancellationToken cancel)
    {
        await using var connection = await database.OpenAloneAsync(cancel);
        await connection.ExecuteAsync(PortableText);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancel);
        var migration = await connection.QuerySingleAsync<string>("""SELECT max(scriptname COLLATE "C") FROM migrations""");
        var manifest = new Manifest(Manifest.CurrentFormat, time.GetUtcNow(), migration, []);
        await using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (name, condition, columns) in await connection.QueryAsync<(string, string, string[])>(Tables))
        {
            using var rows = await connection.BeginTextExportAsync(
                $"COPY (SELECT {ListOf(columns)} FROM {Quoted(name)} WHERE {condition}) TO STDOUT", cancel);
            await using var entry = await zip.CreateEntry(SavedTable.FileOf(name)).OpenAsync(cancel);
            var (count, hash) = await CopyAsync(rows, entry, cancel);
            manifest.Tables.Add(new SavedTable(name, [.. columns], count, hash));
        }

        await using var last = await zip.CreateEntry(Manifest.FileName).OpenAsync(cancel);
        await JsonSerializer.SerializeAsync(last, manifest, Manifest.Json, cancel);
    }

    private static async Task<(long Rows, string Sha256)> CopyAsync(TextReader rows, Stream entry, CancellationToken cancel)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var count = 0L;
        while (await rows.ReadLineAsync(cancel) is { } row)
        {
            var bytes = Encoding.UTF8.GetBytes(row + '\n');
            hash.AppendData(bytes);
            await entry.WriteAsync(bytes, cancel);
            count++;
        }

        return (count, Convert.ToHexStringLower(hash.GetHashAndReset()));
    }
}
