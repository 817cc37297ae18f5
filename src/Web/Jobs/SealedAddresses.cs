using System.Security.Cryptography;
using Lada.Grains.Platform.Http;
using Microsoft.AspNetCore.DataProtection;

namespace Lada.Web.Jobs;

/// <summary>A form shows an address with its login masked, and carries the whole of it encrypted, so that nobody types it twice.</summary>
internal sealed class SealedAddresses(IDataProtectionProvider protection)
{
    private readonly IDataProtector protector = protection.CreateProtector("address");

    public string? Seal(string? address) => address is null ? null : protector.Protect(address);

    /// <summary>The sealed address, unless what was shown of it has been changed.</summary>
    public string? Open(string? typed, string? seal) => Open(seal) is { } whole && Secrets.Hide(whole) == typed ? whole : typed;

    /// <summary>Null if there is no seal, or it is not this Lada's.</summary>
    public string? Open(string? seal)
    {
        try
        {
            return string.IsNullOrEmpty(seal) ? null : protector.Unprotect(seal);
        }
        catch (CryptographicException)
        {
            return null;
        }
    }
}
