using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Xml;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Media;
using Lada.Web.Library.Roots;
using Lada.Web.Platform.Http;

namespace Lada.Web.Library.Feeds;

/// <summary>A feed to serve. Its own addresses are relative to this server.</summary>
internal sealed record RssChannel(FeedHead Head, string Self, string Page, string? Cover, IEnumerable<RssItem> Items);

/// <param name="Guid">Never changes, and names no host.</param>
/// <param name="Path">Its file in the archive.</param>
internal sealed record RssItem(string Guid, string Title, DateTimeOffset Date, string Path, long Size, double Duration, string Page)
{
    /// <summary>Cleaned HTML, with whole addresses.</summary>
    public string? Notes { get; init; }

    public string? Picture { get; init; }

    public EpisodeFacts Facts { get; init; } = new();

    public List<Chapter> Chapters { get; init; } = [];

    /// <summary>Answers with <see cref="Rss.ChaptersAnswer"/>.</summary>
    public string? ChaptersUrl { get; init; }
}

/// <summary>Writes RSS 2.0 with Apple's tags, and chapters both as Podlove and as Podcasting 2.0 have them.</summary>
internal sealed class Rss(XmlWriter xml, string origin)
{
    public const string ContentType = "application/rss+xml; charset=utf-8";

    private const string ChaptersType = "application/json+chapters";

    private static readonly Dictionary<string, string> Namespaces = new()
    {
        ["itunes"] = "http://www.itunes.com/dtds/podcast-1.0.dtd",
        ["atom"] = "http://www.w3.org/2005/Atom",
        ["psc"] = "http://podlove.org/simple-chapters",
        ["podcast"] = "https://podcastindex.org/namespace/1.0",
    };

    /// <summary>A whole XML document in UTF-8.</summary>
    public static byte[] Document(Action<XmlWriter> write)
    {
        using var bytes = new MemoryStream();
        using (var xml = XmlWriter.Create(bytes, new XmlWriterSettings { Encoding = new UTF8Encoding(), Indent = true, IndentChars = " " }))
        {
            write(xml);
        }

        return bytes.ToArray();
    }

    public static byte[] Write(RssChannel channel, string origin) => Document(xml => new Rss(xml, origin).Write(channel));

    public static IResult ChaptersAnswer(List<Chapter> chapters)
    {
        var listed = chapters.Select(chapter => new { StartTime = chapter.Start, chapter.Title, Url = chapter.Link });
        return Results.Json(new { Version = "1.2.0", Chapters = listed }, ChaptersFormat, ChaptersType);
    }

    private static JsonSerializerOptions ChaptersFormat { get; } = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull,
    };

    private static string Clock(double seconds)
    {
        var time = TimeSpan.FromMilliseconds(Math.Round(seconds * 1000));
        return $"{(long)time.TotalHours:00}:{time.Minutes:00}:{time.Seconds:00}.{time.Milliseconds:000}";
    }

    private void Write(RssChannel channel)
    {
        var head = channel.Head;
        Open("rss", ("version", "2.0"));
        foreach (var (prefix, address) in Namespaces)
        {
            xml.WriteAttributeString("xmlns", prefix, null, address);
        }

        Open("channel");
        Element("title", head.Title);
        Element("link", origin + channel.Page);
        Element("description", WebUtility.HtmlEncode(head.Description ?? head.Title));
        Element("language", head.Language);
        Empty("atom:link", ("href", origin + channel.Self), ("rel", "self"), ("type", "application/rss+xml"));
        Element("itunes:author", head.Author);
        Element("itunes:explicit", head.IsExplicit ? "true" : "false");
        Element("itunes:type", head.IsSerial ? "serial" : "episodic");

        // A private mirror, which no directory should list.
        Element("itunes:block", "Yes");
        Empty("itunes:category", ("text", head.Category));
        if (channel.Cover is { } cover)
        {
            Empty("itunes:image", ("href", origin + cover));
            Open("image");
            Element("url", origin + cover);
            Element("title", head.Title);
            Element("link", origin + channel.Page);
            xml.WriteEndElement();
        }

        foreach (var item in channel.Items)
        {
            Write(item);
        }

        xml.WriteEndDocument();
    }

    private void Write(RssItem item)
    {
        Open("item");
        Element("title", item.Title);
        Element("guid", item.Guid, ("isPermaLink", "false"));
        Element("pubDate", item.Date.ToString("r", CultureInfo.InvariantCulture));
        Element("link", origin + item.Page);
        Element("description", item.Notes);
        Empty("enclosure", ("url", origin + DataUrls.File(item.Path)), ("length", $"{item.Size}"), ("type", ContentTypes.Of(item.Path)));
        Element("itunes:duration", item.Duration > 0 ? $"{(long)Math.Round(item.Duration)}" : null);
        Empty("itunes:image", ("href", item.Picture is null ? null : origin + item.Picture));
        Element("itunes:season", item.Facts.Season > 0 ? $"{item.Facts.Season}" : null);
        Element("itunes:episode", item.Facts.Number > 0 ? $"{item.Facts.Number}" : null);
        Element("itunes:episodeType", item.Facts.Kind);
        if (item.Chapters.Count > 0)
        {
            Empty("podcast:chapters", ("url", origin + item.ChaptersUrl), ("type", ChaptersType));
            Open("psc:chapters", ("version", "1.2"));
            item.Chapters.ForEach(chapter =>
                Empty("psc:chapter", ("start", Clock(chapter.Start)), ("title", chapter.Title), ("href", chapter.Link)));
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }

    private void Open(string name, params ReadOnlySpan<(string Name, string? Value)> attributes)
    {
        var prefix = name.IndexOf(':', StringComparison.Ordinal) is > 0 and var colon ? name[..colon] : null;
        xml.WriteStartElement(prefix, prefix is null ? name : name[(prefix.Length + 1)..], prefix is null ? null : Namespaces[prefix]);
        foreach (var (attribute, value) in attributes)
        {
            if (value is not null)
            {
                xml.WriteAttributeString(attribute, XmlChars.Legal(value));
            }
        }
    }

    // Left out if it has no text.
    private void Element(string name, string? text, params ReadOnlySpan<(string Name, string? Value)> attributes)
    {
        if (!string.IsNullOrEmpty(text))
        {
            Open(name, attributes);
            xml.WriteString(XmlChars.Legal(text));
            xml.WriteEndElement();
        }
    }

    // Left out if its first attribute has no value.
    private void Empty(string name, params ReadOnlySpan<(string Name, string? Value)> attributes)
    {
        if (attributes[0].Value is not null)
        {
            Open(name, attributes);
            xml.WriteEndElement();
        }
    }
}
