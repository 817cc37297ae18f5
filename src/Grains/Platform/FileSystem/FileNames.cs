using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>
/// Linux names are bytes, and old disks hold some that are not UTF-8. Each such byte is carried as the private
/// character U+F700 + byte, which survives the database and URLs, and turns back into the byte on the way to the disk.
/// </summary>
internal static class FileNames
{
    private const int EscapeBase = 0xF700;
    private const char FirstEscape = '\uF780';
    private const char LastEscape = '\uF7FF';

    public static bool HasEscapes(string name) => name.AsSpan().ContainsAnyInRange(FirstEscape, LastEscape);

    public static string FromBytes(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes) && Encoding.UTF8.GetString(bytes) is var plain && !HasEscapes(plain))
        {
            return plain;
        }

        var name = new StringBuilder();
        while (!bytes.IsEmpty)
        {
            var isValid = Rune.DecodeFromUtf8(bytes, out var rune, out var length) == OperationStatus.Done;
            if (isValid && rune.Value is < FirstEscape or > LastEscape)
            {
                name.Append(rune.ToString());
            }
            else
            {
                foreach (var raw in bytes[..length])
                {
                    name.Append((char)(EscapeBase + raw));
                }
            }

            bytes = bytes[length..];
        }

        return name.ToString();
    }

    /// <summary>The name's bytes with the closing zero that the system wants.</summary>
    public static byte[] ToBytes(string name)
    {
        var bytes = new byte[Encoding.UTF8.GetByteCount(name) + 1];
        var rest = name.AsSpan();
        var length = 0;
        while (rest.IndexOfAnyInRange(FirstEscape, LastEscape) is >= 0 and var escape)
        {
            length += Encoding.UTF8.GetBytes(rest[..escape], bytes.AsSpan(length));
            bytes[length++] = (byte)(rest[escape] - EscapeBase);
            rest = rest[(escape + 1)..];
        }

        Encoding.UTF8.GetBytes(rest, bytes.AsSpan(length));
        return bytes;
    }

    /// <summary>With no closing zero, for a text that holds names.</summary>
    public static byte[] ToStreamBytes(string text) => ToBytes(text).AsSpan().TrimEnd((byte)0).ToArray();

    /// <summary>The name for people to read.</summary>
    public static string Display(string name) =>
        HasEscapes(name)
            ? string.Concat(
                name.Select(c =>
                    c is >= FirstEscape and <= LastEscape ? TextFiles.Legacy.GetChars([(byte)(c - EscapeBase)])[0] : c))
            : name;
}
