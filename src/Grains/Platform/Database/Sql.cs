using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using Dapper;
using Npgsql;

namespace Lada.Grains.Platform.Database;

/// <summary>Runs one statement on a pooled connection. Columns in snake_case fill records in PascalCase.</summary>
internal sealed class Sql(NpgsqlDataSource source)
{
    private static readonly JsonSerializerOptions RowFormat = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>When the assembly loads, because a scan maps rows on a silo where nothing may have needed this class yet.</summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "This assembly is part of a program, and no library.")]
    public static void MapSnakeCase() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    /// <summary>Rows for json_populate_recordset, so that one statement writes a whole batch.</summary>
    public static string ToJson<T>(T value) => JsonSerializer.Serialize(value, RowFormat);

    public static T FromJson<T>(string json) =>
        JsonSerializer.Deserialize<T>(json, RowFormat) ?? throw new InvalidDataException($"A stored {typeof(T).Name} is null.");

    public async Task<List<T>> ListAsync<T>(string statement, object? arguments = null)
    {
        await using var connection = await source.OpenConnectionAsync();
        return (await connection.QueryAsync<T>(statement, arguments)).AsList();
    }

    public async Task<T?> FirstAsync<T>(string statement, object? arguments = null)
    {
        await using var connection = await source.OpenConnectionAsync();
        return await connection.QueryFirstOrDefaultAsync<T>(statement, arguments);
    }

    public async Task ExecuteAsync(string statements, object? arguments = null)
    {
        await using var connection = await source.OpenConnectionAsync();
        await connection.ExecuteAsync(statements, arguments);
    }

    /// <summary>Commits if the work returns.</summary>
    public async Task<T> InTransactionAsync<T>(Func<NpgsqlConnection, Task<T>> work)
    {
        await using var connection = await source.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        var result = await work(connection);
        await transaction.CommitAsync();
        return result;
    }

    /// <summary>Commits if the work returns.</summary>
    public Task InTransactionAsync(Func<NpgsqlConnection, Task> work) => InTransactionAsync(async connection =>
    {
        await work(connection);
        return true;
    });

    /// <summary>Sends several statements in one round trip.</summary>
    public async Task<T> ReadAsync<T>(string statements, object? arguments, Func<SqlMapper.GridReader, Task<T>> read)
    {
        await using var connection = await source.OpenConnectionAsync();
        await using var results = await connection.QueryMultipleAsync(statements, arguments);
        return await read(results);
    }

    /// <summary>Runs a query for a page of rows, followed by one that counts them all.</summary>
    /// <param name="arguments">A <see cref="Window"/>, or its Limit and Offset with whatever else the statements need.</param>
    public Task<Paged<T>> PageAsync<T>(string statements, object arguments) =>
        ReadAsync(statements, arguments, async results => new Paged<T>(
            await results.ListAsync<T>(),
            await results.ReadFirstAsync<int>()));
}

internal static class SqlResults
{
    public static async Task<List<T>> ListAsync<T>(this SqlMapper.GridReader results) => (await results.ReadAsync<T>()).AsList();
}
