using System.Text;

namespace Lada.Grains.Library.Feeds.Reading;

/// <summary>
/// Makes well-formed XML of whatever follows a document's first tag. An element that is never closed ends with the text
/// that follows it, so that its siblings stay siblings. An item that the document breaks off in is left out.
/// </summary>
internal sealed class XmlRepair
{
    private static readonly HashSet<string> Items = new(["item", "entry"], StringComparer.OrdinalIgnoreCase);
    private static readonly HashSet<string> Frames = new(["channel", "body"], StringComparer.OrdinalIgnoreCase);
    private static readonly HashSet<string> Voids = new(["br", "hr", "img"], StringComparer.OrdinalIgnoreCase);

    private readonly List<XmlToken> tokens = [];
    private readonly Stack<int> open = [];
    private readonly Dictionary<string, int> openByName = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<int> unclosed = [];

    /// <summary>Empty if the text begins with no tag.</summary>
    public static string Of(string text, int start = 0)
    {
        var repair = new XmlRepair();
        foreach (var token in new XmlTokens(text, start).Read())
        {
            if (repair.open.Count == 0 && (repair.tokens.Count > 0 || token.Kind is TokenKind.Text or TokenKind.Close))
            {
                break;
            }

            repair.Take(token);
        }

        repair.End();
        return repair.Write();
    }

    private void Take(XmlToken token)
    {
        var isOpen = token.Kind != TokenKind.Text && openByName.GetValueOrDefault(token.Value) > 0;
        if (token.Kind == TokenKind.Close || (token.Kind == TokenKind.Open && Items.Contains(token.Value)))
        {
            CloseUpTo(isOpen ? token.Value : null);
        }

        if (token.Kind == TokenKind.Open && !Voids.Contains(token.Value) && (open.Count > 0 || tokens.Count == 0))
        {
            open.Push(tokens.Count);
            openByName[token.Value] = openByName.GetValueOrDefault(token.Value) + 1;
            tokens.Add(token);
        }
        else if (token.Kind != TokenKind.Close && (open.Count > 0 || tokens.Count == 0))
        {
            tokens.Add(token.Kind == TokenKind.Open ? token with { Kind = TokenKind.Empty } : token);
        }
    }

    private void CloseUpTo(string? name)
    {
        while (name is not null && !name.Equals(CloseOne(name), StringComparison.OrdinalIgnoreCase))
        {
        }
    }

    /// <param name="closing">The name in the tag that ends it, if any.</param>
    private string CloseOne(string? closing)
    {
        var place = open.Pop();
        var name = tokens[place].Value;
        openByName[name]--;
        if (name.Equals(closing, StringComparison.OrdinalIgnoreCase) || place == 0 || Items.Contains(name) || Frames.Contains(name))
        {
            tokens.Add(new XmlToken(TokenKind.Close, name));
        }
        else
        {
            unclosed.Add(place);
        }

        return name;
    }

    private void End()
    {
        if (open.FirstOrDefault(place => place > 0 && Items.Contains(tokens[place].Value)) is > 0 and var brokenOff)
        {
            while (open.Peek() >= brokenOff)
            {
                open.Pop();
            }

            tokens.RemoveRange(brokenOff, tokens.Count - brokenOff);
            unclosed.RemoveWhere(place => place >= brokenOff);
        }

        while (open.Count > 0)
        {
            CloseOne(closing: null);
        }
    }

    private string Write()
    {
        var xml = new StringBuilder();
        string? ending = null;
        foreach (var (place, token) in tokens.Index())
        {
            if (token.Kind == TokenKind.Text)
            {
                xml.AppendEscaped(XmlChars.Legal(token.Value));
                continue;
            }

            xml.Append(ending).Append(token.Kind == TokenKind.Close ? "</" : "<").Append(token.Value);
            foreach (var (name, value) in token.Attributes?.Where(attribute => !IsReserved(attribute)) ?? [])
            {
                xml.Append(' ').Append(name).Append("=\"").AppendEscaped(XmlChars.Legal(value)).Append('"');
            }

            xml.Append(token.Kind == TokenKind.Empty ? "/>" : ">");
            ending = unclosed.Contains(place) ? $"</{token.Value}>" : null;
        }

        return xml.ToString();
    }

    // The reader refuses other values for it.
    private static bool IsReserved(KeyValuePair<string, string> attribute) => attribute is { Key: "xml:space", Value: not "preserve" };
}
