using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace Lada.Grains.Platform.Text;

internal static class Digest
{
    /// <summary>Sixteen hex digits that stand for a text, the same on every machine and in every release.</summary>
    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static long NumberOf(string text) => (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text));

    public static string Of(ReadOnlySpan<byte> bytes) => XxHash3.HashToUInt64(bytes).ToString("x16", CultureInfo.InvariantCulture);
}
