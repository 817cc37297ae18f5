using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds;

/// <summary>An episode's notes as HTML that has passed the allow-list. The property names are the stored format.</summary>
/// <param name="Html">Its pictures are at "$SERVER/pictures/NAME", where $SERVER stands for the podcast's folder.</param>
/// <param name="Pictures">Where those come from.</param>
/// <param name="Original">A digest of what it was made from.</param>
internal sealed partial record ShowNotes(string Html, List<string> Pictures, string Original)
{
    public const string PictureFolder = "pictures";

    // Nowhere else can cleaned HTML have these characters: in text and in attributes, < or " is escaped.
    private const string PictureStart = "<img src=\"$SERVER/";
    private const int Longest = 200_000;
    private const int MostPictures = 100;

    // Raise it to have stored notes made again from their feeds.
    private const int RulesVersion = 2;

    private static readonly AllowedHtml Allowed = new(
        "a b blockquote br code dd del div dl dt em figcaption figure h3 hr i img li ol p pre s small strong sub sup table tbody td th "
        + "thead tr u ul",
        "href src alt");

    /// <summary>A picture's file without its extension. A query after a picture's name is a signature or a counter.</summary>
    public static string NameOf(string url) => Digest.Of(url.Split('?')[0] is var bare && MediaTypes.IsPicture(bare) ? bare : url);

    /// <param name="page">What relative addresses start from.</param>
    /// <param name="before">What was made last time, which saves the work if nothing has changed.</param>
    public static ShowNotes? Clean(string? written, Uri? page, ShowNotes? before = null)
    {
        var original = Digest.Of($"{RulesVersion} {written}");
        if (written is null || original == before?.Original)
        {
            return before;
        }

        using var document = Parse(NoteMarkup.ToHtml(Prose.Cut(written, Longest) ?? ""));
        Allowed.Apply(document, page is null ? "" : Secrets.WithoutLogin(page.GetLeftPart(UriPartial.Path)));
        var pictures = Localize(document);
        return new ShowNotes(XmlChars.Legal(document.Body!.InnerHtml.Trim()), pictures, original);
    }

    public static string? PlainText(string? written, int longest)
    {
        using var document = Parse(Breaks().Replace(NoteMarkup.ToHtml(Prose.Cut(written ?? "", Longest) ?? ""), " $0"));
        return Prose.Line(XmlChars.Legal(document.Body!.TextContent), longest);
    }

    /// <summary>Plain text as HTML, with its line breaks and links.</summary>
    public static string FromText(string text) => string.Concat(Address().Split(text.ReplaceLineEndings("\n")).Select((part, i) =>
    {
        var escaped = new StringBuilder().AppendEscaped(part).Replace("\n", "<br>").ToString();
        return i % 2 == 0 ? escaped : $"<a href=\"{escaped}\">{escaped}</a>";
    }));

    /// <summary>Gives each picture its file's whole name, and drops those that have not been mirrored.</summary>
    public static string WithPictures(string html, Func<string, string?> fileNamed) => Picture().Replace(html, picture =>
        fileNamed(picture.Groups["name"].Value) is { } file ? $"{PictureStart}{PictureFolder}/{file}\"{picture.Groups["rest"]}" : "");

    /// <param name="folderUrl">Escaped, with a slash at its end.</param>
    public static string Resolve(string html, string folderUrl) =>
        html.Replace(PictureStart, $"<img loading=\"lazy\" src=\"{WebUtility.HtmlEncode(folderUrl)}", StringComparison.Ordinal);

    private static IHtmlDocument Parse(string html)
    {
        var document = AllowedHtml.Parse(html);
        foreach (var counter in document.Images.Where(image => image.GetAttribute("width") is "0" or "1").ToList())
        {
            counter.Remove();
        }

        foreach (var other in document.QuerySelectorAll("[src]:not(img)"))
        {
            other.RemoveAttribute("src");
        }

        // Below the episode's own heading.
        foreach (var heading in document.QuerySelectorAll("h1, h2, h4, h5, h6"))
        {
            var lower = document.CreateElement("h3");
            lower.Append([.. heading.ChildNodes]);
            heading.Replace(lower);
        }

        return document;
    }

    private static List<string> Localize(IDocument document)
    {
        var pictures = new List<string>();
        foreach (var image in document.Images.ToList())
        {
            if (WebAddresses.Parse(image.GetAttribute("src")) is not { } url || pictures.Count == MostPictures)
            {
                image.Remove();
                continue;
            }

            var local = document.CreateElement("img");
            local.SetAttribute("src", $"$SERVER/{PictureFolder}/{NameOf(url.AbsoluteUri)}");
            local.SetAttribute("alt", image.GetAttribute("alt") ?? "");
            image.Replace(local);
            pictures.Add(url.AbsoluteUri);
        }

        // With nothing to start from, a relative link would lead into Lada.
        foreach (
            var link in document
                .QuerySelectorAll("[href]")
                .Where(link => link.LocalName != "a" || !AbsoluteLink().IsMatch(link.GetAttribute("href")!)))
        {
            link.RemoveAttribute("href");
        }

        return [.. pictures.Distinct()];
    }

    [GeneratedRegex(@"<(br|p|li|div|h[1-6])\b", RegexOptions.IgnoreCase)]
    private static partial Regex Breaks();

    [GeneratedRegex("""(https?://[^\s<>"]*[^\s<>".,;:!?)])""")]
    private static partial Regex Address();

    [GeneratedRegex("^(https?://|mailto:)", RegexOptions.IgnoreCase)]
    private static partial Regex AbsoluteLink();

    [GeneratedRegex("""<img src="\$SERVER/pictures/(?<name>[0-9a-f]{16})"(?<rest> alt="[^"]*">)""")]
    private static partial Regex Picture();
}
