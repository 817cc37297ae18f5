using System.Globalization;
using System.Security.Cryptography;

namespace Lada.Grains.Admin.Accounts;

/// <summary>Hashes are stored as "pbkdf2-sha512:ROUNDS:SALT:HASH", so that the cost can rise later.</summary>
internal static class Passwords
{
    public const int Shortest = 8;
    public const int Longest = 1024;

    private const string Scheme = "pbkdf2-sha512";
    private const int Rounds = 220_000;

    // No letters that are mistaken for one another when typed from a screen.
    private const string Alphabet = "abcdefghjkmnpqrstuvwxyz23456789";

    public static string Invent() =>
        string.Join('-', Enumerable.Range(0, 4).Select(_ => RandomNumberGenerator.GetString(Alphabet, 5)));

    public static string Hash(string password)
    {
        var salt = RandomNumberGenerator.GetBytes(16);
        return $"{Scheme}:{Rounds}:{Convert.ToBase64String(salt)}:{Convert.ToBase64String(Derive(password, salt, Rounds))}";
    }

    public static bool Matches(string password, string stored) =>
        stored.Split(':') is [Scheme, var rounds, var salt, var hash]
        && CryptographicOperations.FixedTimeEquals(
            Derive(password, Convert.FromBase64String(salt), int.Parse(rounds, CultureInfo.InvariantCulture)),
            Convert.FromBase64String(hash));

    private static byte[] Derive(string password, byte[] salt, int rounds) =>
        Rfc2898DeriveBytes.Pbkdf2(password, salt, rounds, HashAlgorithmName.SHA512, 32);
}
