using System.Buffers;

namespace Lada.Grains.Platform.Text;

internal static class TextLines
{
    private static readonly SearchValues<char> Breaks = SearchValues.Create("\r\n\f\u0085\u2028\u2029");

    /// <summary>
    /// The lines of a text with any line endings, with no copy of it. After a break at the end comes an empty one.
    /// </summary>
    public static IEnumerable<ReadOnlyMemory<char>> Of(ReadOnlyMemory<char> text)
    {
        var rest = text;
        for (var end = rest.Span.IndexOfAny(Breaks); end >= 0; end = rest.Span.IndexOfAny(Breaks))
        {
            yield return rest[..end];
            rest = rest[(end + (rest.Span[end..] is ['\r', '\n', ..] ? 2 : 1))..];
        }

        yield return rest;
    }
}
