using System.Xml.Linq;
using Dapper;
using Lada.Grains.Platform.Database;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Npgsql;

namespace Lada.Silo.Database;

/// <summary>Keeps ASP.NET's cookie keys in the database, so that a session holds on every silo and over a restart.</summary>
internal sealed class ProtectionKeys(NpgsqlDataSource source) : IXmlRepository
{
    /// <summary>Silos that start together would each make a first key, and refuse each other's cookies for a day.</summary>
    public static async Task LoadAsync(IServiceProvider services, CancellationToken cancel)
    {
        if (services.GetRequiredService<IKeyManager>() is var keys && !HasValid(keys))
        {
            await using var turn = await DatabaseLock.TakeAsync(services.GetRequiredService<DatabaseAddress>(), "protection-keys", cancel);
            services.GetDataProtector("start").Protect("");
        }

        static bool HasValid(IKeyManager keys) => keys.GetAllKeys().Any(key => key.ExpirationDate > DateTimeOffset.UtcNow.AddDays(3));
    }

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        using var connection = source.OpenConnection();
        return [.. connection.Query<string>("SELECT xml FROM protection_keys").Select(XElement.Parse)];
    }

    public void StoreElement(XElement element, string friendlyName)
    {
        using var connection = source.OpenConnection();
        connection.Execute(
            "INSERT INTO protection_keys VALUES (@friendlyName, @xml)",
            new { friendlyName, xml = element.ToString() });
    }
}
