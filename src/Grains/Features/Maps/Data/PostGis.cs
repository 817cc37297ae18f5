using Dapper;
using Npgsql;

namespace Lada.Grains.Features.Maps.Data;

internal static class PostGis
{
    /// <returns>Null if the server has PostGIS; otherwise what to install.</returns>
    public static async Task<string?> FindLackAsync(NpgsqlConnection connection) =>
        await connection.ExecuteScalarAsync<bool>("SELECT EXISTS (SELECT FROM pg_available_extensions WHERE name = 'postgis')")
            ? null
            : Advice(connection.PostgreSqlVersion.Major);

    public static string Advice(int major) =>
        $"The map's data needs PostGIS, which PostgreSQL lacks. Run `apt install postgresql-{major}-postgis-3` where PostgreSQL runs.";

    /// <exception cref="InvalidDataException">It is not installed, or this user may not add it.</exception>
    public static async Task EnsureAsync(NpgsqlConnection connection)
    {
        if (await FindLackAsync(connection) is { } advice)
        {
            throw new InvalidDataException(advice);
        }

        try
        {
            await connection.ExecuteAsync("CREATE EXTENSION IF NOT EXISTS postgis");
        }
        catch (PostgresException refusal) when (refusal.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            throw new InvalidDataException(
                $"Lada's database user may not add PostGIS. As a superuser, run `CREATE EXTENSION postgis` in {connection.Database}.");
        }
    }
}
