using System.Web;
using Lada.Silo.Settings;
using Npgsql;

namespace Lada.Silo.Database;

internal static class ConnectionStrings
{
    private static readonly (string, object)[] Keepalive =
        [("Tcp Keepalive", true), ("Tcp Keepalive Time", 15), ("Tcp Keepalive Interval", 5)];

    /// <summary>Takes Npgsql's "Host=…;Database=…", and the postgres:// address that most other programs take.</summary>
    public static string Read(Setting setting)
    {
        try
        {
            var connection = Uri.TryCreate(setting.Text, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql"
                ? FromUrl(url)
                : new NpgsqlConnectionStringBuilder(setting.Text);
            return string.IsNullOrEmpty(connection.Host) ? throw new FormatException() : connection.ConnectionString;
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The value stays out of the message, as it holds a password.
            throw new OperatorException(
                $"{setting.Source} must be a connection string such as \"Host=db;Database=lada;Username=lada;Password=…\".");
        }
    }

    /// <summary>Adds Lada's own preferences, where the string has none.</summary>
    public static string Tune(string connectionString)
    {
        var connection = new NpgsqlConnectionStringBuilder(connectionString);
        (string Name, object Value)[] preferences =
        [
            ("Application Name", "lada"),
            ("Maximum Pool Size", 16),
            ("Connection Idle Lifetime", 60),
            ("Max Auto Prepare", 128),
            ("Auto Prepare Min Usages", 2),
            ("No Reset On Close", true),

            // Otherwise each start looks for a Kerberos library that few machines have.
            ("GSS Encryption Mode", "Disable"),

            // Otherwise a statement with no time limit would wait for ever on a server whose machine has gone.
            .. connection.Host is null or ['/' or '@', ..] ? [] : Keepalive,
        ];
        foreach (var (name, value) in preferences.Where(preference => !connection.ShouldSerialize(preference.Name)))
        {
            connection[name] = value;
        }

        return connection.ConnectionString;
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var login = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var connection = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = login[0],
            Password = login.ElementAtOrDefault(1),
        };
        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var name in query.AllKeys.OfType<string>())
        {
            connection[name] = name == "sslmode" ? query[name]?.Replace("-", "", StringComparison.Ordinal) : query[name];
        }

        return connection;
    }
}
