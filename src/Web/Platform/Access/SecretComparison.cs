using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Lada.Web.Platform.Access;

internal static class SecretComparison
{
    /// <summary>In a time that does not tell how much of it was right.</summary>
    public static bool AreEqual(string given, string known) =>
        CryptographicOperations.FixedTimeEquals(MemoryMarshal.AsBytes(given.AsSpan()), MemoryMarshal.AsBytes(known.AsSpan()));
}
