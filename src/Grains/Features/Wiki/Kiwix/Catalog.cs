using System.Globalization;
using System.Xml.Linq;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>Reads Kiwix's list of books, an OPDS feed.</summary>
internal static class Catalog
{
    private static readonly XNamespace Atom = "http://www.w3.org/2005/Atom";
    private static readonly string[] Projects = ["wikipedia", "wiktionary", "gutenberg"];

    /// <exception cref="System.Xml.XmlException">It is no such feed.</exception>
    public static List<Book> Read(string feed) =>
        XDocument.Parse(XmlChars.Legal(feed)).Element(Atom + "feed") is { } root
            ? [.. root.Elements(Atom + "entry").Select(ReadBook).OfType<Book>().OrderBy(book => book.Name, StringComparer.Ordinal)]
            : throw new System.Xml.XmlException("It is no catalogue.");

    private static Book? ReadBook(XElement entry)
    {
        if (Link("type", "text/html")?.Attribute("href")?.Value.Split('/') is not [_, .., var parent, { Length: > 0 } escaped])
        {
            return null;
        }

        // Old files have no name of their own, and people rename files, so each clue is only a fallback for the one before.
        var name = Uri.UnescapeDataString(escaped);
        var named = BookNames.Read(name) ?? BookNames.Read(Text("name"));
        var clues = $"{Text("category")} {entry.Element(Atom + "author")?.Value}";
        var project = named?.Project ?? Array.Find(Projects, known => clues.Contains(known, StringComparison.OrdinalIgnoreCase));
        var listed = (Text("language") ?? "").Split(',').Select(Languages.CodeOf).OfType<string>().Where(code => code != "mul");
        List<string> languages = named is { Language: not "mul" and var language } ? [language] : [.. listed.Distinct()];
        var icon = Link("rel", "http://opds-spec.org/image/thumbnail")?.Attribute("href")?.Value;
        var file = Link("type", "application/x-zim");
        return new Book(
            Guid.TryParse(Text("id")?.Split(':')[^1], out var id) ? id : Guid.Empty,
            name,
            Text("title") ?? name,
            project,
            languages,
            HasViewer: parent == "content")
        {
            Summary = Text("summary") is { } summary and not "N/A" ? summary : null,
            Date = DateTimeOffset.TryParse(Text("updated"), CultureInfo.InvariantCulture, out var date) ? date.UtcDateTime : null,
            Size = long.TryParse(file?.Attribute("length")?.Value, out var size) && size > 0 ? size : null,
            Articles = long.TryParse(Text("articleCount"), out var articles) ? articles : 0,
            Icon = icon?.StartsWith($"{KiwixClient.Root}/", StringComparison.Ordinal) == true ? icon : null,
        };

        string? Text(string element) => Prose.Line(entry.Element(Atom + element)?.Value);

        XElement? Link(string attribute, string value) =>
            entry.Elements(Atom + "link").FirstOrDefault(link => link.Attribute(attribute)?.Value == value);
    }
}
