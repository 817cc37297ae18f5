using System.Security.Cryptography;
using Lada.Grains.Outbound;
using Microsoft.AspNetCore.DataProtection;

namespace Lada.Web.Downloads;

/// <summary>A form shows an address with its login masked, and carries the whole of it encrypted, so that nobody types it twice.</summary>
internal sealed class SealedAddresses(IDataProtectionProvider protection)
{
    private readonly IDataProtector protector = protection.CreateProtector("address");

    public string? Seal(string? address) => address is null ? null : protector.Protect(address);

    /// <summary>The sealed address, unless what was shown of it has been changed.</summary>
    public string? Open(string? typed, string? seal)
    {
        try
        {
            return !string.IsNullOrEmpty(seal) && protector.Unprotect(seal) is var whole && Secrets.Hide(whole) == typed ? whole : typed;
        }
        catch (CryptographicException)
        {
            return typed;
        }
    }
}
