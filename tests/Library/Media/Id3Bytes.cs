using System.Text;

namespace Lada.Tests.Library.Media;

/// <summary>Writes a short ID3v2.3 tag byte for byte, where a tagger would tidy the texts up.</summary>
internal static class Id3Bytes
{
    /// <summary>Each text is marked as Latin-1, and has a character for each of its bytes.</summary>
    public static byte[] Tag(params (string Id, string Text)[] frames)
    {
        var body = frames.SelectMany(frame => Frame(frame.Id, frame.Text)).ToArray();
        return [.. "ID3"u8, 3, 0, 0, 0, 0, (byte)(body.Length >> 7), (byte)(body.Length & 0x7F), .. body];
    }

    private static byte[] Frame(string id, string text) =>
        [.. Encoding.ASCII.GetBytes(id), 0, 0, 0, (byte)(text.Length + 1), 0, 0, 0, .. Encoding.Latin1.GetBytes(text)];
}
