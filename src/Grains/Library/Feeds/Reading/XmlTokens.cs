using System.Text.RegularExpressions;

namespace Lada.Grains.Library.Feeds.Reading;

internal enum TokenKind
{
    Text,
    Open,
    Empty,
    Close,
}

/// <param name="Value">A tag's name, or text with its entities resolved.</param>
internal sealed record XmlToken(TokenKind Kind, string Value, Dictionary<string, string>? Attributes = null);

/// <summary>Splits anything at all into tags and text, in time that grows only with its length. What is no tag is text.</summary>
internal sealed partial class XmlTokens(string text, int firstPosition)
{
    private const string CdataStart = "<![CDATA[";
    private const int MostQuotesInAValue = 8;

    // An end that was searched for in vain is not searched for again.
    private readonly HashSet<string> absentEnds = [];
    private int position = firstPosition;

    public IEnumerable<XmlToken> Read()
    {
        while (position < text.Length)
        {
            var token = text[position] != '<' ? ReadText(position)
                : Follows(CdataStart) ? ReadCdata()
                : Follows("<!--") ? Skip("-->")
                : Follows("<?") || Follows("<!") ? Skip(">")
                : ReadTag();
            if (token is not null)
            {
                yield return token;
            }
        }
    }

    private bool Follows(string start) => text.AsSpan(position).StartsWith(start, StringComparison.OrdinalIgnoreCase);

    private int Find(string end, int from)
    {
        var found = absentEnds.Contains(end) ? -1 : text.IndexOf(end, from, StringComparison.Ordinal);
        if (found < 0)
        {
            absentEnds.Add(end);
        }

        return found;
    }

    private XmlToken ReadText(int start)
    {
        position = Find("<", start + 1) is >= 0 and var next ? next : text.Length;
        return new XmlToken(TokenKind.Text, XmlChars.Unescape(text[start..position]));
    }

    private XmlToken? Skip(string end)
    {
        if (Find(end, position + 2) is not (>= 0 and var found))
        {
            return ReadText(position);
        }

        position = found + end.Length;
        return null;
    }

    // One that is never closed must not swallow the items up to the next one's end. Its content is then read as markup.
    private XmlToken? ReadCdata()
    {
        var start = position += CdataStart.Length;
        var next = Find(CdataStart, start) is >= 0 and var other ? other : text.Length;
        if (text.IndexOf("]]>", start, next - start, StringComparison.Ordinal) is not (>= 0 and var end))
        {
            return null;
        }

        position = end + "]]>".Length;
        return new XmlToken(TokenKind.Text, text[start..end]);
    }

    private XmlToken ReadTag()
    {
        var start = position;
        if (TagStart().Match(text, start) is not { Success: true } tag)
        {
            return ReadText(start);
        }

        position += tag.Length;
        Dictionary<string, string>? attributes = null;
        while (Attribute().Match(text, position) is { Success: true } attribute)
        {
            position += attribute.Length;
            var value = attribute.Groups["equals"].Success ? ReadValue() : "";
            (attributes ??= []).TryAdd(attribute.Groups["name"].Value, XmlChars.Unescape(value));
        }

        if (TagEnd().Match(text, position) is not { Success: true } end)
        {
            return new XmlToken(TokenKind.Text, XmlChars.Unescape(text[start..position]));
        }

        position += end.Length;
        var kind = text[start + 1] == '/' ? TokenKind.Close : end.ValueSpan.Contains('/') ? TokenKind.Empty : TokenKind.Open;
        return new XmlToken(kind, tag.Groups["name"].Value, attributes);
    }

    // In text="The "Best" Show" the value ends at the quote that the tag can go on from.
    private string ReadValue()
    {
        if (text.AsSpan(position) is [('"' or '\'') and var quote, ..])
        {
            var (start, end) = (position + 1, position);
            for (var i = 0; i < MostQuotesInAValue && (end = text.IndexOf(quote, end + 1)) >= 0; i++)
            {
                if (AfterValue().IsMatch(text, end + 1))
                {
                    position = end + 1;
                    return text[start..end];
                }
            }

            position = start;
        }

        var bare = BareValue().Match(text, position);
        position += bare.Length;
        return bare.Value;
    }

    [GeneratedRegex(@"\G</?(?<name>[A-Za-z_][A-Za-z0-9_.:-]{0,99})(?=[\s/>])")]
    private static partial Regex TagStart();

    [GeneratedRegex(@"\G\s*(?<name>[A-Za-z_][A-Za-z0-9_.:-]*)(?<equals>\s*=\s*)?")]
    private static partial Regex Attribute();

    [GeneratedRegex(@"\G\s*(/\s*)?>")]
    private static partial Regex TagEnd();

    [GeneratedRegex(@"\G\s*(/\s*>|>|[A-Za-z_][\w.:-]*\s*=)")]
    private static partial Regex AfterValue();

    [GeneratedRegex(@"\G([^\s<>/]|/(?!>))*")]
    private static partial Regex BareValue();
}
