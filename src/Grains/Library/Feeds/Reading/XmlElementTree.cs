using System.Text;
using System.Xml;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds.Reading;

/// <summary>An element of a feed or an OPML file. Names are in lower case, with the usual prefix for a known namespace.</summary>
internal sealed class XmlElementTree(string name, Dictionary<string, string>? attributes)
{
    // Deeper elements count as their parent's text, so that no walk of the tree can overflow the stack.
    private const int Deepest = 60;

    // Feeds get the schemes, case and endings of these addresses wrong, or declare none.
    private static readonly (string Part, string Prefix)[] Namespaces =
    [
        ("itunes.com/dtd", "itunes"), ("w3.org/2005/atom", "atom"), ("rss/1.0/modules/content", "content"), ("yahoo.com/mrss", "media"),
        ("podlove.org/simple-chapters", "psc"), ("podcastindex", "podcast"), ("purl.org/dc/", "dc"), ("w3.org/1999/xhtml", ""),
    ];

    // Text and elements, in their order.
    private readonly List<object> content = [];

    public string Name => name;

    public IEnumerable<XmlElementTree> Children => content.OfType<XmlElementTree>();

    /// <summary>Its own text, with any elements in it written as HTML; null if that is blank.</summary>
    public string? Text => content switch
    {
        [] => null,
        [string only] => Prose.Cut(only, int.MaxValue),
        _ => Prose.Cut(AppendContent(new StringBuilder(), escapes: this["type"] == "xhtml").ToString(), int.MaxValue),
    };

    /// <summary>An attribute; null if it is absent or blank.</summary>
    public string? this[string attribute] => attributes?.GetValueOrDefault(attribute) is { } value ? Prose.Cut(value, int.MaxValue) : null;

    /// <summary>Reads from a document's first tag to that element's end, and repairs it if it has to. No DTD is ever loaded.</summary>
    /// <param name="start">Where that tag is. The text can be too large to copy from there.</param>
    public static XmlElementTree? Parse(string text, int start = 0)
    {
        try
        {
            return ParseWellFormed(text, start);
        }
        catch (XmlException)
        {
            return ParseRepaired(text, start);
        }
    }

    public static XmlElementTree? ParseRepaired(string text, int start) =>
        XmlRepair.Of(text, start) is { Length: > 0 } repaired ? ParseWellFormed(repaired) : null;

    /// <exception cref="XmlException">It is not.</exception>
    public static XmlElementTree ParseWellFormed(string text, int start = 0)
    {
        var source = new StringReader(text);
        for (var i = 0; i < start; i++)
        {
            source.Read();
        }

        using var reader = new XmlTextReader(source)
        {
            Namespaces = false,
            Normalization = true,
            DtdProcessing = DtdProcessing.Prohibit,
            EntityHandling = EntityHandling.ExpandEntities,
            XmlResolver = null,
        };
        var (names, top) = (new Names(), new XmlElementTree("", null));
        var path = new List<XmlElementTree> { top };
        while (reader.Read() && reader is not { NodeType: XmlNodeType.EndElement, Depth: 0 })
        {
            var depth = Math.Min(reader.Depth, Deepest);
            if (reader.NodeType == XmlNodeType.Element && depth < Deepest)
            {
                var found = ReadAttributes(reader, names);
                path.RemoveRange(depth + 1, path.Count - depth - 1);
                path.Add(new XmlElementTree(names.Of(reader.Name), found));
                path[depth].content.Add(path[^1]);
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace
                || (reader.NodeType == XmlNodeType.Whitespace && path[depth].Name is not ("item" or "entry" or "channel")))
            {
                path[depth].content.Add(reader.Value);
            }
        }

        return top.Children.First();
    }

    public IEnumerable<XmlElementTree> All(string childName) => Children.Where(child => child.Name == childName);

    public XmlElementTree? First(string childName)
    {
        foreach (var part in content)
        {
            if (part is XmlElementTree child && child.Name == childName)
            {
                return child;
            }
        }

        return null;
    }

    /// <summary>The text of the first of these children that has any.</summary>
    public string? TextOf(params ReadOnlySpan<string> childNames)
    {
        foreach (var childName in childNames)
        {
            if (First(childName)?.Text is { } text)
            {
                return text;
            }
        }

        return null;
    }

    public IEnumerable<XmlElementTree> Descendants() => Children.SelectMany(child => child.Descendants().Prepend(child));

    private static Dictionary<string, string>? ReadAttributes(XmlReader reader, Names names)
    {
        Dictionary<string, string>? found = null;
        while (reader.MoveToNextAttribute())
        {
            (found ??= new(StringComparer.OrdinalIgnoreCase)).TryAdd(reader.Name, reader.Value);
            names.Declare(reader.Name, reader.Value);
        }

        reader.MoveToElement();
        return found;
    }

    // Text beside stray tags is HTML already, except in Atom's XHTML.
    private StringBuilder AppendContent(StringBuilder html, bool escapes)
    {
        foreach (var part in content)
        {
            _ = part is XmlElementTree child ? child.AppendWhole(html)
                : escapes ? html.AppendEscaped((string)part)
                : html.Append((string)part);
        }

        return html;
    }

    private StringBuilder AppendWhole(StringBuilder html)
    {
        html.Append('<').Append(name);
        foreach (var (key, value) in attributes ?? [])
        {
            html.Append(' ').Append(key).Append("=\"").AppendEscaped(value).Append('"');
        }

        return name == "br" ? html.Append('>') : AppendContent(html.Append('>'), escapes: true).Append("</").Append(name).Append('>');
    }

    private sealed class Names
    {
        private readonly Dictionary<string, string> prefixes = new(StringComparer.OrdinalIgnoreCase);
        private readonly Dictionary<string, string> known = [];

        public void Declare(string attribute, string address)
        {
            if (attribute.StartsWith("xmlns:", StringComparison.Ordinal)
                && Array.Find(Namespaces, space => address.Contains(space.Part, StringComparison.OrdinalIgnoreCase)).Prefix is { } usual)
            {
                prefixes[attribute["xmlns:".Length..]] = usual;
            }
        }

        public string Of(string written)
        {
            if (!known.TryGetValue(written, out var usual))
            {
                usual = written.Split(':', 2) is [var prefix, var local] && prefixes.TryGetValue(prefix, out var other)
                    ? $"{other}:{local}".TrimStart(':')
                    : written;
                known[written] = usual = usual.ToLowerInvariant();
            }

            return usual;
        }
    }
}
