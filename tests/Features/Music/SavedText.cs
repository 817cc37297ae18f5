using System.Text;

namespace Lada.Tests.Features.Music;

internal static class SavedText
{
    /// <summary>One text in the encodings and line ends in which programs save it. It must fit Windows-1252.</summary>
    public static IEnumerable<byte[]> Forms(string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), Encoding.UTF8,
            Encoding.Unicode, Encoding.BigEndianUnicode,
            new UnicodeEncoding(bigEndian: false, byteOrderMark: false), Encoding.UTF32, Page(1252),
        ];
        return from encoding in encodings
               from lineEnd in (string[])["\n", "\r\n", "\r"]
               select (byte[])[.. encoding.Preamble, .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))];
    }

    public static Encoding Page(int number) =>
        CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number);
}
