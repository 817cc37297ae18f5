using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using Ganss.Xss;

namespace Lada.Grains.Platform.Text;

/// <summary>An allow-list for other people's HTML. Other tags give way to their content.</summary>
/// <param name="tags">Separated by spaces, as are the attributes.</param>
internal sealed class AllowedHtml(string tags, string attributes)
{
    private const int Deepest = 40;

    private static readonly HtmlParser Parser = new();

    private readonly HtmlSanitizer sanitizer = new(new HtmlSanitizerOptions
    {
        AllowedTags = SetOf(tags),
        AllowedAttributes = SetOf(attributes),
        UriAttributes = SetOf("href src poster"),
        AllowedSchemes = SetOf("http https mailto"),
    })
    { KeepChildNodes = true };

    /// <summary>The content of a body, without what is not shown as text.</summary>
    public static IHtmlDocument Parse(string html)
    {
        var document = ParseWhole($"<body>{html}");
        Remove(document, "iframe, object");
        return document;
    }

    public static IHtmlDocument ParseWhole(string html)
    {
        var document = Parser.ParseDocument(html);
        Flatten(document.DocumentElement, Deepest + 1);
        Remove(document, "script, style, template, noscript, svg, math, body title, textarea");
        return document;
    }

    private static void Remove(IDocument document, string selector)
    {
        foreach (var element in document.QuerySelectorAll(selector))
        {
            element.Remove();
        }
    }

    /// <param name="page">What relative addresses start from; by default they stay as they are.</param>
    public void Apply(IHtmlDocument document, string page = "") => sanitizer.SanitizeDom(document, document.Body, page);

    private static HashSet<string> SetOf(string names) => new(names.Split(' '), StringComparer.OrdinalIgnoreCase);

    // The libraries walk the tree by recursion.
    private static void Flatten(IElement element, int depthLeft)
    {
        if (depthLeft == 0)
        {
            element.TextContent = element.TextContent;
        }

        foreach (var child in element.Children)
        {
            Flatten(child, depthLeft - 1);
        }
    }
}
